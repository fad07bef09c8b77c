"""One setting of the design with its editor. What is wrong with a value is shown under it."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from heatgui.design import Design
from heatgui.design.value import Parameter
from heatgui.editing import paths
from heatgui.errors import InputError
from heatgui.gui.model.session import Session
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import Choice
from heatgui.gui.widgets.number_field import NumberField, TextField

Wording = Callable[[Design], str]
_ECHO = re.compile(r", not [-+\d.e]+")  # of the value, in SI units, which the user did not type


class Binding(NamedTuple):
    get: Callable[[Design], Any]
    put: Callable[[Design, Any], Design]


def at(*path: str | int | Callable[[], int]) -> Binding:
    """A step that is a function is asked each time, as for the current channel's index."""

    def now() -> paths.Path:
        return tuple(step() if callable(step) else step for step in path)

    return Binding(lambda design: paths.get(design, now()), lambda design, value: paths.put(design, now(), value))


def setting(label: str, help: str, unit: str = "", symbol: str = "") -> Parameter:
    """For what the panel shows in another form than the project file has it."""
    return Parameter(label, symbol, unit, help, required=True, default=None)


class Row(QObject):
    complained = Signal(str)  # no text takes the complaint back
    editor: QWidget

    def __init__(self, session: Session, parameter: Parameter, binding: Binding) -> None:
        super().__init__()
        self.session, self.parameter, self.binding = session, parameter, binding

    def display(self, design: Design) -> None:
        raise NotImplementedError

    def store(self, value: Any) -> bool:
        name = f"Change {self.parameter.label[0].lower()}{self.parameter.label[1:]}"
        try:
            self.session.document.edit(name, lambda design: self.binding.put(design, value))
        except InputError as error:
            self.complained.emit(_ECHO.sub("", self.session.explain(error)))
            if any(fault.place is not None for fault in error.faults):
                self.session.report(error)
            return False
        else:
            self.complained.emit("")
            return True
        finally:
            self.display(self.session.document.design)


class NumberRow(Row):
    """`fallback` says what holds while an optional field is empty: a word, or a function that gives a value."""

    editor: NumberField

    def __init__(
        self,
        session: Session,
        parameter: Parameter,
        binding: Binding,
        fallback: str | Callable[[Design], float | str | None] = "",
    ) -> None:
        super().__init__(session, parameter, binding)
        self._fallback = fallback
        self._unit: tuple[str, float] | None = None
        self.editor = NumberField(optional=bool(fallback))
        self.editor.committed.connect(self.store)
        self.editor.refused.connect(self._refuse)
        self.editor.reverted.connect(self._withdraw)

    def display(self, design: Design) -> None:
        editor, unit = self.editor, self.session.units.shown(self.parameter.unit)
        if unit != self._unit:
            self._unit = unit
            editor.set_unit(*unit)
        if (value := self.binding.get(design)) != editor.value() or editor.property("invalid"):
            editor.set_value(value)
        otherwise = self._fallback(design) if callable(self._fallback) and value is None else self._fallback
        if isinstance(otherwise, float):
            has_room = len(unit[0]) < 5
            otherwise = "auto " * has_room + self.session.units.number(otherwise, self.parameter.unit)
        editor.setPlaceholderText(otherwise if isinstance(otherwise, str) else "")

    def _refuse(self, reason: str) -> None:
        self.complained.emit(self.session.units.sentence(reason))

    def _withdraw(self) -> None:
        self.complained.emit("")


class TextRow(Row):
    """Text that is refused stays in the field, as a formula is too long to type again."""

    editor: TextField

    def __init__(self, session: Session, parameter: Parameter, binding: Binding, placeholder: Wording) -> None:
        super().__init__(session, parameter, binding)
        self._text: str | None = None
        self._placeholder, self.editor = placeholder, TextField()
        self.editor.editingFinished.connect(self._commit)

    def display(self, design: Design) -> None:
        text = self.binding.get(design) or ""
        self.editor.setPlaceholderText(self._placeholder(design))
        if text != self._text or self.editor.property("invalid"):
            self._text = text
            self.editor.setText(text)
            self.editor.setCursorPosition(0)
            theme.mark(self.editor, "invalid", False)

    def _commit(self) -> None:
        typed = self.editor.text().strip()
        self.editor.setModified(False)
        if typed == self._text:
            self.display(self.session.document.design)
            self.complained.emit("")
        elif not self.store(typed):
            self.editor.setText(typed)
            theme.mark(self.editor, "invalid", True)


class ChoiceRow(Row):
    editor: Choice

    def __init__(self, session: Session, parameter: Parameter, binding: Binding, options: Mapping[Any, str]) -> None:
        super().__init__(session, parameter, binding)
        self.editor = Choice(options)
        self.editor.chosen.connect(self._choose)

    def display(self, design: Design) -> None:
        self.editor.set_value(self.binding.get(design))

    def _choose(self, value: Any) -> None:
        if value != self.binding.get(self.session.document.design):
            self.store(value)


class FlagRow(Row):
    editor: QCheckBox

    def __init__(self, session: Session, parameter: Parameter, binding: Binding) -> None:
        super().__init__(session, parameter, binding)
        self.editor = QCheckBox(parameter.label)
        self.editor.clicked.connect(self._toggle)

    def display(self, design: Design) -> None:
        self.editor.setChecked(bool(self.binding.get(design)))

    def _toggle(self) -> None:
        self.store(self.editor.isChecked())
