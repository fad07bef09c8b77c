"""The project file: a design as JSON, with its format number, and with references to maps resolved."""

import re
import warnings
from pathlib import Path
from typing import NamedTuple

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats import examples, files, json_text
from heatgui.formats.files import AnyPath
from heatgui.formats.migrations import FORMAT, migrate
from heatgui.formats.text import decode

LARGEST_PROJECT = 100_000_000  # bytes

IN_A_REPORT = re.compile(r'<script type="application/json" id="heatgui-project">(.*?)</script>', re.DOTALL)


class Opened(NamedTuple):
    design: Design
    notes: tuple[str, ...] = ()  # what was assumed or mended in the maps that it names


def load(path: AnyPath) -> Design:
    """From a project file or a report, or the bundled example of this name.

    Raises InputError. What was assumed about a map that it names is told in a UserWarning.
    """
    design, notes = read(path)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return design


def read(path: AnyPath) -> Opened:
    """The same, for callers that show the notes themselves."""
    path = Path(path)
    if str(path) in examples.names() and not path.is_file():
        return Opened(examples.load(str(path)))
    try:
        content = files.read_bytes(path, LARGEST_PROJECT)
    except InputError as error:
        if path.suffix or len(path.parts) > 1:
            raise
        raise InputError(f"{error}, or name an example: {', '.join(examples.names())}") from None
    with files.naming(path):
        return _parsed(decode(content, exactly=True), path.parent)


def loads(text: str) -> Design:
    """From what `dumps` gave."""
    return _parsed(text, Path()).design


def _parsed(text: str, folder: Path) -> Opened:
    if text.lstrip().startswith("<") and (embedded := IN_A_REPORT.search(text)):
        text = embedded[1]
    data = json_text.parse(text) if "{" in text else None
    if not isinstance(data, dict):
        raise InputError(
            "is not a project, which is one JSON object in { }; a map or a drawing is imported into a project"
        )
    data, faults = migrate(data)
    notes: list[str] = []
    if re.search(r"map\W\s*:", text):
        from heatgui.formats.maps import references

        more, notes = references.resolve(data, folder)
        faults += more
    try:
        design = Design.from_data(data)
    except InputError as error:
        raise InputError(*faults, *error.faults) from None
    if faults:
        raise InputError(*faults)
    return Opened(design, tuple(notes))


def dumps(design: Design) -> str:
    """The text of a project file that stands alone."""
    data = {key: value for key, value in design.to_data().items() if value != ""}
    return json_text.write({"format": FORMAT, **data}) + "\n"


def save(design: Design, path: AnyPath) -> None:
    """A failure raises InputError and leaves the old file whole."""
    files.write_bytes(path, dumps(design).encode(errors="backslashreplace"))
