"""Drawing a channel, by clicking its points or freehand."""

from typing import ClassVar, Literal

import numpy as np
from PySide6.QtGui import QPainter

from heatgui.design import Design
from heatgui.editing import layouts
from heatgui.editing.channel_item import ChannelItem, unchecked_outline
from heatgui.editing.fitting import few_points, steadied
from heatgui.editing.items import Item
from heatgui.geometry.arrays import Points
from heatgui.geometry.templates import Layout
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.sketching import SketchTool
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.session import Session

_NEAR_EDGE = 14  # pixels
_SHORTEST_STROKE = 30  # pixels. Anything shorter is a click that slipped.


class PenTool(SketchTool):
    closed: ClassVar[bool]
    traces = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.shape: Literal["smooth", "polyline"] = "smooth"
        self.adds = False  # or replaces the current channel
        self._stroke: list[complex] = []

    def begin(self) -> None:
        self.adds = len(self.document.design.channels) > 1

    def set_options(self, shape: Literal["smooth", "polyline"], adds: bool) -> None:
        self.shape, self.adds = shape, adds
        self._preview()

    def _through(self, z: Points) -> Points:
        return z

    @property
    def _index(self) -> int:
        count = len(self.document.state.design.channels)
        return count if self.adds else min(self.document.channel_index, max(count - 1, 0))

    @property
    def hidden_channel(self) -> int | None:
        return self._index if self._stroke or (self.points and not self._is_previewed) else None

    def built(self, z: Points) -> tuple[Design, Item]:
        design, like = self.document.state.design, self.document.model_channel
        layout, radius = Layout(self._through(z), self.closed, self.shape), layouts.bend_radius(design)
        return layouts.with_channel(design, self._index, like, layout, radius), ChannelItem(self._index)

    def outline(self, z: Points) -> Points:
        like = self.document.model_channel
        return unchecked_outline(
            like.replace_unchecked(closed=self.closed, shape=self.shape, corners=(), fillet=0.0), z
        )

    def drag(self, pointer: Pointer) -> None:
        if self._pressed:
            self._stroke = self._stroke or [self._pressed.place]
            self._stroke.append(pointer.place)
            self._next, self._is_previewed = None, False
            self.changed.emit()

    def release(self, pointer: Pointer, dragged: bool) -> None:
        box, whole = self.document.design.plate.box, not self.points
        stroke, self._stroke = box.clip(np.array(self._stroke, complex)), []
        if abs(np.diff(stroke)).sum() < _SHORTEST_STROKE * pointer.pixel:
            super().release(pointer, dragged)
            return
        self._pressed, self._pixel = None, pointer.pixel
        closed = self.closed and whole
        stroke = _without_overlap(stroke) if closed else _on_the_plate(stroke, box.depths(stroke).min(0) > 0)
        z = steadied(self._through(stroke) if whole else stroke, closed, 4 * pointer.pixel)
        self.points += few_points(z, closed, 2.5 * pointer.pixel).tolist()
        if not (whole or self.completes(self.points[-1])):
            self._preview()
        elif not self.finish() and whole:
            self.abandon()

    def reset(self) -> None:
        self._stroke = []
        super().reset()

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        super().paint(painter, viewport)
        ink.line(painter, viewport.polygon(np.array(self._stroke, complex)), ink.COOLANT, 2.5)


class ChannelTool(PenTool):
    label, shortcut, closed = "Channel", "C", False
    help = "Draw a channel from edge to edge: click its points, or drag freehand."

    @property
    def hint(self) -> str:
        if not self.points:
            return "Click on an edge to place the inlet, or drag freehand from edge to edge."
        return "Click the next point. An edge or Enter ends the channel; Backspace takes a point back."

    def aimed(self, pointer: Pointer) -> complex:
        box, self._pixel = self.document.design.plate.box, pointer.pixel
        place = self.snapped(pointer, self.points[-1:])
        at_edge = box.depths(pointer.place).min() <= min(pointer.reach, box.width / 5, box.height / 5)
        return box.onto_edge(place) if at_edge or not self.points else place

    def completes(self, place: complex) -> bool:
        return place != self.points[0] and bool(self.document.design.plate.box.depths(place).min() <= 0)

    def _through(self, z: Points) -> Points:
        return layouts.edge_to_edge(z, self.document.design.plate.box, _NEAR_EDGE * self._pixel)


class LoopTool(PenTool):
    label, shortcut, closed = "Loop", "L", True
    help = "Draw a closed channel: click its points, or drag freehand."

    @property
    def hint(self) -> str:
        if not self.points:
            return self.help
        return "Click the next point. The first point or Enter closes the loop; Backspace takes a point back."

    def completes(self, place: complex) -> bool:
        return len(self.points) > 2 and place == self.points[0]


def _without_overlap(stroke: Points) -> Points:
    """A hand that closes a loop runs on past its start: the stroke is cut where it came nearest to it."""
    tail = 2 * len(stroke) // 3
    return stroke[: max(tail + int(abs(stroke[tail:] - stroke[0]).argmin()), 3)]


def _on_the_plate(stroke: Points, inside: Points) -> Points:
    """From where the stroke entered the plate to where it last left it."""
    if not inside.any():
        return stroke
    first, last = np.flatnonzero(inside)[[0, -1]]
    return stroke[max(first - 1, 0) : last + 2]
