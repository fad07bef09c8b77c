"""Paints the scales around the plate: its axes, the grid and the colour bar."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from heatgui.gui.canvas import ink
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.picture import VIEWS, Picture, coloured
from heatgui.gui.model.units import Units, figure, multiples, round_step
from heatgui.gui.widgets import theme

_GAP = 22  # pixels between the plate and its labels, which leave room for the ports' arrows
_Align = Qt.AlignmentFlag


def step_for(pixels: float, viewport: Viewport, units: Units) -> float:
    """A round length, in metres, that is at least so many pixels long."""
    return round_step(pixels / viewport.scale / units.scale) * units.scale


def paint_axes(painter: QPainter, viewport: Viewport, seen: QRectF, units: Units) -> None:
    """Along the left and the bottom of `seen`, the part of the plate that is in view."""
    low, high = viewport.place(seen.bottomLeft()), viewport.place(seen.topRight())
    step, colours = step_for(56, viewport, units), theme.colours()
    xs, ys = multiples(step, low.real, high.real), multiples(step, low.imag, high.imag)
    for x in xs:
        at = QPointF(viewport.pixel(x).x(), seen.bottom())
        _tick(painter, QLineF(at, at + QPointF(0, 4)), colours.faint)
        _label(painter, at + QPointF(0, _GAP + 4), figure(x / units.scale, 6), _Align.AlignHCenter)
    for y in ys:
        at = QPointF(seen.left(), viewport.pixel(1j * y).y())
        _tick(painter, QLineF(at, at - QPointF(4, 0)), colours.faint)
        _label(painter, at - QPointF(_GAP, 0), figure(y / units.scale, 6), _Align.AlignRight)
    _label(painter, seen.bottomRight() + QPointF(26, _GAP + 4), units.length, _Align.AlignLeft)


def paint_grid(painter: QPainter, viewport: Viewport, seen: QRectF, step: float) -> None:
    """As dots. Of a grid that is too fine to see, only some are shown."""
    step *= round_step(max(9 / (step * viewport.scale), 1))
    low, high = viewport.place(seen.bottomLeft()), viewport.place(seen.topRight())
    dots = multiples(step, low.real, high.real) + 1j * multiples(step, low.imag, high.imag)[:, None]
    painter.setPen(ink.pen(ink.WHITE, 1, 0.75))
    painter.drawPoints(viewport.polygon(dots.ravel()))


def paint_colour_bar(painter: QPainter, bar: QRectF, picture: Picture) -> None:
    low, high = picture.scale
    painter.drawImage(bar, coloured(np.linspace(1, 0, 256)[:, None], picture.view))
    for value in multiples(round_step((high - low) * 34 / bar.height()), low, high):
        at = QPointF(bar.right(), bar.bottom() - bar.height() * (value - low) / (high - low))
        _tick(painter, QLineF(at, at + QPointF(3, 0)), theme.colours().faint)
        _label(painter, at + QPointF(7, 0), figure(value, 6), _Align.AlignLeft)
    _label(painter, bar.topLeft() - QPointF(0, 15), VIEWS[picture.view].unit, _Align.AlignLeft)


def _tick(painter: QPainter, line: QLineF, colour: str) -> None:
    painter.setPen(QColor(colour))
    painter.drawLine(line)


def _label(painter: QPainter, at: QPointF, text: str, align: Qt.AlignmentFlag) -> None:
    left = at.x() - {_Align.AlignLeft: 0, _Align.AlignHCenter: 50, _Align.AlignRight: 100}[align]
    painter.setPen(QColor(theme.colours().muted))
    painter.drawText(QRectF(left, at.y() - 10, 100, 20), align | _Align.AlignVCenter, text)
