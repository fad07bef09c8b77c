"""What the tools that draw a new shape have in common: points are clicked or typed, and then finished."""

from contextlib import suppress
from typing import ClassVar

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from heatgui.design import Design
from heatgui.editing.items import Item
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.canvas.tools.base import Pointer, Tool
from heatgui.gui.model.document import Document
from heatgui.gui.model.status import Status
from heatgui.messages import Message


class SketchTool(Tool):
    solves_as_it_goes: ClassVar[bool] = True

    def __init__(self, document: Document, status: Status) -> None:
        super().__init__(document, status)
        self.points: list[complex] = []
        self._next: complex | None = None  # where a click would put a point
        self._pressed: Pointer | None = None
        self._pixel = 0.0
        self._is_previewed = False  # the design on the screen has the sketch in it

    @property
    def _before(self) -> Design:
        """The drawing without the sketch."""
        return self.document.state.drawn if self.preview.is_held else self.document.drawn

    def built(self, z: Points) -> tuple[Design, Item]:
        """The unchecked design with the shape through these points, and that shape."""
        raise NotImplementedError

    def completes(self, place: complex) -> bool:
        """Whether a point here is the last one."""
        return False

    def aimed(self, pointer: Pointer) -> complex:
        """The place at which a click would put the next point."""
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
        self._show()

    def press(self, pointer: Pointer) -> bool:
        self.preview.hold()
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
        self.preview.hold()
        is_last = bool(self.points) and self.completes(place)
        if place not in self.points:
            self.points.append(place)
        if is_last:
            self.finish()
        else:
            self._show()

    def remove_point(self) -> None:
        self.points = self.points[:-1]
        self._show()

    def finish(self) -> bool:
        """A sketch that gives no shape stays, so that points can be added or taken back."""
        try:
            if len(self.points) < 2:
                raise InputError(Message("few_points", "more points are needed; click to add them"))
            design, item = self.built(np.array(self.points))
            state = self.preview.hold().redrawn(design, afresh=True)
        except InputError as error:
            self.status.report(error)
            self.changed.emit()
            return False
        self.points = []
        self.preview.keep(f"Draw {item.noun}", state)
        self.abandon()
        self.document.select(item)
        self.done.emit()
        return True

    def wind_up(self) -> None:
        """A sketch looks finished long before it is, so one that gives a shape is kept."""
        if len(self.points) < 2 or not self.finish():
            self.abandon()

    def abandon(self) -> None:
        self.points = []
        self._next = self._pressed = None
        self._is_previewed = False
        super().abandon()

    def _show(self) -> None:
        """Faults are not told yet, as a shape often has some until it is finished."""
        self._is_previewed = False
        if len(z := self._so_far) > 1 and self.solves_as_it_goes:
            with suppress(InputError):
                state = self.preview.hold().redrawn(self.built(z)[0], afresh=True)
                if not state.draft:
                    self.preview.show_state(state)
                    self._is_previewed = True
        if not self._is_previewed:
            self.preview.clear()
        self.changed.emit()

    def _look(self, z: Points) -> Points:
        """A polyline along the shape through these points, or through the points themselves if they give none."""
        try:
            design, item = self.built(z)
        except InputError:
            return z
        return item.outline(design)

    def paint(self, painter: QPainter, projection: Projection) -> None:
        super().paint(painter, projection)
        if len(z := self._so_far) > 1 and not self._is_previewed:
            pens.line(painter, projection.polygon(self._look(z)), pens.WHITE, 2)
        for place in self.points:
            pens.handle(painter, projection.pixel(place), 4)
        if self._next is not None:
            is_last = bool(self.points) and self.completes(self._next)
            pens.handle(painter, projection.pixel(self._next), 7 if is_last else 4.5, pens.CHOSEN)
