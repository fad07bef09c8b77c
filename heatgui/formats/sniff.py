"""What a file is for, when all that is known is that the user dropped or named it."""

import re
from pathlib import Path
from typing import Literal

from heatgui.errors import InputError
from heatgui.formats import examples, files
from heatgui.formats.files import AnyPath
from heatgui.formats.text import decode

_START = 300_000  # bytes


def kind_of(path: AnyPath) -> Literal["project", "map", "curves"]:
    """Raises InputError if the file cannot be opened. One that is of no kind is left for a reader to refuse."""
    from heatgui.formats import drawings
    from heatgui.formats.maps import pictures

    suffix = Path(path).suffix.lower()
    if suffix in (".json", ".html", ".htm") or (str(path) in examples.names() and not Path(path).is_file()):
        return "project"
    start = files.read_bytes(path, first=_START)
    if suffix in (".dxf", ".dwg", ".svg", ".svgz", ".sldcrv") or drawings.kind(start):
        return "curves"
    if pictures.is_picture(start):
        return "map"
    try:
        return _of_numbers(path, start)
    except InputError:
        return "map"


def _of_numbers(path: AnyPath, start: bytes) -> Literal["project", "map", "curves"]:
    import numpy as np

    from heatgui.formats.maps.sheets import numbered_cells
    from heatgui.formats.tables import blocks, headers, sheet, workbook

    if workbook.is_workbook(start):
        if len(start) == _START:
            return "map"
        sheets = workbook.read(start)
        rows = sheet.from_cells(sheets[workbook.fullest_first(sheets)[0]])
    elif re.match(r"\s*\{\s*\"", text := decode(start)):
        return "project"
    else:
        rows = sheet.from_text(text if len(start) < _START else text.rpartition("\n")[0])
    found = blocks.main(blocks.find(rows))
    block = blocks.joined(found)
    numeric, names, axes = block.numeric(), block.names, headers.axes(block.header)
    if any(re.fullmatch(r"s_\w+|channel|curve", name, re.IGNORECASE) for name in names):
        return "curves"
    if any(map(headers.quantity, names)):
        return "map"
    values = block.values[:, [i for i in numeric if not headers.is_counter(names[i])]]
    varying = (values != values[0]).any(0)
    if values.shape[1] == 2:
        first = found[0].part(columns=numeric[-2:])
        return "map" if not axes and numbered_cells(first) is not None else "curves"
    numbered = values.shape[1] > 2 and bool((np.diff(values[:, 0]) == 1).all())
    lone = values.shape[1] <= 3 + numbered and len(values) > 1 and varying.sum() <= 2 + numbered
    return (
        "curves"
        if lone and not (values.shape[1] == 3 and len(np.unique(values[:, 2])) == 1 and values[0, 2])
        else "map"
    )
