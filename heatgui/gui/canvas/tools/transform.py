"""Moving and scaling a whole shape by its frame."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.editing.arranging import item_at, items_of, stretch
from heatgui.editing.items import Item, bounds
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.dragging import Drag, DragTool
from heatgui.gui.canvas.viewport import Viewport


class TransformTool(DragTool):
    label, shortcut = "Scale", "S"
    help = "Drag the frame's handles to scale the shape, with Shift in proportion. Drag inside it to move it."

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    def begin(self) -> None:
        if not self.document.selection.item:
            self.document.select(next(iter(items_of(self.document.design)), None))

    def _frame(self, item: Item) -> Points:
        """Its corners, each followed by the middle of a side."""
        corners = bounds(item.outline(self.document.design))
        return np.column_stack([corners, (corners + np.roll(corners, -1)) / 2]).ravel()

    def press(self, pointer: Pointer) -> bool:
        self.document.interrupt()
        item, place = self.document.selection.item, pointer.place
        touched = item_at(self.document.design, place, pointer.reach)
        if item:
            frame = self._frame(item)
            if abs(frame - place).min() <= pointer.reach:
                handle = abs(frame - place).argmin()
                self._drag = self._scaling(item, frame[handle], frame[handle - 4])
                return True
            if frame[0].real < place.real < frame[4].real and frame[0].imag < place.imag < frame[4].imag:
                touched = touched or item
        if touched:
            self.document.select(touched)
            self._drag = self._moving(touched, pointer)
        return touched is not None

    def _scaling(self, item: Item, handle: complex, anchor: complex) -> Drag:
        design, before = self.document.design, handle - anchor
        tiny = 1e-6 * design.plate.box.size

        def follow(pointer: Pointer) -> None:
            now = self.snapped(pointer) - anchor
            sx = now.real / before.real if abs(before.real) > tiny else 1.0
            sy = now.imag / before.imag if abs(before.imag) > tiny else 1.0
            if pointer.shift and abs(before) > tiny:
                sx = sy = (now / before).real
            self._propose_points(item, item.points_mapped(design, stretch(anchor, sx, sy)))

        return Drag(f"Scale {item.noun}", follow)

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        super().paint(painter, viewport)
        if item := self.document.selection.item:
            frame = self._frame(item)
            ink.line(painter, viewport.polygon(np.append(frame, frame[0])), ink.WHITE, 1, dashed=True)
            for place in frame:
                ink.handle(painter, viewport.pixel(place), square=True)
