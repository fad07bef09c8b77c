"""What heatgui hands over: one function, which picks the writer by the file's extension."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats import files, project
from heatgui.formats.files import AnyPath

UNITS = ("m", "cm", "mm", "in")


class Kind(NamedTuple):
    what: str
    label: str
    extension: str


KINDS = (  # the first of each extension is its default
    Kind("channels", "Channels as points (CSV)", ".csv"),
    Kind("drawing", "Drawing (SVG)", ".svg"),
    Kind("cad", "Lines and arcs for CAD and CAM (DXF)", ".dxf"),
    Kind("report", "One-page report (HTML)", ".html"),
    Kind("field", "Temperature field (CSV)", ".csv"),
    Kind("picture", "Temperature field (PNG)", ".png"),
    Kind("history", "History of the run (CSV)", ".csv"),
    Kind("project", "Project (JSON)", ".json"),
)


def check_path(path: AnyPath, what: str | None = None) -> Kind:
    """The kind that would be written there. Raises InputError if none can be."""
    path = Path(path)
    extension = path.suffix.lower()
    kinds = [kind for kind in KINDS if kind.extension == extension]
    if not kinds:
        known = ", ".join(dict.fromkeys(kind.extension for kind in KINDS))
        raise InputError(f"{path.name} has no extension that heatgui writes; use one of {known}")
    if not path.parent.is_dir():
        raise InputError(f"{path} cannot be written: the folder {path.parent} does not exist; create it")
    if path.is_dir():
        raise InputError(f"{path} is a folder; name a file")
    what = "picture" if (what, extension) == ("field", ".png") else what
    for kind in kinds:
        if what in (None, kind.what):
            return kind
    raise InputError(f"A {extension} file holds {' or '.join(kind.what for kind in kinds)}, not '{what}'")


def export(
    design: Design,
    path: AnyPath,
    *,
    what: str | None = None,
    unit: str = "m",
    start: Design | None = None,
    history: Sequence[Any] = (),
) -> None:
    """Writes the design in the format of the path's extension, in one step.

    `what` tells apart the kinds of CSV: "channels" (the default), "field" and "history". `unit` is that of
    a CSV's lengths. `start`, the design before optimizing, and `history`, the iterates, are for the report
    and the history.
    """
    kind = check_path(path, what)
    if unit not in UNITS:
        raise InputError(f"'{unit}' is not a unit to export in; use one of {', '.join(UNITS)}")
    if kind.what == "project":
        project.save(design, path)
        return
    if not design.channels:
        raise InputError("There is no channel to export; draw one first")
    content = _content(kind.what, design, unit, start, history)
    files.write_bytes(path, content.encode(errors="replace") if isinstance(content, str) else content)


def _content(what: str, design: Design, unit: str, start: Design | None, history: Sequence[Any]) -> str | bytes:
    from heatgui.formats.exports import svg, tables

    match what:
        case "channels":
            return tables.channels(design, unit)
        case "field":
            return tables.field(design, unit)
        case "history":
            return tables.history(history, unit)
        case "drawing":
            return svg.drawing(design)
        case "cad":
            from heatgui.formats.exports import dxf

            return dxf.drawing(design)
        case "picture":
            from heatgui.formats.exports import picture

            return picture.field(design)
    from heatgui.formats.exports import report

    return report.page(design, start, history)
