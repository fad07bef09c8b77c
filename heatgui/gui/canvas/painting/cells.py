"""Paints the cells, each with its temperature or its power."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from heatgui.design import Cell
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.painting.tags import ALARMING, DARK, Tags
from heatgui.gui.canvas.projection import Projection

_SMALLEST_LETTERS = 7  # pixels
_LONGEST_NAME = 14  # letters


def paint_borders(painter: QPainter, projection: Projection, cells: Sequence[Cell]) -> None:
    painter.strokePath(projection.path(cell.contour for cell in cells), pens.pen(pens.WHITE, 0, 0.75))


def paint_values(
    painter: QPainter,
    tags: Tags,
    projection: Projection,
    seen: QRectF,
    cells: Sequence[Cell],
    values: Sequence[float],
    unit: str,
) -> None:
    """Writes each cell's value in its middle, as fully as there is room for. The highest one is red."""
    highest = int(np.argmax(values)) if len(cells) > 1 and np.ptp(values) > 0 else None
    forms: dict[tuple[int, int], tuple[str, int] | None] = {}
    for i, (cell, value) in enumerate(zip(cells, values, strict=True)):
        box = cell.contour.box
        at = projection.pixel(box.centre)
        room = round(box.width * projection.scale), round(box.height * projection.scale)
        if room not in forms:
            forms[room] = _fullest_form(tags, room, max(values, key=abs), unit)
        form = forms[room] or (("{value:.1f}", tags.usual_size) if i == highest else None)
        if form and seen.contains(at):
            text = form[0].format(name=cell.name[:_LONGEST_NAME], value=value).strip()
            stamp = tags.stamp(text, form[1], ALARMING if i == highest else DARK)
            size = stamp.deviceIndependentSize()
            painter.drawPixmap(round(at.x() - size.width() / 2), round(at.y() - size.height() / 2), stamp)


def _fullest_form(tags: Tags, room: tuple[int, int], sample: float, unit: str) -> tuple[str, int] | None:
    """The template and the size of the letters of the fullest label that fits into so many pixels."""
    usual = tags.usual_size
    forms = [("{name}\n{value:.1f} " + unit, usual, 1.6), ("{value:.1f} " + unit, usual, 1.2)]
    forms += [("{value:.1f}", size, 1.0) for size in range(usual, _SMALLEST_LETTERS, -1)]
    forms += [("{value:.0f}", size, 1.0) for size in (_SMALLEST_LETTERS + 1, _SMALLEST_LETTERS)]
    for template, size, spare in forms:
        extent = tags.stamp(template.format(name="C00", value=sample), size).deviceIndependentSize()
        if spare * extent.width() <= room[0] and spare * extent.height() <= room[1]:
            return template, size
    return None
