"""Laying out a channel from a template."""

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from heatgui.design import Design
from heatgui.editing import layouts
from heatgui.editing.channel_item import ChannelItem
from heatgui.geometry.templates import KINDS, Template
from heatgui.gui.dialogs.preview import PreviewDialog
from heatgui.gui.model.document import Document
from heatgui.gui.model.units import Units
from heatgui.gui.widgets.basic import Choice
from heatgui.optimize.starts import room_of

_SIDES = {side: side.capitalize() for side in ("left", "right", "bottom", "top")}


class TemplateDialog(PreviewDialog):
    afresh = True

    def __init__(self, parent: QWidget, document: Document, units: Units) -> None:
        super().__init__(parent, "Template", document, units)
        design, box = self.document.design, self.document.design.plate.box
        margin = max(design.limits.edge_clearance or 0, layouts.rounded(min(box.width, box.height) / 10))
        vertical = box.height > box.width
        self.kind = self.add_row("Layout", Choice({kind: kind for kind in KINDS}))
        passes = layouts.usual_passes(design, margin, vertical)
        self.passes = self.add_row("Passes", QSpinBox(minimum=2, maximum=60, value=passes), "valueChanged")
        self.turns = self.add_row("Turns", QSpinBox(minimum=1, maximum=15, value=1), "valueChanged")
        self.side = self.add_row("Inlet on the", Choice(_SIDES))
        self.side.set_value("bottom" if vertical else "left")
        self.flipped = self.add_row("Mirrored", QCheckBox(), "toggled")
        self.margin = self.add_number("Margin", margin, "m")
        self.radius = self.add_number("Bend radius", layouts.bend_radius(design), "m")
        self.low = self.add_number("Band from", 0.0, "share")
        self.high = self.add_number("Band to", 1.0, "share")
        for field in (self.low, self.high):
            field.setToolTip("The part of the plate to fill, along the inlet's edge")
        targets = {index: f"Replace channel {index + 1}" for index in range(len(design.channels))}
        self.target = self.add_row("Use it to", Choice(targets | {len(targets): "Add a channel"}))
        self.target.set_value(self.document.channel_index)
        self.accepted.connect(lambda: self.document.select(ChannelItem(self.target.value())))
        self.try_out()

    def step_name(self) -> str:
        return f"Lay out {self.kind.value().lower()}"

    def try_out(self) -> bool:
        kind = self.kind.value()
        applies = {
            self.passes: KINDS[kind].counted not in (None, "Turns"),
            self.turns: kind == "Double spiral",
            self.side: kind not in ("Loop", "Ellipse"),
            self.flipped: kind != "Straight",
            self.margin: kind != "Straight",
            self.radius: kind not in ("Straight", "Ellipse"),
        }
        for editor, shown in applies.items():
            self.form.setRowVisible(editor, shown)
        return super().try_out()

    def changed(self, design: Design) -> Design:
        kind, index = self.kind.value(), self.target.value()
        count = (self.turns if kind == "Double spiral" else self.passes).value()
        margin, radius, low, high = (f.value() or 0.0 for f in (self.margin, self.radius, self.low, self.high))
        template = Template(kind, count, self.side.value(), self.flipped.isChecked(), (low, high))
        like = ChannelItem(index).value(design) or self.document.model_channel
        return layouts.with_route(design, index, like, template.route(room_of(design, margin)), radius)
