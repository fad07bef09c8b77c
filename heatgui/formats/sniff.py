"""What a file is for, when all that is known is that the user dropped or named it."""

import re
from pathlib import Path
from typing import Literal

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import drawings, examples, files
from heatgui.formats.files import AnyPath
from heatgui.formats.maps import pictures
from heatgui.formats.maps.sheets import numbered_cells
from heatgui.formats.tables import blocks, headers, sheet, workbook
from heatgui.formats.text import decode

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
    if any(map(headers.quantity, names)):
        return False
    values = block.values[:, [i for i in numeric if not headers.is_counter(names[i])]]
    if values.shape[1] == 2:
        return bool(headers.axes(block.header)) or numbered_cells(found[0].part(columns=numeric[-2:])) is None
    if values.shape[1] not in (3, 4) or len(values) < 2:
        return False
    numbered = bool((np.diff(values[:, 0]) == 1).all())
    flat = bool((values == 0).all(0).any())
    # Beside x and y there may be a point's number, and a z of 0. A number, x and y could be a small map as well.
    return flat and (values.shape[1] == 3 or (numbered and len(values) > 4 and not values[:, 3].any()))
