"""The soft brush."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.editing.brush import Grip, usual_radius
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.finding import line_at
from heatgui.editing.layouts import rounded
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.dragging import Drag, DragTool
from heatgui.gui.model.document import Document
from heatgui.gui.model.status import Status

_KEYS = {Qt.Key.Key_BracketLeft: 0.8, Qt.Key.Key_BracketRight: 1.25}


class PullTool(DragTool):
    label = "Pull"
    shortcut = "B"
    help = "Drag a part of a channel with a soft brush. [ and ] change its reach."

    def __init__(self, document: Document, status: Status) -> None:
        super().__init__(document, status)
        self._share = 1.0  # of the usual radius, so that it follows the plate's size
        self._pointer: Pointer | None = None

    @property
    def radius(self) -> float:
        return self._share * usual_radius(self.document.drawn)

    def set_radius(self, radius: float) -> None:
        self._share = min(max(radius / usual_radius(self.document.drawn), 0.02), 40)
        self.changed.emit()

    def _nearest(self, pointer: Pointer) -> ChannelItem | None:
        return line_at(self.document.drawn, pointer.place, max(self.radius, pointer.reach))

    def hover(self, pointer: Pointer | None) -> None:
        self._pointer = pointer
        self.changed.emit()

    def drag_from(self, pressed: Pointer) -> Drag | None:
        if (item := self._nearest(pressed)) is None:
            return None
        self.document.select(item)
        return self._pulling(item, pressed, self.radius)

    def drag(self, pointer: Pointer) -> None:
        self._pointer = pointer
        super().drag(pointer)

    def key(self, key: Qt.Key) -> bool:
        if key in _KEYS:
            self.set_radius(rounded(self.radius * _KEYS[key]))
        return key in _KEYS

    def paint(self, painter: QPainter, projection: Projection) -> None:
        super().paint(painter, projection)
        if self._pointer is None:
            return
        design = self.document.drawn
        place = self._pointer.place
        if not self.is_busy and (item := self._nearest(self._pointer)):
            painter.setPen(pens.pen(pens.CHOSEN, max(item.width(design) * projection.scale - 2, 3), 0.8))
            painter.drawPolyline(projection.polygon(Grip(design, item, place, self.radius).held))
        radius = self.radius * projection.scale
        painter.setPen(pens.pen(pens.WHITE, 1, 0.6))
        painter.setBrush(pens.faded(pens.WHITE, 0.06))
        painter.drawEllipse(projection.pixel(place), radius, radius)
