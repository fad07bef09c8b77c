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
        self._rules: list[tuple[Callable[[bool], None], Rule]] = []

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
    ) -> QAction:
        """`short` is the text on a button."""
        self._actions[name] = action = QAction(text, self, checkable=checked is not None, objectName=name)
        action.setShortcuts(shortcuts := _sequences(keys))
        if icon:
            icons.assign(action, icon)
        if short:
            action.setIconText(short)
        shortcut = f" ({shortcuts[0].toString(QKeySequence.SequenceFormat.NativeText)})" if shortcuts else ""
        action.setToolTip(widgets.tip((help.removesuffix(".") or action.iconText()) + shortcut))
        action.setStatusTip(help)
        action.triggered.connect(lambda: self._run(run))
        for setter, rule in ((action.setEnabled, enabled), (action.setChecked, checked)):
            if rule:
                self._rules.append((setter, rule))
        menu.addAction(action)
        return action

    def refresh(self) -> None:
        for setter, rule in self._rules:
            setter(bool(rule()))

    def _run(self, run: Callable[[], object]) -> None:
        commit_typing()
        run()
        self.refresh()


def commit_typing() -> None:
    """A toolbar button or a shortcut does not take the focus, so a field would keep what was just typed."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit) and field.isModified():
        field.editingFinished.emit()


def _sequences(keys: Sequence[Keys]) -> list[QKeySequence]:
    """Without repeats, which Qt would take for a conflict."""
    found = [
        k
        for key in keys
        for k in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    return list({sequence.toString(): sequence for sequence in found}.values())
