"""Drawing the outline, holes, cells, keep-outs, the region and heaters."""

from typing import ClassVar

from heatgui.design import Area, Cell, Design, Patch, Spot
from heatgui.editing import areas
from heatgui.editing.area_items import (
    CellItem,
    HoleItem,
    KeepOutItem,
    OutlineItem,
    PatchItem,
    RegionItem,
    SpotItem,
    fresh_cell_names,
)
from heatgui.editing.items import Item
from heatgui.editing.layouts import rounded
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points
from heatgui.gui.canvas.tools.base import Pointer
from heatgui.gui.canvas.tools.sketching import SketchTool
from heatgui.solver import total_power

_USUAL_POWER = 10.0  # W


class AreaTool(SketchTool):
    """Two points, dragged or clicked, span a rectangle, or a circle from its centre. More make a polygon."""

    has_forms: ClassVar[bool] = True  # the user chooses between a circle and the others
    has_corners: ClassVar[bool] = True  # it draws polygons, and rounds them
    is_round = False
    radius = 0.0

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        raise NotImplementedError

    def set_form(self, is_round: bool, radius: float) -> None:
        self.is_round = is_round
        self.radius = max(radius, 0.0)
        self._show()

    @property
    def hint(self) -> str:
        if len(self.points) > 1:
            return "Click the next corner. The first corner or Enter closes it; Backspace takes a corner back."
        return self.help

    def built(self, z: Points) -> tuple[Design, Item]:
        if self.is_round:
            area = areas.circle(z[0], 2 * abs(z[-1] - z[0]))
        elif len(z) > 2:
            area = areas.polygon(z, self.radius)
        else:
            area = areas.polygon(areas.rectangle(*z).contour.corners, self.radius)
        return self.placed(self._before, area)

    def completes(self, place: complex) -> bool:
        return self.is_round or not self.has_corners or (len(self.points) > 2 and place == self.points[0])

    def aimed(self, pointer: Pointer) -> complex:
        """The second corner of a rectangle must not line up with the first."""
        is_spanning = len(self.points) == 1 and (self._pressed is not None or not self.has_corners)
        return self.snapped(pointer) if is_spanning and not self.is_round else super().aimed(pointer)

    def drag(self, pointer: Pointer) -> None:
        if self._pressed:
            self.points = self.points or [self.aimed(self._pressed)]
            self._next = self.aimed(pointer)
            self._show()

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if self._pressed and dragged and len(self.points) == 1:
            self.points.append(self.aimed(pointer))
            if not self.finish():
                self.abandon()
        else:
            super().release(pointer, dragged)


class OutlineTool(AreaTool):
    label = "Outline"
    shortcut = "O"
    help = "Give the plate a new outline: drag a rectangle or a circle, or click the corners of a polygon."
    solves_as_it_goes = False

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        return OutlineItem().with_area(design, area), OutlineItem()


class HoleTool(AreaTool):
    label = "Hole"
    shortcut = "D"
    help = "Cut a hole: drag a circle from its centre or a rectangle, or click the corners of a polygon."
    is_round = True

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        item = HoleItem(len(design.plate.holes))
        return item.with_area(design, area), item


class RegionTool(AreaTool):
    label = "Region"
    shortcut = "R"
    help = "Mark where the objective counts: drag a rectangle or a circle, or click the corners of a polygon."

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        return RegionItem().with_area(design, area), RegionItem()


class KeepOutTool(AreaTool):
    label = "Keep-out"
    shortcut = "K"
    help = "Mark where no channel may go: drag a rectangle or a circle, or click the corners of a polygon."

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        item = KeepOutItem(len(design.limits.keep_out))
        return item.with_area(design, area), item


class HeaterTool(AreaTool):
    has_forms = False
    has_corners = False
    power = _USUAL_POWER

    def begin(self) -> None:
        """It starts with a fifth of the heat that is there already, which is enough to see."""
        try:
            self.power = rounded(abs(total_power(self.document.design)) / 5) or _USUAL_POWER
        except InputError:
            self.power = _USUAL_POWER

    def set_power(self, power: float) -> None:
        self.power = power
        self._show()


class CellTool(HeaterTool):
    label = "Cell"
    shortcut = "E"
    help = "Add one cell: drag a rectangle, or a circle from its centre."
    has_forms = True

    def begin(self) -> None:
        super().begin()
        if cells := self.document.drawn.cells:
            self.power = cells[-1].power

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        resistance = design.cells[-1].resistance if design.cells else 0.0
        cell = Cell(**area.to_data(), name=fresh_cell_names(design, 1)[0], power=self.power, resistance=resistance)
        item = CellItem(len(design.cells))
        return item.with_value(design, cell), item


class PatchTool(HeaterTool):
    label = "Patch"
    shortcut = "H"
    help = "Add a heated rectangle: drag from one corner to the opposite one."

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        item = PatchItem(len(design.source.patches))
        box = area.contour.box
        return item.with_value(design, Patch(x=box[:2], y=box[2:], power=self.power)), item


class SpotTool(HeaterTool):
    label = "Spot"
    shortcut = "G"
    help = "Add a Gaussian hot spot: drag from its centre out to its radius σ."
    is_round = True

    def placed(self, design: Design, area: Area) -> tuple[Design, Item]:
        item = SpotItem(len(design.source.spots))
        box = area.contour.box
        spot = Spot(x=box.centre.real, y=box.centre.imag, sigma=box.width / 2, power=self.power)
        return item.with_value(design, spot), item
