"""Drawing the region, keep-outs and heaters."""

from math import cos, pi

import numpy as np

from heatgui.design import Design, Patch, Spot
from heatgui.editing import paths
from heatgui.editing.items import Item, KeepOutItem, PatchItem, RegionItem, SpotItem, circle, rectangle
from heatgui.editing.layouts import rounded
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.sketching import SketchTool
from heatgui.solver import total_power

_HOLE_SIDES = 16


class AreaTool(SketchTool):
    """Two points, dragged or clicked, span a rectangle. More make a polygon."""

    @property
    def hint(self) -> str:
        if len(self.points) > 1:
            return "Click the next corner. The first corner or Enter closes it; Backspace takes a corner back."
        return self.help

    def corners(self, z: Points) -> Points:
        return rectangle(*z) if len(z) == 2 else z

    def outline(self, z: Points) -> Points:
        return np.append(corners := self.corners(z), corners[0])

    def completes(self, place: complex) -> bool:
        return len(self.points) > 2 and place == self.points[0]

    def drag(self, pointer: Pointer) -> None:
        if self._pressed:
            self.points = self.points or [self.aimed(self._pressed)]
            self._next = self.snapped(pointer)
            self._preview()

    def release(self, pointer: Pointer, dragged: bool) -> None:
        spans = self._pressed and abs(pointer.place - self._pressed.place) > pointer.reach
        if spans and len(self.points) == 1:
            self.points.append(self.snapped(pointer))
            if not self.finish():
                self.abandon()
        else:
            super().release(pointer, dragged)


class RegionTool(AreaTool):
    label, shortcut = "Region", "R"
    help = "Mark where the objective counts: drag a rectangle, or click the corners of a polygon."

    def built(self, z: Points) -> tuple[Design, Item]:
        return RegionItem().with_points(self.document.state.design, self.corners(z)), RegionItem()


class KeepOutTool(AreaTool):
    label, shortcut = "Keep-out", "K"
    help = "Mark where no channel may go: drag a rectangle or a circle, or click the corners of a polygon."
    round = False

    def set_round(self, value: bool) -> None:
        self.round = value
        self._preview()

    def corners(self, z: Points) -> Points:
        """The polygon of a circle lies outside it."""
        if self.round and len(z) == 2:
            return circle(z[0], z[0] + (z[1] - z[0]) / cos(pi / _HOLE_SIDES), _HOLE_SIDES)[:-1]
        return super().corners(z)

    def completes(self, place: complex) -> bool:
        return self.round or super().completes(place)

    def built(self, z: Points) -> tuple[Design, Item]:
        design = self.document.state.design
        item = KeepOutItem(len(design.limits.keep_out))
        return item.with_points(design, self.corners(z)), item


class HeaterTool(AreaTool):
    power = 10.0

    def begin(self) -> None:
        """A fifth of the heat that is there already: enough to see."""
        try:
            self.power = rounded(abs(total_power(self.document.design)) / 5) or 10.0
        except InputError:
            self.power = 10.0

    def set_power(self, power: float) -> None:
        self.power = power
        self._preview()

    def completes(self, place: complex) -> bool:
        return True


class PatchTool(HeaterTool):
    label, shortcut = "Patch", "H"
    help = "Add a heated rectangle: drag from one corner to the opposite one."

    def built(self, z: Points) -> tuple[Design, Item]:
        design = self.document.state.design
        item, (low, _, high, _) = PatchItem(len(design.source.patches)), rectangle(z[0], z[-1])
        if low.real == high.real or low.imag == high.imag:
            raise InputError("a heat patch needs a width and a height; drag across to the opposite corner")
        patch = Patch(x=(low.real, high.real), y=(low.imag, high.imag), power=self.power)
        return paths.put(design, item.path, patch), item


class SpotTool(HeaterTool):
    label, shortcut = "Spot", "G"
    help = "Add a Gaussian hot spot: drag from its centre out to its radius σ."

    def outline(self, z: Points) -> Points:
        return circle(z[0], z[-1])

    def built(self, z: Points) -> tuple[Design, Item]:
        design = self.document.state.design
        item = SpotItem(len(design.source.spots))
        spot = Spot(x=z[0].real, y=z[0].imag, sigma=abs(z[-1] - z[0]), power=self.power)
        return paths.put(design, item.path, spot), item
