"""A drawing over the plate, at its real size. A click picks a curve."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from heatgui.design import Design
from heatgui.formats.drawings import Drawing
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points
from heatgui.geometry.box import Box
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.widgets import theme

_REACH = 10  # pixels
_MOST_DRAWN = 2000  # of the curves that have no role, longest first


class Sketch(NamedTuple):
    """In metres, on the plate."""

    plate: Box
    curves: Sequence[Points]
    roles: Sequence[str]
    others: QPainterPath  # the curves without a role, as one path, which is quick to paint
    bounds: Box
    design: Design | None  # None while the choices give none
    faults: Sequence[complex]


def sketch_of(
    drawing: Drawing,
    roles: Sequence[str],
    frame: tuple[Box, float, complex],
    design: Design | None,
    faults: Sequence[complex],
) -> Sketch:
    plate, scale, shift = frame
    curves = [stroke.points * scale + shift for stroke in drawing.strokes]
    unused = [
        np.append(z[:: len(z) // 500 + 1], [z[-1], np.nan])
        for z, role in zip(curves[:_MOST_DRAWN], roles, strict=False)
        if role == "none"
    ]
    points = np.concatenate(unused or [np.zeros(1)])
    bounds = Box.around(np.concatenate([plate.corners, *curves]))
    return Sketch(
        plate, curves, roles, pg.arrayToQPath(points.real, points.imag, connect="finite"), bounds, design, faults
    )


class CurveView(QWidget):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(accessibleName="The drawing on the plate")
        self.sketch: Sketch | None = None
        self._selected: Sequence[int] = ()
        self.setMinimumSize(300, 200)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_sketch(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.update()

    def select(self, indices: Sequence[int]) -> None:
        self._selected = indices
        self.update()

    @property
    def projection(self) -> Projection:
        assert self.sketch is not None
        return Projection.fitting(self.sketch.bounds, QRectF(self.rect()).adjusted(20, 20, -20, -20))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.sketch and event.button() == Qt.MouseButton.LeftButton:
            z = self.projection.place(event.position())
            distances = shapely.distance(
                [contact.line(curve) for curve in self.sketch.curves[:_MOST_DRAWN]], shapely.Point(z.real, z.imag)
            )
            if distances.min() * self.projection.scale < _REACH:
                self.picked.emit(int(distances.argmin()))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.desk))
            if (sketch := self.sketch) is None:
                return
            projection = self.projection
            painter.fillRect(projection.rect(sketch.plate), QColor(colours.field))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, sketch.others.elementCount() < 20_000)
            painter.setPen(pens.pen(colours.muted))
            painter.drawRect(projection.rect(sketch.plate))
            painter.drawPath(projection.transform.map(sketch.others))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)

            def draw(z: Points, colour: str, width: float, opacity: float = 1.0) -> None:
                painter.setPen(pens.pen(colour, width, opacity))
                painter.drawPolyline(projection.polygon(np.append(z[:: len(z) // 3000 + 1], z[-1])))

            for index in self._selected[:50]:
                draw(sketch.curves[index], colours.warning, 7, 0.45)
            inks = {"channel": colours.accent, "keep-out": colours.error, "plate": colours.text}
            for z, role in zip(sketch.curves, sketch.roles, strict=True):
                if role in inks and not (role == "channel" and sketch.design):
                    draw(z, inks[role], 2)
            for channel in sketch.design.channels if sketch.design else ():
                chosen = "channel" in sketch.roles
                draw(z := channel.curve.outline, colours.accent, 2.5, 1.0 if chosen else 0.35)
                middle = len(z) // 3
                painter.setBrush(painter.pen().color())
                pens.arrowhead(
                    painter,
                    projection.pixel(z[middle]),
                    (z[middle + 1] - z[middle]) / abs(z[middle + 1] - z[middle]),
                    9,
                )
            painter.setPen(pens.pen(colours.error, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for place in sketch.faults:
                painter.drawEllipse(projection.pixel(place), 9, 9)
