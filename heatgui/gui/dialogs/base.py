"""What the dialogs have in common."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from heatgui.gui.model.task import Task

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
        was_modal = self.isModal()
        parent = self.parentWidget()
        super().done(result)
        if was_modal and parent:  # after a file dialog on top of this one, the window manager may focus nothing
            parent.activateWindow()
