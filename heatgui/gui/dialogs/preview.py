"""The base of the dialogs whose settings are tried out on the canvas as they change."""

from typing import Any

from PySide6.QtCore import QPoint
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractSpinBox, QCheckBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.gui.dialogs.base import MARGINS, Dialog
from heatgui.gui.model.document import Document, Preview
from heatgui.gui.model.units import Units
from heatgui.gui.widgets.basic import column, label, say, tip
from heatgui.gui.widgets.number_field import NumberField


class PreviewDialog(Dialog):
    """It stands aside, over the settings panel, and closes when something else wants the design."""

    afresh = False  # whether its result starts a new comparison

    def __init__(self, parent: QWidget, title: str, document: Document, units: Units) -> None:
        super().__init__(parent, title)
        self.document = document
        self.units = units
        self._preview = Preview(document, self.reject)
        self.design = self._preview.hold().drawn
        self._is_open = True
        self.form = QFormLayout(verticalSpacing=6)
        self.note = label(role="muted", wrap=True)
        self.fault = label(role="error", wrap=True)
        self.note.hide()
        self.fault.hide()
        self.apply = self.add_button("Apply", default=True)
        self.add_button("Cancel", closes=True)
        parts = column(self.form, self.note, self.fault, self.buttons, spacing=10, margins=MARGINS)
        parts.setSizeConstraint(parts.SizeConstraint.SetFixedSize)
        self.setLayout(parts)
        self.move(parent.mapToGlobal(QPoint(8, 90)))
        self.apply.clicked.connect(self._keep)

    def step_name(self) -> str:
        raise NotImplementedError

    def changed(self, design: Design) -> Design:
        """The unchecked design with the settings applied. It may raise InputError."""
        raise NotImplementedError

    def add_row(self, name: str, editor: Any, signal: str = "chosen", help: str = "") -> Any:
        editor.setAccessibleName(name)
        editor.setToolTip(tip(help))
        if isinstance(editor, QCheckBox):  # of which only the box itself takes a click
            editor.setFixedSize(editor.sizeHint())
        else:
            editor.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 24))
        last = self.form.itemAt(self.form.rowCount() - 1, QFormLayout.ItemRole.FieldRole)
        self.form.addRow(name, editor)
        if last and (before := last.widget()):
            self.setTabOrder(before, editor)
        getattr(editor, signal).connect(self.try_out)
        return editor

    def add_number(self, name: str, value: float | None, unit: str, help: str = "") -> NumberField:
        """A field that starts without a value may be left empty."""
        shown, scale = self.units.shown(unit)
        field = self.add_row(name, NumberField(value, shown, scale=scale, optional=value is None), "committed", help)
        field.refused.connect(lambda reason: say(self.fault, self.units.sentence(reason)))
        return field

    def add_count(self, name: str, value: int, most: int, help: str = "", least: int = 1) -> QSpinBox:
        return self.add_row(name, QSpinBox(minimum=least, maximum=most, value=value), "valueChanged", help)

    def showEvent(self, event: QShowEvent) -> None:
        """The first field has the keyboard, and what is typed replaces its text."""
        super().showEvent(event)
        item = self.form.itemAt(0, QFormLayout.ItemRole.FieldRole)
        if item and (first := item.widget()):
            first.setFocus()
            if isinstance(first, QLineEdit | QAbstractSpinBox):
                first.selectAll()

    def try_out(self) -> bool:
        """Shows the settings on the canvas, and tells whether they give a drawing. That may have a fault to mend."""
        if not self._is_open:  # a field commits as it loses the focus
            return False
        try:
            self._preview.show(self.changed, self.afresh)
        except InputError as error:
            self._preview.clear()
            say(self.fault, self.units.explain(error))
            return False
        draft = self.document.shown.draft
        say(self.fault, self.units.explain(draft.error) if draft else "")
        return True

    def _keep(self) -> None:
        fields = self.findChildren(NumberField)
        for field in fields:
            if field.isModified():
                field.commit()
        if not any(field.property("invalid") and field.isVisible() for field in fields) and self.try_out():
            self._preview.keep(self.step_name())
            self.accept()

    def done(self, result: int) -> None:
        if self._is_open:
            self._is_open = False
            self._preview.drop()
            super().done(result)
