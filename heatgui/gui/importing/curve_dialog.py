"""The dialog in which a drawing's curves are picked as channels, keep-outs or the plate."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QTreeWidget, QTreeWidgetItem, QWidget

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats import drawings
from heatgui.formats.drawings import Drawing, placing
from heatgui.formats.drawings.placing import CurveChoices, Role
from heatgui.formats.files import Progress
from heatgui.formats.units import METRES
from heatgui.geometry.box import Box
from heatgui.gui.importing.base import ImportDialog, Work
from heatgui.gui.importing.curve_view import CurveView, Sketch, sketch_of
from heatgui.gui.widgets.basic import STRETCH, Choice, Segments, column, label, row

_ROLES = placing.ROLES
_MOST_LISTED = 2000


class _Outcome(NamedTuple):
    drawing: Drawing
    choices: CurveChoices
    sketch: Sketch
    scale: float  # metres on the plate for one unit of the drawing
    notes: tuple[str, ...]
    error: InputError | None


class CurveDialog(ImportDialog):
    def __init__(self, parent: QWidget, design: Design, path: Path) -> None:
        super().__init__(parent, "Load drawing", design, path)
        self.drawing: Drawing | None = None
        self.choices: CurveChoices | None = None
        self.view, self.role = CurveView(), Segments(_ROLES)
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setAccessibleName("Curves")
        self.list.setHeaderLabels(["Use", "Length", "Form", "Layer"])
        self.list.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        places = {"drawn": "As drawn", "centred": "Centred on the plate", "fit": "Fit to plate"}
        corners = {
            "auto": "Corners where they turn sharply",
            "smooth": "One smooth curve",
            "straight": "Straight lines",
        }
        self.editors: dict[str, Any] = {
            "unit": self.add_row("Unit", Choice({unit: unit for unit in METRES}), "Of the drawing's coordinates."),
            "place": self.add_row(
                "Place", Choice(places), "Fitting scales the drawing evenly, so that arcs stay round."
            ),
            "corners": self.add_row("Polylines", Choice(corners), "How the points of a polyline or a list are joined."),
        }
        for key, editor in self.editors.items():
            editor.chosen.connect(partial(self.choose, key))
        self.switches = {"reverse": QCheckBox("Reversed"), "close": QCheckBox("Closed into a loop")}
        self.add_row("Channel", row(*self.switches.values()), "Swaps the inlet and the outlet, or joins them.")
        for key, switch in self.switches.items():
            switch.toggled.connect(partial(self.choose, key))
        self.role.chosen.connect(self._give_role)
        self.view.picked.connect(self._pick)
        self.list.itemSelectionChanged.connect(self._show_selection)
        hint = label("Click a curve, and say what it is.", "muted", wrap=True)
        self._enable(False)
        self.lay_out(column(self.view), hint, self.list, row(self.role, STRETCH), self.form)

    def choose(self, key: str, value: Any) -> None:
        if self.choices and getattr(self.choices, key) != value:
            self.choices = replace(self.choices, **{key: value})
            self.refresh()

    def work(self) -> Work:
        return partial(_outcome, self.path, self.design, self.drawing, self.choices)

    def show_outcome(self, outcome: _Outcome) -> None:
        is_first, self.drawing, self.choices = self.drawing is None, outcome.drawing, outcome.choices
        if is_first:
            self.list.addTopLevelItems([
                QTreeWidgetItem(["", "", "loop" if stroke.closed else "open", stroke.layer])
                for stroke in outcome.drawing.strokes[:_MOST_LISTED]
            ])  # fmt: skip
            self._enable(True)
        for i, (stroke, role) in enumerate(
            zip(outcome.drawing.strokes[:_MOST_LISTED], self.choices.roles, strict=False)
        ):
            if item := self.list.topLevelItem(i):
                item.setText(0, _ROLES[role] if role != "none" else "–")
                item.setText(1, self.units.text(stroke.length * outcome.scale, "m"))
        for key, editor in self.editors.items():
            editor.set_value(getattr(self.choices, key))
        for key, switch in self.switches.items():
            switch.setChecked(getattr(self.choices, key))
        self.view.show_sketch(outcome.sketch)
        if is_first:
            for section, text in enumerate(("Keep-out", "0000.0 mm", "open")):
                self.list.setColumnWidth(section, self.fontMetrics().horizontalAdvance(text) + 20)
            self._pick(min(self.choices.roles.index("channel"), _MOST_LISTED - 1))
        self.summary.setText(self._summary(outcome))
        self.propose(outcome.sketch.design, outcome.notes, outcome.error)

    def _summary(self, outcome: _Outcome) -> str:
        sketch, count = outcome.sketch, len(outcome.drawing.strokes)
        chosen = [z for z, role in zip(sketch.curves, sketch.roles, strict=True) if role != "none"]
        sizes = [("Plate", sketch.plate)] + ([("Chosen curves", Box.around(np.concatenate(chosen)))] if chosen else [])
        said = (
            f"{name} {self.units.number(box.width, 'm')} × {self.units.text(box.height, 'm')}." for name, box in sizes
        )
        return " ".join([f"{count} curve{'s' * (count != 1)}.", *said])

    def _enable(self, enabled: bool) -> None:
        for widget in (*self.editors.values(), *self.switches.values(), self.role):
            widget.setEnabled(enabled)

    def _selected(self) -> list[int]:
        return [index.row() for index in self.list.selectionModel().selectedRows()]

    def _pick(self, index: int) -> None:
        if item := self.list.topLevelItem(index):
            self.list.setCurrentItem(item)

    def _show_selection(self) -> None:
        selected = self._selected()
        self.view.select(selected)
        self.role.setEnabled(bool(selected))
        if selected and self.choices:
            self.role.set_value(self.choices.roles[selected[0]])

    def _give_role(self, role: Role) -> None:
        assert self.choices is not None
        selected = set(self._selected()[: 1 if role == "plate" else None])
        kept = ("none" if old == role == "plate" else old for old in self.choices.roles)  # there is one plate
        self.choose("roles", tuple(role if i in selected else old for i, old in enumerate(kept)))


def _outcome(
    path: Path, design: Design, drawing: Drawing | None, choices: CurveChoices | None, progress: Progress
) -> _Outcome:
    drawing = drawing or drawings.read(path, progress)
    choices = choices or placing.suggest(drawing, design)
    notes, placed, error = drawing.notes, None, None
    if drawing.unit is None:
        notes += ("The file does not give its unit.",)
    try:
        placed, more = placing.place(drawing, design, choices)
        notes += more
    except InputError as fault:
        error = fault
    frame = placing.placement(drawing, design, choices)
    places = [fault.place for fault in error.faults if fault.place is not None] if error else []
    return _Outcome(drawing, choices, sketch_of(drawing, choices.roles, frame, placed, places), frame[1], notes, error)
