"""Placing many cells, or the bolt holes, at once."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QWidget

from heatgui.design import Design
from heatgui.editing import grids
from heatgui.editing.grids import FOOTPRINTS, Footprint, Grid
from heatgui.editing.layouts import rounded
from heatgui.errors import InputError
from heatgui.gui.dialogs.preview import PreviewDialog
from heatgui.gui.model.document import Document
from heatgui.gui.model.units import Units
from heatgui.gui.widgets.basic import Choice, say
from heatgui.gui.widgets.number_field import NumberField
from heatgui.messages import Message

_OWN_SIZES = {"Rectangular": False, "Round": True}  # and whether the cell is round
_USUAL_FLUX = 2000  # W/m² of a cell's footprint, from which its first power is suggested
_MOST_IN_LINE = 200
_USUAL_BOLT_HOLE = 0.0066  # m, for M6


class CellArrayDialog(PreviewDialog):
    """A field that is left empty follows the others, and shows in grey what it comes to."""

    def __init__(self, parent: QWidget, document: Document, units: Units) -> None:
        super().__init__(parent, "Array of cells", document, units)
        self.kind = Choice({name: name for name in (*_OWN_SIZES, *FOOTPRINTS)})
        self.kind.chosen.connect(self._take_format)
        self.add_row("Cell", self.kind, help="A usual format, or a size of your own.")
        self.rows = self.add_count("Rows", 3, _MOST_IN_LINE)
        self.columns = self.add_count("Columns", 4, _MOST_IN_LINE)
        self._filling = 0, 0  # the counts that were last chosen to fill the plate
        self.power = self.add_number("Power of each", None, "W", "The heat that one cell gives to the plate.")
        self.resistance = self.add_number("Resistance", 0.0, "K/W", "From each cell to the plate's face.")
        self.sizes = [self.add_number(name, None, "m") for name in ("Cell width", "Cell height")]
        self.diameter = self.add_number("Cell diameter", None, "m")
        self.is_turned = self.add_row("Turned by 90°", QCheckBox(), "toggled")
        self.pitches = [self.add_number(f"Pitch along {axis}", None, "m", "From middle to middle.") for axis in "xy"]
        self.is_staggered = self.add_row(
            "Staggered", QCheckBox(), "toggled", "Shifts every second row by half a pitch."
        )
        self.middle = [self.add_number(f"Middle {axis}", None, "m", "Of the whole array.") for axis in "xy"]
        self.replaces = self.add_row("Present cells", Choice({True: "Are replaced", False: "Stay"}))
        self.form.setRowVisible(self.replaces, bool(self.design.cells))
        self.try_out()

    def step_name(self) -> str:
        return "Place cells"

    def _take_format(self) -> None:
        for field in (*self.sizes, self.diameter, *self.pitches):
            field.set_value(None)
        self._fill_the_plate()

    def _fill_the_plate(self) -> None:
        """A usual format has as many cells as there is room for, until the user gives a count."""
        if footprint := FOOTPRINTS.get(self.kind.value()):
            box = self.design.plate.sheet.box
            self._filling = grids.fitting_counts(box, self._turned(footprint), self.is_staggered.isChecked())
            for editor, count in zip((self.rows, self.columns), self._filling, strict=True):
                with QSignalBlocker(editor):
                    editor.setValue(count)

    def _turned(self, footprint: Footprint) -> Footprint:
        is_turned = self.is_turned.isChecked() and not footprint.is_round
        return Footprint(footprint.height, footprint.width) if is_turned else footprint

    def _typed_or(self, field: NumberField, otherwise: float, unit: str = "m") -> float:
        field.setPlaceholderText(self.units.number(otherwise, unit))
        return otherwise if (value := field.value()) is None else value

    def _footprint(self) -> Footprint:
        if preset := FOOTPRINTS.get(self.kind.value()):
            usual = self._turned(preset)
        else:
            box = self.design.plate.sheet.box
            is_round = _OWN_SIZES[self.kind.value()]
            counts = self.rows.value(), self.columns.value()
            usual = grids.fitting_footprint(box, *counts, is_round, self.is_staggered.isChecked())
        self.form.setRowVisible(self.diameter, usual.is_round)
        self.form.setRowVisible(self.is_turned, preset is not None and not usual.is_round)
        for field in self.sizes:
            self.form.setRowVisible(field, not usual.is_round)
        fields = [self.diameter] * 2 if usual.is_round else self.sizes
        width, height = map(self._typed_or, fields, usual[:2])
        if min(width, height) <= 0:
            raise InputError(Message("not_positive", "a cell's size must be greater than 0"))
        return Footprint(width, height, usual.is_round)

    def changed(self, design: Design) -> Design:
        say(self.note, "")
        if self._filling == (self.rows.value(), self.columns.value()):
            self._fill_the_plate()
        footprint = self._footprint()
        is_staggered = self.is_staggered.isChecked()
        usual = grids.usual_pitch(footprint, is_staggered)
        centre = design.plate.sheet.box.centre
        pitch = complex(*map(self._typed_or, self.pitches, (usual.real, usual.imag)))
        middle = complex(*map(self._typed_or, self.middle, (centre.real, centre.imag)))
        power = self._typed_or(self.power, rounded(_USUAL_FLUX * footprint.at(0j).contour.area), "W")
        grid = Grid(self.rows.value(), self.columns.value(), pitch, is_staggered, middle)
        others = design.replace_unchecked(cells=()) if self.replaces.value() else design
        design, missed = grids.with_cells(others, grid, footprint, power, self.resistance.value() or 0.0)
        count = len(design.cells) - len(others.cells)
        left_out = f" {missed} more would lie mostly off the metal, and are left out." if missed else ""
        total = f"{count} cell{'s' * (count != 1)}, {self.units.text(count * power, 'W')} in all.{left_out}"
        say(self.note, " ".join([total, *grids.notes_on_other_heat(design)]))
        return design


class BoltHolesDialog(PreviewDialog):
    def __init__(self, parent: QWidget, document: Document, units: Units) -> None:
        super().__init__(parent, "Bolt holes", document, units)
        size = self.design.plate.sheet.size
        diameter = min(_USUAL_BOLT_HOLE, rounded(size / 25))
        self.diameter = self.add_number("Hole diameter", diameter, "m")
        self.inset = self.add_number("From the edges", rounded(max(size / 33, 1.5 * diameter)), "m", "To the centres.")
        self.columns = self.add_count("Along x", 2, 50, "The number of holes along the bottom, and along the top.")
        self.rows = self.add_count("Along y", 2, 50, "The number of holes along the left side, and along the right.")
        self.try_out()

    def step_name(self) -> str:
        return "Place holes"

    def changed(self, design: Design) -> Design:
        diameter = self.diameter.value() or 0.0
        inset = self.inset.value() or 0.0
        design, missed = grids.with_bolt_holes(design, self.rows.value(), self.columns.value(), diameter, inset)
        say(self.note, f"Holes that would miss the metal, and are left out: {missed}." if missed else "")
        return design
