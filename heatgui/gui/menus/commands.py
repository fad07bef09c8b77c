"""The window's actions by name, each kept enabled and checked by a rule of its own."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from heatgui.gui import icons, widgets

Rule = Callable[[], object]
Keys = str | QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._actions: dict[str, QAction] = {}
        self._rules: list[Callable[[], None]] = []

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        run: Callable[[], object],
        *keys: Keys,
        icon: str = "",
        short: str = "",
        help: str = "",
        enabled: Rule | None = None,
        checked: Rule | None = None,
        named: Callable[[], str] | None = None,
    ) -> QAction:
        """`short` is the text on a button. `named` gives a text that changes."""
        self._actions[name] = action = QAction(text, self, checkable=checked is not None)
        action.setShortcuts(_sequences(keys))
        if icon:
            icons.assign(action, icon)
        if short:
            action.setIconText(short)
        _set_tip(action, help or action.iconText())
        action.triggered.connect(lambda: self._run(run))
        if enabled:
            self._rules.append(lambda: action.setEnabled(bool(enabled())))
        if checked:
            self._rules.append(lambda: action.setChecked(bool(checked())))
        if named:
            self._rules.append(lambda: _rename(action, named()))
        menu.addAction(action)
        return action

    def refresh(self) -> None:
        for rule in self._rules:
            rule()

    def _run(self, run: Callable[[], object]) -> None:
        commit_typing()
        run()
        self.refresh()


def commit_typing() -> None:
    """A toolbar button or a shortcut does not take the focus, so a field would keep what was just typed."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit) and field.isModified():
        field.editingFinished.emit()


def _rename(action: QAction, text: str) -> None:
    if text != action.text():
        action.setText(text)
        _set_tip(action, text.replace("&", ""))


def _set_tip(action: QAction, text: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(widgets.tip(f"{text.removesuffix('.')} ({keys})" if keys else text))


def _sequences(keys: Sequence[Keys]) -> list[QKeySequence]:
    """Without repeats, which Qt would take for a conflict."""
    found = [
        k
        for key in keys
        for k in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    return list({sequence.toString(): sequence for sequence in found}.values())
