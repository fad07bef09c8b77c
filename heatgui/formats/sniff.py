"""What a file is for, when all that is known is that the user dropped or named it."""

import re
from pathlib import Path
from typing import Literal

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import drawings, examples, files
from heatgui.formats.files import AnyPath
from heatgui.formats.maps import pictures
from heatgui.formats.maps.layout import grid_columns
from heatgui.formats.maps.sheets import numbered_cells
from heatgui.formats.tables import blocks, headers, sheet, workbook
from heatgui.formats.text import decode
from heatgui.geometry.arrays import Reals

_START = 300_000  # bytes that are looked at


def kind_of(path: AnyPath) -> Literal["project", "map", "curves"]:
    """Raises InputError if the file cannot be opened. One that is of no kind is left for a reader to refuse."""
    suffix = Path(path).suffix.lower()
    if suffix in (".json", ".html", ".htm") or (str(path) in examples.names() and not Path(path).is_file()):
        return "project"
    start = files.read_bytes(path, first=_START)
    if suffix in (".dxf", ".dwg", ".svg", ".svgz", ".sldcrv") or drawings.kind(start):
        return "curves"
    is_whole = len(start) < _START
    try:
        if pictures.is_picture(start) or (workbook.is_workbook(start) and not is_whole):
            return "map"
        if workbook.is_workbook(start):
            sheets = workbook.read(start)
            rows = sheet.from_cells(sheets[workbook.fullest_first(sheets)[0]])
        elif re.match(r'\s*\{\s*"', text := decode(start)):
            return "project"
        else:
            rows = sheet.from_text(text if is_whole else text.rpartition("\n")[0])
        return "curves" if _lists_points(blocks.main(blocks.find(rows))) else "map"
    except InputError:
        return "map"


def _lists_points(found: list[blocks.Block]) -> bool:
    """Whether there are coordinates and no values."""
    block = blocks.joined(found)
    numeric, names = block.numeric(), block.names
    if any(re.fullmatch(r"s_\w+|channel|curve", name, re.IGNORECASE) for name in names):
        return True
    if len(numeric) > 2 and _runs_along(names[numeric[0]], block.values[:, numeric[0]]):
        numeric = numeric[1:]
    if any(headers.quantity(names[i]) for i in numeric):
        return False
    values = block.values[:, [i for i in numeric if not headers.is_counter(names[i])]]
    if values.shape[1] == 2:
        return bool(headers.axes(block.header)) or numbered_cells(found[0].part(columns=numeric[-2:])) is None
    if values.shape[1] != 3 or 2 * len(np.unique(values, axis=0)) <= len(values):
        return False
    # A third coordinate is 0, or stays the same without the points being the grid of an even map.
    return not values.any(0).all() or bool(np.ptp(values[:, 2]) == 0 and not grid_columns(values))


def _runs_along(name: str, column: Reals) -> bool:
    """Whether the column numbers the points, or is the curve's parameter."""
    if name in ("s", "t", "u"):
        return bool((np.diff(column) > 0).all())
    return not name and len(column) > 4 and bool((np.diff(column) == 1).all())
