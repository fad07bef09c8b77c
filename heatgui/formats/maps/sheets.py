"""The layer that a sheet of numbers holds: a matrix, a table of points, or one of two programs' own forms."""

import re
from dataclasses import replace
from math import isqrt, prod

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.maps import labelled
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Layer
from heatgui.formats.maps.layout import could_be_a_table, is_table
from heatgui.formats.maps.matrix import Matrices
from heatgui.formats.maps.table import Table
from heatgui.formats.tables import blocks, headers
from heatgui.formats.tables.blocks import Block
from heatgui.formats.tables.sheet import Sheet, check_size
from heatgui.geometry.arrays import Reals, running_sum


def from_sheet(sheet: Sheet, choices: MapChoices) -> Layer:
    marks = (i for i in sheet.words if i < 40 and re.fullmatch(r"%\s*(Grid|Coordinates)\W*", sheet.line(i).strip('"')))
    if (start := next(marks, None)) is not None:
        return _comsol_sections(sheet, start)
    return from_blocks(blocks.main(blocks.find(sheet)), choices)


def from_blocks(found: list[Block], choices: MapChoices) -> Layer:
    whole = blocks.joined(found)
    numeric, layout = whole.numeric(), choices.layout
    if len(numeric) == 2 and layout is None and len(headers.axes(whole.header)) < 2:
        if frames := [frame for block in found if (frame := numbered_cells(block.part(columns=numeric))) is not None]:
            return Matrices(frames)
        if len(whole.values) > 4:
            raise InputError(
                "has two columns of numbers, which is a line and not a map; export x, y and a value, or a matrix"
            )
    largest = max(found, key=lambda block: len(block.values))
    if layout == "table" or (layout is None and (is_table(whole) or (len(found) > 1 and is_table(largest)))):
        return Table(found)
    matrices = labelled.from_blocks(found, choices.labels)
    if layout is None and matrices.sides == "none" and could_be_a_table(matrices.frames[0]):
        note = "It was read as a matrix. If its columns are x, y and a value, choose the table layout."
        return replace(matrices, notes=(*matrices.notes, note))
    return matrices


def numbered_cells(block: Block) -> Reals | None:
    """HotSpot's grid: each cell's index and value, row by row from the top, with an empty line after each row."""
    index, values = block.values.T
    side = int(block.gaps[0]) if len(block.gaps) else isqrt(len(index))
    by_rows = np.array_equal(block.gaps, np.arange(side, len(index), side)) and not len(index) % side
    square = side * side == len(index) and side >= 16 and not side & (side - 1)
    if side > 1 and (by_rows or square) and np.array_equal(index, np.arange(len(index))):
        return values.reshape(-1, side)
    return None


def _comsol_sections(sheet: Sheet, start: int) -> Layer:
    """A line of coordinates for each axis of a grid, or one for each point; then the values, under their names."""
    flat, starts = np.asarray(sheet.values), running_sum(np.asarray(sheet.widths))
    sections: list[tuple[str, list[Reals]]] = [("", [])]
    for i in range(start + 1, len(sheet.widths)):
        if sheet.numbers[i]:
            sections[-1][1].append(flat[starts[i] : starts[i] + sheet.numbers[i]])
        elif i in sheet.words:
            sections.append((sheet.line(i).strip('%,;" \t'), []))
    (_, given), *data = [section for section in sections if section[1]] or sections
    data = [(re.sub(r"^Data \((.*)\)$", r"\1", name), rows) for name, rows in data if not name.startswith("Elements")]
    if "Grid" in sheet.line(start):
        check_size(prod(map(len, given)))
        points = [part.ravel() for part in np.meshgrid(*given[::-1], indexing="ij")][::-1] if len(given) < 4 else []
    else:
        points = list(np.transpose(given)) if len(set(map(len, given))) == 1 else []
    if not (2 <= len(points) <= 3 and data and all(sum(map(len, rows)) == len(points[0]) for _, rows in data)):
        raise InputError("has COMSOL's sections, whose data do not fit their coordinates; export it as a spreadsheet")
    values = np.column_stack([*points, *(np.concatenate(rows) for _, rows in data)])
    header = (*"xyz"[: len(points)], *(name for name, _ in data))
    return Table([Block(values, (header,), tuple(map(sheet.line, range(start))))])
