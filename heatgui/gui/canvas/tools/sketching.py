"""What the tools that draw a new shape have in common: points are clicked or typed, and then finished."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.design import Design
from heatgui.editing.items import Item
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.tools.base import Pointer, Tool
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.session import Session


class SketchTool(Tool):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.points: list[complex] = []
        self._next: complex | None = None  # where a click would put a point
        self._pressed: Pointer | None = None
        self._pixel = 0.0
        self._is_previewed = False  # the design on the screen has the sketch in it

    def built(self, z: Points) -> tuple[Design, Item]:
        """The committed design with the shape through these points, and that shape."""
        raise NotImplementedError

    def outline(self, z: Points) -> Points:
        """The look of the shape through these points, valid or not."""
        raise NotImplementedError

    def completes(self, place: complex) -> bool:
        """Whether a point here is the last one."""
        return False

    def aimed(self, pointer: Pointer) -> complex:
        """Where a click would put the next point."""
        self._pixel = pointer.pixel
        if len(self.points) > 2 and abs(pointer.place - self.points[0]) <= pointer.reach:
            return self.points[0]
        return self.snapped(pointer, self.points[-1:] + self.points[:1])

    @property
    def is_busy(self) -> bool:
        return bool(self.points) or self._pressed is not None

    @property
    def _so_far(self) -> Points:
        return np.array(self.points + [self._next] * (self._next not in (None, *self.points)), complex)

    def hover(self, pointer: Pointer | None) -> None:
        self._next = self.aimed(pointer) if pointer else None
        self._preview()

    def press(self, pointer: Pointer) -> bool:
        if not self.points:
            self.document.interrupt()
        self._pressed = pointer
        return True

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if self._pressed:
            self._pressed = None
            self.add_point(self.aimed(pointer))

    def double_click(self, pointer: Pointer) -> bool:
        ends_here = len(self.points) > 1 and abs(pointer.place - self.points[-1]) <= 2 * pointer.reach
        if ends_here:
            self.finish()
        return ends_here

    def right_click(self, pointer: Pointer) -> bool:
        if busy := self.is_busy:
            self.finish()
        return busy

    def key(self, key: Qt.Key) -> bool:
        if ends := key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and bool(self.points):
            self.finish()
        return ends

    def add_point(self, place: complex) -> None:
        if not self.points:
            self.document.interrupt()
        last = bool(self.points) and self.completes(place)
        if place not in self.points:
            self.points.append(place)
        if last:
            self.finish()
        else:
            self._preview()

    def remove_point(self) -> None:
        self.points = self.points[:-1]
        self._preview()

    def finish(self) -> bool:
        """A sketch that is not valid stays, so that its last points can be taken back."""
        try:
            if len(self.points) < 2:
                raise InputError("more points are needed; click to add them")
            design, item = self.built(np.array(self.points))
        except InputError as error:
            self.session.report(error)
            self.changed.emit()
            return False
        self.reset()
        self.document.commit(f"Draw {item.noun}", self.document.state.edited(design, afresh=True))
        self.document.select(item)
        self.done.emit()
        return True

    def reset(self) -> None:
        self.points, self._next, self._pressed, self._is_previewed = [], None, None, False
        super().reset()

    def abandon(self) -> None:
        self.reset()
        self.document.preview(None)

    def _preview(self) -> None:
        """Silently, as a shape is often not valid until it is finished."""
        self._is_previewed = False
        if len(z := self._so_far) > 1:
            with suppress(InputError):
                self.document.preview(self.document.state.edited(self.built(z)[0], afresh=True))
                self._is_previewed = True
        elif not self.session.runner.is_running:
            self.document.preview(None)
        self.changed.emit()

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        super().paint(painter, viewport)
        if len(z := self._so_far) > 1 and not self._is_previewed:
            ink.line(painter, viewport.polygon(self.outline(z)), ink.WHITE, 2)
        for place in self.points:
            ink.handle(painter, viewport.pixel(place), 4)
        if self._next is not None:
            last = bool(self.points) and self.completes(self._next)
            ink.handle(painter, viewport.pixel(self._next), 7 if last else 4.5, ink.CHOSEN)
