"""The files that a design was read from, which no export may replace."""

import os
from pathlib import Path
from typing import NamedTuple

from heatgui.formats import files
from heatgui.formats.files import AnyPath


class Origins(NamedTuple):
    """The paths are absolute, so that they still hold after a change of the working folder."""

    project: Path | None = None  # a project file, or a report that was opened as one
    imports: tuple[Path, ...] = ()  # maps, drawings and tables of cells

    def with_project(self, path: AnyPath) -> "Origins":
        return self._replace(project=Path(os.path.realpath(path)))

    def with_file(self, path: AnyPath) -> "Origins":
        """Adds a map, a drawing or a table of cells."""
        return self._replace(imports=(*self.imports, Path(os.path.realpath(path))))

    def is_project(self, path: AnyPath) -> bool:
        return self.project is not None and files.is_same_file(path, self.project)

    def check(self, path: AnyPath, is_project: bool = False) -> None:
        """Raises InputError if writing there would replace one of the files. A project may be saved over itself."""
        if any(files.is_same_file(path, source) for source in self.imports):
            template = "{file} is a file that the design was read from, and would be lost; choose another name"
            raise files.refusal("replaces_input", template, path)
        if self.is_project(path) and not is_project:
            template = "{file} is the file that the project was opened from, and would be lost; choose another name"
            raise files.refusal("replaces_input", template, path)
