"""Paints what the solver has to say on top of the design: the hottest point, broken limits and the gradient."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from heatgui.geometry.arrays import Points
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.frames import Frame
from heatgui.gui.model.units import Units

_LONGEST_ARROW = 42  # pixels
_BREACHES = {
    "min_bend_radius": "Too tight",
    "min_spacing": "Too close",
    "edge_clearance": "Too near the edge",
    "keep_out": "In a keep-out",
}


def paint_hottest(painter: QPainter, viewport: Viewport, frame: Frame, units: Units) -> None:
    if frame.figures and frame.picture and frame.picture.view == "temperature":
        at = viewport.pixel(frame.figures.hottest)
        painter.setBrush(ink.NO_BRUSH)
        for pen in (ink.pen(ink.RIM, 3.6, 0.8), ink.pen(ink.WHITE, 1.6)):
            painter.setPen(pen)
            painter.drawEllipse(at, 5, 5)
        text = "Peak " + units.text(frame.figures.values["peak"] or 0.0, "°C")
        ink.tag(painter, at, text, viewport.rect(frame.picture.box), gap=9)


def paint_breaches(painter: QPainter, viewport: Viewport, frame: Frame) -> None:
    """Red beads wherever a limit is broken, and one label for each limit."""
    broken = [limit for limit in frame.limits if not limit.held and len(limit.places)]
    for limit in broken:
        for place in _thinned(limit.places, 7 / viewport.scale):
            ink.handle(painter, viewport.pixel(place), 3.6, ink.BROKEN)
    plate, taken = viewport.rect(frame.request.design.plate.box), [complex(np.inf)]
    for limit in broken:
        room = abs(limit.places[:, None] - np.array(taken)).min(1) * viewport.scale
        if room.max() > 70:
            taken.append(limit.places[(room > 70).argmax()])
            ink.tag(painter, viewport.pixel(taken[-1]), _BREACHES.get(limit.key, limit.label), plate, gap=10)


def paint_arrows(painter: QPainter, viewport: Viewport, frame: Frame) -> None:
    for place, arrow in zip(*frame.arrows or ((), ()), strict=True):
        if abs(arrow) > 0.04:
            tip = place + arrow * _LONGEST_ARROW / viewport.scale
            ink.line(painter, viewport.polygon(np.array([place, tip])), ink.WHITE, 1.4)
            painter.setPen(ink.pen(ink.RIM, 0.8, 0.6))
            painter.setBrush(QColor(ink.WHITE))
            ink.arrowhead(painter, viewport.pixel(tip), arrow, 2.5 + 2.5 * abs(arrow))


def paint_fault(painter: QPainter, at: QPointF) -> None:
    painter.setBrush(ink.faded(ink.BROKEN, 0.25))
    for pen in (ink.pen(ink.WHITE, 4.5), ink.pen(ink.BROKEN, 2.5)):
        painter.setPen(pen)
        painter.drawEllipse(at, 12, 12)


def _thinned(places: Points, apart: float) -> Points:
    """One place from each square of this size."""
    return places[np.unique((places / apart).round(), return_index=True)[1]][:600]
