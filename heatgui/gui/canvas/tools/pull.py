"""The soft brush."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.editing.brush import Grip, usual_radius
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.layouts import rounded
from heatgui.gui.canvas import ink, scene
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.dragging import DragTool
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.session import Session

_KEYS = {Qt.Key.Key_BracketLeft: 0.8, Qt.Key.Key_BracketRight: 1.25}


class PullTool(DragTool):
    label, shortcut = "Pull", "B"
    help = "Drag a stretch of a channel with a soft brush. [ and ] change its reach."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._share = 1.0  # of the usual radius, so that it follows the plate's size
        self._pointer: Pointer | None = None

    @property
    def radius(self) -> float:
        return self._share * usual_radius(self.document.design)

    def set_radius(self, radius: float) -> None:
        self._share = min(max(radius / usual_radius(self.document.design), 0.02), 40)
        self.changed.emit()

    def _nearest(self, pointer: Pointer) -> ChannelItem | None:
        gaps = [abs(channel.curve.outline - pointer.place).min() for channel in self.document.design.channels]
        near = gaps and min(gaps) < max(self.radius, pointer.reach)
        return ChannelItem(gaps.index(min(gaps))) if near else None

    def hover(self, pointer: Pointer | None) -> None:
        self._pointer = pointer
        self.changed.emit()

    def press(self, pointer: Pointer) -> bool:
        self.document.interrupt()
        if item := self._nearest(pointer):
            self.document.select(item)
            self._drag = self._pulling(item, pointer, self.radius)
        return item is not None

    def drag(self, pointer: Pointer) -> None:
        self._pointer = pointer
        super().drag(pointer)

    def key(self, key: Qt.Key) -> bool:
        if key in _KEYS:
            self.set_radius(rounded(self.radius * _KEYS[key]))
        return key in _KEYS

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        super().paint(painter, viewport)
        if self._pointer is None or self.session.runner.is_running:
            return
        design, place, radius = self.document.design, self._pointer.place, self.radius * viewport.scale
        if not self.is_busy and (item := self._nearest(self._pointer)):
            painter.setPen(ink.pen(ink.CHOSEN, max(scene.width_of(item.value(design), viewport) - 2, 3), 0.8))
            painter.drawPolyline(viewport.polygon(Grip(design, item, place, self.radius).stretch))
        painter.setPen(ink.pen(ink.WHITE, 1, 0.6))
        painter.setBrush(ink.faded(ink.WHITE, 0.06))
        painter.drawEllipse(viewport.pixel(place), radius, radius)
