"""Moving and scaling a whole shape by the box around it."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.design import Design
from heatgui.editing.area_items import OutlineItem
from heatgui.editing.finding import item_at, items_of
from heatgui.editing.items import Item, stretch
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.dragging import Drag, DragTool

_FLAT = 1e-6  # of the plate's size: a box that is thinner cannot be scaled across


class TransformTool(DragTool):
    label = "Scale"
    shortcut = "S"
    help = "Drag the box's handles to scale the shape, with Shift in proportion. Drag inside it to move it."

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    def begin(self) -> None:
        if not self.document.selection.item:
            self.document.select(items_of(self.document.drawn)[0])

    def _handles(self, item: Item) -> Points:
        """The corners of the box, each followed by the middle of a side."""
        corners = item.box(self.document.drawn).corners
        return np.column_stack([corners, (corners + np.roll(corners, -1)) / 2]).ravel()

    def drag_from(self, pressed: Pointer) -> Drag | None:
        design = self.document.drawn
        chosen = self.document.selection.item
        touched = item_at(design, pressed.place, pressed.reach)
        if touched and touched.lies_in_the_field and touched != chosen:
            touched = None
        if chosen:
            handles = self._handles(chosen)
            nearest = abs(handles - pressed.place).argmin()
            if abs(handles[nearest] - pressed.place) <= pressed.reach:
                return self._scaling(chosen, handles[nearest], handles[nearest - 4])
            if chosen.box(design).depths(pressed.place).min() > 0:
                touched = touched or chosen
        if touched is None or isinstance(touched, OutlineItem):
            return None
        self.document.select(touched)
        return self._moving(touched, pressed)

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if not dragged and (touched := item_at(self.document.drawn, pointer.place, pointer.reach)):
            self.document.select(touched)
        super().release(pointer, dragged)

    def _scaling(self, item: Item, handle: complex, anchor: complex) -> Drag:
        design = self.document.drawn
        before = handle - anchor
        flat = _FLAT * design.plate.box.size

        def follow(pointer: Pointer) -> Design:
            now = self.snapped(pointer) - anchor
            sx = now.real / before.real if abs(before.real) > flat else 1.0
            sy = now.imag / before.imag if abs(before.imag) > flat else 1.0
            if pointer.shift and abs(before) > flat:
                sx = sy = (now / before).real
            return item.mapped(design, stretch(anchor, sx, sy))

        return Drag(f"Scale {item.noun}", follow)

    def paint(self, painter: QPainter, projection: Projection) -> None:
        super().paint(painter, projection)
        if item := self.document.selection.item:
            handles = self._handles(item)
            pens.line(painter, projection.polygon(np.append(handles, handles[0])), pens.WHITE, 1, dashed=True)
            for place in handles:
                pens.handle(painter, projection.pixel(place), square=True)
