"""The one field for numbers. Qt's spin boxes misread "1,5", "1.5" or "1e-3", depending on the locale."""

import math
import re
from contextlib import suppress

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from heatgui.errors import InputError
from heatgui.gui.widgets import theme

_EMACS_KEYS = (Qt.Key.Key_D, Qt.Key.Key_E, Qt.Key.Key_K)  # with Ctrl, they edit a line on X11
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?\d{1,3}(?P<group>[.,' ])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d*)?")


def parse_number(text: str) -> float:
    """A lone point or comma is the decimal mark. Where both occur, the first groups thousands."""
    tidy = " ".join(text.lower().replace("−", "-").split())
    if not _PLAIN.fullmatch(tidy):
        if not (grouped := _GROUPED.fullmatch(tidy)):
            raise InputError(f"“{text.strip()[:30]}” is not a number; type one such as 1.5, 1,5 or 2e-3")
        tidy = tidy.replace(grouped["group"], "")
    if not math.isfinite(value := float(tidy.replace(",", "."))):
        raise InputError(f"{tidy[:30]} is too large a number")
    return value


class TextField(QLineEdit):
    """Leaves to the window what QLineEdit would keep: dropped files, shortcuts, and Undo once it is committed."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAcceptDrops(False)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            undoes = event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
            emacs = event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in _EMACS_KEYS
            if emacs or (undoes and not self.isModified()):
                return False
        return super().event(event)


class NumberField(TextField):
    """Shows `value / scale` with its unit. Enter or leaving commits, Escape reverts, Up and Down step.

    `committed` carries the new value, which is None for an `optional` field left empty.
    `refused` carries the reason why the text is no number; the value then stays as it was.
    """

    committed = Signal(object)
    typed = Signal(float)  # at each key that leaves a number in the field
    refused = Signal(str)
    reverted = Signal()

    def __init__(
        self,
        value: float | None = None,
        unit: str = "",
        *,
        scale: float = 1.0,
        optional: bool = False,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self._value = value
        self._optional = optional
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.set_unit(unit, scale)
        self.editingFinished.connect(self.commit)
        self.textChanged.connect(self._make_room)
        self.textEdited.connect(self._announce_typing)

    def value(self) -> float | None:
        return self._value

    def set_value(self, value: float | None) -> None:
        """Shows the value, and emits no signal."""
        self._value = value
        self.setText(self._as_text(value))
        self.setCursorPosition(0)
        theme.mark(self, "invalid", False)

    def set_unit(self, unit: str, scale: float = 1.0) -> None:
        """`scale` is the value of one such unit: 0.001 shows metres as mm."""
        self._unit = unit
        self._scale = scale
        self.set_value(self._value)
        self._make_room()

    def setPlaceholderText(self, text: str) -> None:
        super().setPlaceholderText(text)
        self._make_room()

    def _make_room(self) -> None:
        """Leaves room for the unit, unless a placeholder such as "none" is shown."""
        wanted = self._unit and (self.text() or not self.placeholderText()[-1:].isalpha())
        room = self.fontMetrics().horizontalAdvance(f" {self._unit}") if wanted else 0
        if room != self.textMargins().right():
            self.setTextMargins(0, 0, room, 0)

    def commit(self) -> None:
        """Takes the text as it stands. Text that was not touched keeps the value's hidden digits."""
        if self.text() == self._as_text(self._value):
            self._revert()
            return
        text = self.text().strip().removesuffix(self._unit)
        try:
            if not text and not self._optional:
                raise InputError("a number is needed here")
            value = float(f"{parse_number(text) * self._scale:.15g}") if text else None
        except InputError as error:
            theme.mark(self, "invalid", True)
            self.refused.emit(str(error))
        else:
            self.set_value(value)
            self.committed.emit(value)

    def _announce_typing(self, text: str) -> None:
        with suppress(InputError):
            self.typed.emit(parse_number(text) * self._scale)

    def _revert(self) -> None:
        self.set_value(self._value)
        self.reverted.emit()

    def _as_text(self, value: float | None) -> str:
        return "" if value is None else f"{value / self._scale + 0.0:.6g}"

    def _step(self, direction: int) -> None:
        """Steps by one in the second significant digit, and by a whole unit from 1 to 10."""
        shown = (self._value or 0.0) / self._scale
        digit = math.floor(math.log10(abs(shown))) if shown else 0
        self.setText(f"{shown + direction * 10.0 ** (digit - (digit != 0)):.6g}")
        self.commit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not self.isReadOnly():
            self._step(1 if event.key() == Qt.Key.Key_Up else -1)
        elif event.key() == Qt.Key.Key_Escape and (self.isModified() or self.property("invalid")):
            self._revert()
        else:
            super().keyPressEvent(event)

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance("0000.000") + self.textMargins().right() + 18
        return QSize(width, super().sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(theme.colours().muted)
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -7, 0), right, self._unit * bool(self.textMargins().right()))
