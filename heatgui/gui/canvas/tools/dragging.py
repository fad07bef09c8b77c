"""What the tools that change a shape by one drag have in common."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from heatgui.design import Design
from heatgui.editing.arranging import mapped, stretch
from heatgui.editing.brush import Grip
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.items import Item
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas.tools.base import Pointer, Tool
from heatgui.gui.model.session import Session


class Drag(NamedTuple):
    name: str  # of the step of undo
    follow: Callable[[Pointer], None]


class DragTool(Tool):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._drag: Drag | None = None

    @property
    def is_busy(self) -> bool:
        return self._drag is not None

    def drag(self, pointer: Pointer) -> None:
        if self._drag:
            self._drag.follow(pointer)

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if self._drag:
            self.accept(self._drag.name)

    def reset(self) -> None:
        self._drag = None
        super().reset()

    def nudge(self, step: complex) -> bool:
        item, point = self.document.selection
        if item is None:
            return False

        def moved(design: Design) -> Design:
            if point is None:
                return mapped(design, item, stretch(0j, 1, 1, step))
            place = item.points(design)[point] + step
            return item.with_points(design, item.points_with_one_at(design, point, place))

        self.document.attempt(f"Nudge {item.noun if point is None else 'point'}", moved, merge=True)
        return True

    def _propose_points(self, item: Item, z: Points) -> None:
        design = self.document.state.design
        self.propose(lambda: item.with_points(design, z), lambda: item.outline_through(design, z))

    def _moving(self, item: Item, pressed: Pointer) -> Drag:
        design = self.document.design

        def follow(pointer: Pointer) -> None:
            shift = pointer.place - pressed.place
            if pointer.grid:
                shift = complex(np.round(shift / pointer.grid) * pointer.grid)
            self._propose_points(item, item.points_mapped(design, stretch(0j, 1, 1, shift)))

        return Drag(f"Move {item.noun}", follow)

    def _pulling(self, item: ChannelItem, pressed: Pointer, radius: float) -> Drag:
        grip = Grip(self.document.design, item, pressed.place, radius)

        def follow(pointer: Pointer) -> None:
            shift = pointer.place - pressed.place
            self.propose(lambda: grip.pulled(shift), lambda: grip.points(shift))

        return Drag("Pull channel", follow)
