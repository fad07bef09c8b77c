"""The map as its file has it, on which the crop and the colour bar are marked."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath
from PySide6.QtWidgets import QGraphicsView, QSizePolicy

from heatgui.formats.maps.choices import Fractions
from heatgui.geometry.arrays import Reals
from heatgui.gui.widgets import theme

_WHOLE = (0, 1, 0, 1)
_SMALLEST_PART = 2  # pixels a side
_MARKED = "#5fd0ff"
_SHADE = QColor(0, 0, 0, 110)


class _MarkingViewBox(pg.ViewBox):
    """A drag spans a rectangle, and does not pan."""

    spanned = Signal(QRectF, bool)  # and whether the drag has ended

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            event.accept()
            corners = self.mapToView(event.buttonDownPos()), self.mapToView(event.pos())
            self.spanned.emit(QRectF(*corners).normalized(), event.isFinish())


class FileView(pg.GraphicsView):
    """The image covers the unit square, so that a part's sides are the fractions that the reader takes."""

    marked = Signal(str, object)  # the part's name, and its left, right, bottom and top

    def __init__(self) -> None:
        super().__init__(background=theme.colours().desk)
        self.marking = "crop"
        self.view = _MarkingViewBox(enableMouse=False, enableMenu=False)
        self.image = pg.ImageItem(axisOrder="row-major", levels=(0, 255))
        self.view.addItem(self.image)
        self.parts = {name: self._rectangle(name) for name in ("crop", "colour_bar")}
        self.setCentralItem(self.view)
        self.view.spanned.connect(self._span)
        self.setAccessibleName("The map as the file has it")
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 200)

    def _rectangle(self, name: str) -> pg.RectROI:
        style = Qt.PenStyle.SolidLine if name == "crop" else Qt.PenStyle.DashLine
        pens = {"pen": pg.mkPen(_MARKED, width=2, style=style), "handlePen": pg.mkPen(_MARKED, width=2)}
        part = pg.RectROI((0, 0), (1, 1), sideScalers=True, maxBounds=QRectF(0, 0, 1, 1), rotatable=False, **pens)
        for x, y in ((0, 0), (0, 1), (1, 0), (0, 0.5), (0.5, 0)):
            part.addScaleHandle((x, y), (1 - x, 1 - y))
        part.sigRegionChangeFinished.connect(lambda: self._announce(name))
        part.hide()
        self.view.addItem(part, ignoreBounds=True)
        return part

    def show_map(self, colours: Reals | None, aspect: float | None, parts: Mapping[str, Fractions | None]) -> None:
        """`colours` has rows from top to bottom, of red, green and blue from 0 to 255."""
        self.image.setVisible(colours is not None)
        if colours is not None:
            rows, columns = colours.shape[:2]
            self.image.setImage(np.ascontiguousarray(colours[::-1]), autoLevels=False)
            self.image.setRect(QRectF(0, 0, 1, 1))
            self.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, columns > self.width() / 2)
            self.view.setAspectLocked(True, aspect or columns / rows)
            self.view.setRange(QRectF(0, 0, 1, 1), padding=0.04)
        for name, part in self.parts.items():
            left, right, bottom, top = sides = tuple(parts.get(name) or _WHOLE)
            self._place(part, QRectF(left, bottom, right - left, top - bottom))
            part.setVisible(colours is not None and sides != _WHOLE)

    def _place(self, part: pg.RectROI, rect: QRectF) -> None:
        part.setPos(rect.topLeft(), update=False)
        part.setSize(QPointF(rect.width(), rect.height()), finish=False)

    def _span(self, rect: QRectF, has_ended: bool) -> None:
        rect = rect.intersected(QRectF(0, 0, 1, 1))
        pixels = self.view.mapViewToScene(rect).boundingRect()
        if self.image.isVisible() and min(pixels.width(), pixels.height()) >= _SMALLEST_PART:
            self._place(self.parts[self.marking], rect)
            self.parts[self.marking].show()
            if has_ended:
                self._announce(self.marking)

    def _announce(self, name: str) -> None:
        rect = self.parts[name].parentBounds()
        self.marked.emit(name, tuple(np.clip([rect.left(), rect.right(), rect.top(), rect.bottom()], 0, 1).tolist()))

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        """Shades what the crop leaves out."""
        if self.parts["crop"].isVisible():
            outside = QPainterPath()
            for part in (
                QRectF(0, 0, 1, 1),
                *(each.parentBounds() for each in self.parts.values() if each.isVisible()),
            ):
                outside.addPolygon(self.view.mapViewToScene(part))
            painter.fillPath(outside, _SHADE)
