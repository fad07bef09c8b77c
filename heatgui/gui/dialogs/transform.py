"""Moving, scaling and turning a shape by typed amounts."""

from cmath import rect
from math import radians

from PySide6.QtWidgets import QWidget

from heatgui.design import Design
from heatgui.editing import arranging
from heatgui.editing.items import HeatItem, Item
from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.dialogs.base import PreviewDialog
from heatgui.gui.model.session import Session


class TransformDialog(PreviewDialog):
    def __init__(self, parent: QWidget, session: Session, toolbox: Toolbox, item: Item) -> None:
        super().__init__(parent, "Move, scale, turn", session, toolbox)
        self._item = item
        self.shifts = [self.add_number(f"Move along {axis}", 0.0, "m") for axis in "xy"]
        self.scales = [self.add_number(f"Scale along {axis}", 1.0, "share") for axis in "xy"]
        self.angle = self.add_number("Turn left by", 0.0, "°")
        self.form.setRowVisible(self.angle, not isinstance(item, HeatItem))
        self.fault.hide()

    def step_name(self) -> str:
        return f"Transform {self._item.noun}"

    def changed(self, design: Design) -> Design:
        dx, dy, sx, sy, angle = (field.value() or 0.0 for field in (*self.shifts, *self.scales, self.angle))
        if (dx, dy, sx, sy, angle) == (0, 0, 1, 1, 0):
            return design
        centre = arranging.centre_of(design, self._item)
        scaled, turn = arranging.stretch(centre, sx, sy, -centre), rect(1, radians(angle))
        return arranging.mapped(design, self._item, lambda z: centre + complex(dx, dy) + turn * scaled(z))
