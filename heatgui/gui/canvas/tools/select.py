"""Selecting shapes, and dragging them or their points."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.editing.arranging import item_at
from heatgui.editing.brush import usual_radius
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.items import HeatItem, Item
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.dragging import Drag, DragTool
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.document import Selection
from heatgui.gui.model.selection import SelectionEdits
from heatgui.gui.model.session import Session


class SelectTool(DragTool):
    label, shortcut = "Select", "V"
    help = "Drag a point or a shape. Double-click a line to add a point."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._hovered = Selection()

    @property
    def hint(self) -> str:
        item, point = self._hovered
        if self.is_busy:
            return "Hold Ctrl to move without snapping. Esc cancels."
        if point is not None:
            deletes = "" if isinstance(item, HeatItem) else " Double-click deletes it."
            return f"Drag the point, or click it to type its place.{deletes}"
        if isinstance(item, ChannelItem) and item.value(self.document.design):
            if item.is_dense(self.document.design):
                return "Drag to pull this stretch of the channel. With Shift, the whole channel moves."
            return "Drag to move the channel. Double-click to add a point."
        return f"Drag to move the {item.noun}." if item else self.help

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.SizeAllCursor if self._hovered.item else Qt.CursorShape.ArrowCursor

    def _under(self, pointer: Pointer) -> Selection:
        design = self.document.design
        touched = item_at(design, pointer.place, pointer.reach)
        for item in (self.document.selection.item, touched):
            if item and (handles := item.handles(design)):
                distances = abs(item.points(design)[handles] - pointer.place)
                if distances.min() <= pointer.reach:
                    return Selection(item, handles[distances.argmin()])
        return Selection(touched)

    def hover(self, pointer: Pointer | None) -> None:
        hovered = self._under(pointer) if pointer and not self.session.runner.is_running else Selection()
        if hovered != self._hovered:
            self._hovered = hovered
            self.changed.emit()

    def press(self, pointer: Pointer) -> bool:
        if self._under(pointer).item:
            self.document.interrupt()
        item, point = self._hovered = self._under(pointer)
        if item is None:
            return False
        self.document.select(item, point)
        design = self.document.design
        if point is not None:
            self._drag = self._moving_point(item, point, pointer)
        elif isinstance(item, ChannelItem) and item.is_dense(design) and not pointer.shift:
            self._drag = self._pulling(item, pointer, usual_radius(design))
        else:
            self._drag = self._moving(item, pointer)
        return True

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if not (self.is_busy or dragged):
            self.document.select(None)
        super().release(pointer, dragged)

    def _moving_point(self, item: Item, point: int, pressed: Pointer) -> Drag:
        design = self.document.design
        z, handles = item.points(design), item.handles(design)
        offset = z[point] - pressed.place
        neighbours = [z[i] for i in item.neighbours(design, point) if i in handles]

        def follow(pointer: Pointer) -> None:
            place = self.snapped(pointer._replace(place=pointer.place + offset), neighbours)
            self._propose_points(item, item.points_with_one_at(design, point, place))

        return Drag("Move point", follow)

    def double_click(self, pointer: Pointer) -> bool:
        self.document.interrupt()
        item, point = self._under(pointer)
        if item:
            self.document.select(item, point)
            edits = SelectionEdits(self.session)
            if point is None:
                edits.add_point(pointer.place)
            elif not isinstance(item, HeatItem):  # which would go with its point
                edits.delete()
        self.hover(pointer)
        return item is not None

    def right_click(self, pointer: Pointer) -> bool:
        if (under := self._under(pointer)).item:
            self.document.select(*under)
        return False

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        super().paint(painter, viewport)
        design, chosen = self.document.design, self.document.selection
        if self.session.runner.is_running:
            return
        for item in {chosen.item, self._hovered.item}:
            if item is None or item.value(design) is None:
                continue
            outline = viewport.polygon(item.outline(design))
            if not isinstance(item, ChannelItem):
                ink.line(painter, outline, ink.WHITE, 1.8 if item == chosen.item else 1)
            elif item == chosen.item and item.is_dense(design):
                painter.setPen(ink.pen(ink.CHOSEN, 0))
                painter.drawPolyline(outline)
            z = item.points(design)
            for point in item.handles(design):
                fill = ink.CHOSEN if (item, point) == chosen else ink.WHITE
                radius = 6 if (item, point) in (chosen, self._hovered) else 4.5 if len(z) < 30 else 3.5
                ink.handle(painter, viewport.pixel(z[point]), radius, fill, item.is_corner(design, point))
