"""The map dialog's two pictures: the file, on which parts are dragged out, and the plate that results."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from heatgui.formats.maps.choices import Fractions
from heatgui.geometry.box import Box
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.picture import VIEWS, Picture, coloured
from heatgui.gui.model.units import figure
from heatgui.gui.widgets import theme

_GRIP = 7  # pixels: how near a side of the crop the mouse must be to move it


class _View(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__(accessibleName=name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 200)

    def area(self, box: Box) -> QRectF:
        """Where a picture of these proportions goes, above the room for a colour bar."""
        return Viewport.fitting(box, QRectF(self.rect()).adjusted(10, 10, -10, -48)).rect(box)

    def draw(self, painter: QPainter, image: QImage, area: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, image.width() > area.width() / 2)
        painter.drawImage(area, image)


class FileView(_View):
    """`dragged` carries the part as fractions: left, right, bottom, top."""

    dragged = Signal(object)

    def __init__(self) -> None:
        super().__init__("The map as the file has it")
        self._image: QImage | None = None
        self._aspect = 1.0
        self._parts: dict[str, Fractions] = {}
        self._drag: list[float] | None = None
        self._moving: list[int] = []  # the sides of _drag that follow the mouse
        self.marking = "crop"
        self.setCursor(Qt.CursorShape.CrossCursor)

    def show_map(self, image: QImage | None, aspect: float | None, parts: Mapping[str, Fractions | None]) -> None:
        self._image, self._parts = image, {name: part for name, part in parts.items() if part}
        self._aspect = aspect or (image.width() / image.height() if image else 1)
        self.update()

    @property
    def picture_area(self) -> QRectF:
        return self.area(Box(0, self._aspect, 0, 1))

    def _rect(self, part: Fractions | list[float]) -> QRectF:
        area, (left, right, bottom, top) = self.picture_area, part
        corners = ((left, top), (right, bottom))
        return QRectF(
            *(area.bottomLeft() + QPointF(x * area.width(), -y * area.height()) for x, y in corners)
        ).normalized()

    def _fractions(self, at: QPointF) -> list[float]:
        area = self.picture_area
        shares = (at.x() - area.left()) / area.width(), (area.bottom() - at.y()) / area.height()
        return np.clip(shares, 0, 1).repeat(2).tolist()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._image is None or event.button() != Qt.MouseButton.LeftButton:
            return
        at, self._moving = event.position(), []
        if part := self._parts.get(self.marking):
            rect = self._rect(part)
            gaps = (at.x() - rect.left(), at.x() - rect.right(), at.y() - rect.bottom(), at.y() - rect.top())
            if (
                rect.adjusted(-_GRIP, -_GRIP, _GRIP, _GRIP).contains(at)
                and min(rect.width(), rect.height()) > 2 * _GRIP
            ):
                self._drag, self._moving = list(part), [i for i, gap in enumerate(gaps) if abs(gap) < _GRIP]
        if not self._moving:
            self._drag, self._moving = self._fractions(at), [1, 3]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            for side in self._moving:
                self._drag[side] = self._fractions(event.position())[side]
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        part, self._drag = self._drag, None
        if part and min(self._rect(part).width(), self._rect(part).height()) >= 2:
            self._parts[self.marking] = dragged = (min(part[:2]), max(part[:2]), min(part[2:]), max(part[2:]))
            self.dragged.emit(dragged)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().desk))
            if self._image is None:
                return
            self.draw(painter, self._image, self.picture_area)
            parts = self._parts | ({self.marking: self._drag} if self._drag else {})
            rects = {name: self._rect(part) for name, part in parts.items()}
            if "crop" in rects:
                outside = QPainterPath()
                for rect in (self.picture_area, *rects.values()):
                    outside.addRect(rect)
                painter.fillPath(outside, QColor(0, 0, 0, 110))
            for name, rect in rects.items():
                for pen in (ink.pen("#000000", 3), ink.pen("#5fd0ff", 1.5, dashed=name != "crop")):
                    painter.setPen(pen)
                    painter.drawRect(rect)


class PlateView(_View):
    def __init__(self) -> None:
        super().__init__("The map on the plate")
        self.picture: Picture | None = None

    def show_picture(self, picture: Picture | None) -> None:
        self.picture = picture
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().desk))
            if (picture := self.picture) is None:
                return
            area = self.area(picture.box)
            self.draw(painter, picture.image.flipped(), area)
            bar = QRectF(10, area.bottom() + 10, self.width() - 20, 9)
            painter.drawImage(bar, coloured(np.linspace(0, 1, 256)[None], picture.view))
            painter.setPen(theme.colours().text)
            words, flags = bar.adjusted(0, 11, 0, 30), Qt.AlignmentFlag
            low, high = map(figure, picture.scale)
            for text, side in (
                (low, flags.AlignLeft),
                (VIEWS[picture.view].unit, flags.AlignHCenter),
                (high, flags.AlignRight),
            ):
                painter.drawText(words, side, text)
