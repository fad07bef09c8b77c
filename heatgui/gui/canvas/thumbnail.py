"""A small picture of a design, for the gallery and for comparing."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from heatgui.design import Design
from heatgui.gui.canvas import rulers, scene
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.picture import Picture
from heatgui.gui.widgets.basic import scaled_font


class Thumbnail(QWidget):
    def __init__(self, design: Design, size: QSize) -> None:
        super().__init__()
        self.design = design
        self.picture: Picture | None = None
        self.setMinimumSize(size)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def set_picture(self, picture: Picture | None) -> None:
        self.picture = picture
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            _paint(painter, QRectF(self.rect()), self.design, self.picture)


def thumbnail(design: Design, picture: Picture | None, size: QSize, pixel_ratio: float) -> QPixmap:
    pixmap = QPixmap(size * pixel_ratio)
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        _paint(painter, QRectF(0, 0, size.width(), size.height()), design, picture)
    return pixmap


def _paint(painter: QPainter, area: QRectF, design: Design, picture: Picture | None) -> None:
    box = design.plate.box
    viewport = Viewport.fitting(box, area)
    painter.setClipRect(viewport.rect(box))
    scene.paint_field(painter, viewport, box, picture)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    scene.paint_areas(painter, viewport, design)
    for channel in design.channels:
        scene.paint_channel(painter, viewport, channel, small=True)


class ColourBar(QWidget):
    """The scale that several thumbnails share."""

    def __init__(self) -> None:
        super().__init__()
        self._picture: Picture | None = None
        self.setFixedWidth(58)

    def set_picture(self, picture: Picture | None) -> None:
        self._picture = picture
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture:
            with QPainter(self) as painter:
                painter.setFont(scaled_font(self, 0.9))
                rulers.paint_colour_bar(painter, QRectF(4, 26, 12, max(self.height() - 34, 10)), self._picture)
