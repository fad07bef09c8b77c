"""What the dialogs have in common."""

from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QPushButton, QWidget

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.model.session import Session
from heatgui.gui.model.task import Task
from heatgui.gui.widgets.basic import column, label, say
from heatgui.gui.widgets.number_field import NumberField

MARGINS = (16, 14, 16, 14)


class Dialog(QDialog):
    """It is deleted when it closes, and its task ends with it."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.task = Task(self)
        self.buttons = QDialogButtonBox()
        self.buttons.rejected.connect(self.reject)

    def add_button(self, text: str, default: bool = False, closes: bool = False) -> QPushButton:
        roles = QDialogButtonBox.ButtonRole
        button = self.buttons.addButton(text, roles.RejectRole if closes else roles.AcceptRole)
        button.setAutoDefault(default)
        return button

    def showEvent(self, event: QShowEvent) -> None:
        """A button can only be made the default once it is in the dialog."""
        for button in self.buttons.findChildren(QPushButton):
            if button.autoDefault():
                button.setDefault(True)
        super().showEvent(event)

    def fit_to_screen(self, width: int, height: int) -> None:
        room = self.screen().availableSize()
        self.resize(min(width, room.width() - 40), min(height, room.height() - 60))

    def done(self, result: int) -> None:
        self.task.cancel()
        was_modal, parent = self.isModal(), self.parentWidget()
        super().done(result)
        if was_modal and parent:  # after a file dialog on top of this one, the window manager may focus nothing
            parent.activateWindow()


class PreviewDialog(Dialog):
    """Its settings are tried out on the canvas as they change. It stands aside, over the settings panel."""

    afresh = False  # whether its result starts a new comparison

    def __init__(self, parent: QWidget, title: str, session: Session, toolbox: Toolbox) -> None:
        super().__init__(parent, title)
        session.document.interrupt()
        toolbox.use("select")
        session.show_temperature()
        self.session, self.document = session, session.document
        self._is_open = True
        self.form, self.fault = QFormLayout(verticalSpacing=6), label(role="error", wrap=True)
        self.apply = self.add_button("Apply", default=True)
        self.add_button("Cancel", closes=True)
        layout = column(self.form, self.fault, self.buttons, spacing=10, margins=MARGINS)
        layout.setSizeConstraint(layout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.move(parent.mapToGlobal(QPoint(8, 90)))
        self.apply.clicked.connect(self._commit)
        for signal in (self.document.interrupting, toolbox.switched):
            signal.connect(self.reject)

    def step_name(self) -> str:
        raise NotImplementedError

    def changed(self, design: Design) -> Design:
        """The design with the settings applied. May raise InputError."""
        raise NotImplementedError

    def add_row(self, name: str, editor: Any, signal: str = "chosen") -> Any:
        editor.setAccessibleName(name)
        editor.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 20))
        self.form.addRow(name, editor)
        getattr(editor, signal).connect(self.try_out)
        return editor

    def add_number(self, name: str, value: float, unit: str) -> NumberField:
        shown, scale = self.session.units.shown(unit)
        field = self.add_row(name, NumberField(value, shown, scale=scale), "committed")
        field.refused.connect(lambda reason: say(self.fault, self.session.units.sentence(reason)))
        return field

    def try_out(self) -> bool:
        if not self._is_open:  # a field commits as it loses the focus
            return False
        state = self.document.state
        try:
            self.document.preview(state.edited(self.changed(state.design), self.afresh))
        except InputError as error:
            self.document.preview(None)
            say(self.fault, self.session.explain(error))
            return False
        say(self.fault, "")
        return True

    def _commit(self) -> None:
        if any(field.property("invalid") for field in self.findChildren(NumberField)) or not self.try_out():
            return
        if self.document.design != self.document.state.design:
            self.document.commit(self.step_name(), self.document.shown)
        self.accept()

    def done(self, result: int) -> None:
        if self._is_open:
            self._is_open = False
            self.document.preview(None)
            super().done(result)
