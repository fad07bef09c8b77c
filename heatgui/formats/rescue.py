"""Saving a result somewhere, when it could not be written where it was meant to go."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats import project
from heatgui.formats.files import AnyPath
from heatgui.formats.run_record import NO_RUN, RunRecord


def rescue(design: Design, run: RunRecord = NO_RUN, beside: AnyPath | None = None) -> Path | None:
    """Saves the project under a new name in the first folder that takes it, and gives its path.

    A project is enough, since every export can be made from it.
    """
    for folder in _folders(beside):
        with suppress(InputError):
            names = (f"heatgui-rescue-{number}.json" for number in count(1))
            path = next(folder / name for name in names if not os.path.lexists(folder / name))
            project.save(design, path, run)
            return path
    return None


def _folders(beside: AnyPath | None) -> Iterator[Path]:
    """Yields the folders where a user would look, the likeliest first."""
    if beside is not None:
        yield Path(beside).parent
    for find in (Path.cwd, Path.home, tempfile.gettempdir):
        try:
            folder = Path(find())
        except (OSError, RuntimeError):  # the folder was deleted, or there is none
            continue
        yield folder
