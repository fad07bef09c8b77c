"""Moving, scaling and turning a shape by typed amounts."""

from cmath import rect
from math import radians

from PySide6.QtWidgets import QWidget

from heatgui.design import Design
from heatgui.editing.items import Item, stretch
from heatgui.gui.dialogs.preview import PreviewDialog
from heatgui.gui.model.document import Document
from heatgui.gui.model.units import Units


class TransformDialog(PreviewDialog):
    def __init__(self, parent: QWidget, document: Document, units: Units, item: Item) -> None:
        super().__init__(parent, "Move, scale, turn", document, units)
        self._item = item
        self.shifts = [self.add_number(f"Move along {axis}", 0.0, "m") for axis in "xy"]
        self.scales = [self.add_number(f"Scale along {axis}", 1.0, "share") for axis in "xy"]
        self.angle = self.add_number("Turn left by", 0.0, "°")
        self.form.setRowVisible(self.angle, item.can_turn)

    def step_name(self) -> str:
        return f"Transform {self._item.noun}"

    def changed(self, design: Design) -> Design:
        dx, dy, sx, sy, angle = (field.value() or 0.0 for field in (*self.shifts, *self.scales, self.angle))
        if (dx, dy, sx, sy, angle) == (0, 0, 1, 1, 0):
            return design
        centre = self._item.box(design).centre
        scaled = stretch(centre, sx, sy)
        turn = rect(1, radians(angle))
        return self._item.mapped(design, lambda z: centre + complex(dx, dy) + turn * (scaled(z) - centre))
