"""A drawing over the plate, at its real size. A click picks a curve."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPainterPath

from heatgui.geometry import contact
from heatgui.geometry.arrays import Points
from heatgui.geometry.box import Box
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.importing.plate_view import PlateView
from heatgui.gui.model.units import Units
from heatgui.gui.widgets import theme

MOST_CURVES = 2000  # that are listed and drawn, longest first
_REACH = 10  # pixels
_MOST_POINTS = 500  # of a curve that has no role
_MOST_SMOOTHED = 20_000  # points: more are drawn without antialiasing, which is slow
_MOST_HIGHLIGHTED = 300


class Curves(NamedTuple):
    """The strokes of a drawing, in metres on the plate."""

    polylines: Sequence[Points]
    unused: QPainterPath  # those without a role, as one path, which is quick to paint
    used: QPainterPath
    box: Box  # around them and the plate

    @classmethod
    def of(cls, polylines: Sequence[Points], roles: Sequence[str], plate: Box) -> "Curves":
        listed = list(zip(polylines[:MOST_CURVES], roles, strict=False))
        unused = _as_path([z for z, role in listed if role == "none"])
        used = _as_path([z for z, role in listed if role != "none"])
        return cls(polylines, unused, used, Box.around(np.concatenate([plate.corners, *polylines])))


def _as_path(polylines: Sequence[Points]) -> QPainterPath:
    thinned = [np.append(z[:: len(z) // _MOST_POINTS + 1], [z[-1], np.nan]) for z in polylines]
    points = np.concatenate(thinned or [np.zeros(0)])
    return pg.arrayToQPath(points.real, points.imag, connect="finite")


class CurveView(PlateView):
    picked = Signal(int, bool)  # the curve's index, and whether it is to join the selection

    def __init__(self, units: Units) -> None:
        super().__init__("The drawing on the plate", units)
        self.curves: Curves | None = None
        self._is_placed = False
        self._selected: Sequence[int] = ()
        self.scene().sigMouseClicked.connect(self._pick)

    def show_curves(self, curves: Curves, is_placed: bool) -> None:
        """`is_placed` tells that the design on show has the curves in it, so that they need not be drawn again."""
        is_elsewhere = self.curves is None or curves.box != self.curves.box
        self.curves = curves
        self._is_placed = is_placed
        self.show_box(curves.box, refit=is_elsewhere)

    def select(self, indices: Sequence[int]) -> None:
        self._selected = indices
        self.viewport().update()

    def _pick(self, event: Any) -> None:
        if self.curves and event.button() == Qt.MouseButton.LeftButton:
            z = self.projection.place(event.scenePos())
            lines = [contact.line(polyline) for polyline in self.curves.polylines[:MOST_CURVES]]
            distances = shapely.distance(lines, shapely.Point(z.real, z.imag))
            if distances.min() * self.projection.scale < _REACH:
                self.picked.emit(int(distances.argmin()), event.modifiers() != Qt.KeyboardModifier.NoModifier)

    def paint_over(self, painter: QPainter, projection: Projection) -> None:
        super().paint_over(painter, projection)
        if (curves := self.curves) is None:
            return
        colours = theme.colours()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, curves.unused.elementCount() < _MOST_SMOOTHED)
        painter.strokePath(projection.transform.map(curves.unused), pens.pen(colours.faint, 0))
        if not self._is_placed:
            painter.strokePath(projection.transform.map(curves.used), pens.pen(colours.text, 0))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pens.pen("#ffb020", 3, 0.85))
        for index in self._selected[:_MOST_HIGHLIGHTED]:
            painter.drawPolyline(projection.polygon(curves.polylines[index]))
