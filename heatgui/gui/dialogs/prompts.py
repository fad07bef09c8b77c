"""The questions and messages that stop the user: for lost work and failed files only."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from heatgui.gui.model.preferences import Preferences

_Role = QMessageBox.ButtonRole
_Icon = QMessageBox.Icon


def tell(parent: QWidget, headline: str, text: str) -> None:
    _ask(parent, _Icon.NoIcon, headline, text, {"ok": ("OK", _Role.AcceptRole)})


def tell_of_failure(parent: QWidget, headline: str, reason: str, details: str = "") -> None:
    lines = reason.splitlines()
    shown = "\n".join(lines[:8] + ["…"] * (len(lines) > 8))[:1500]
    _ask(
        parent, _Icon.Warning, headline, shown, {"ok": ("OK", _Role.AcceptRole)}, details or reason * (shown != reason)
    )


def ask_to_save(parent: QWidget, title: str) -> str:
    answers = {
        "save": ("&Save", _Role.AcceptRole),
        "discard": ("&Discard", _Role.DestructiveRole),
        "cancel": ("Cancel", _Role.RejectRole),
    }
    return _ask(parent, _Icon.Warning, f"Save the changes to “{title}”?", "They are lost otherwise.", answers)


def ask_to_recover(parent: QWidget, title: str) -> str:
    answers = {
        "recover": ("&Recover", _Role.AcceptRole),
        "discard": ("&Discard", _Role.DestructiveRole),
        "later": ("&Later", _Role.RejectRole),
    }
    reason = "heatgui ended last time before it was saved."
    return _ask(parent, _Icon.Question, f"Recover your work on “{title}”?", reason, answers)


def may_leave_out_the_draft(parent: QWidget, reason: str) -> bool:
    answers = {"cancel": ("Cancel", _Role.RejectRole), "save": ("&Save without it", _Role.DestructiveRole)}
    headline = "What is marked in red cannot be saved until it is mended."
    return _ask(parent, _Icon.Warning, headline, reason, answers) == "save"


def may_replace(parent: QWidget, names: list[str]) -> bool:
    answers = {"cancel": ("Cancel", _Role.RejectRole), "replace": ("&Replace", _Role.DestructiveRole)}
    headline = "Replace this file?" if len(names) == 1 else "Replace these files?"
    return _ask(parent, _Icon.Warning, headline, "\n".join(names), answers) == "replace"


def _ask(
    parent: QWidget,
    icon: QMessageBox.Icon,
    headline: str,
    text: str,
    answers: dict[str, tuple[str, QMessageBox.ButtonRole]],
    details: str = "",
) -> str:
    """The first answer is the default. Escape gives the one that rejects, or else the last."""
    box = QMessageBox(icon, "heatgui", f"{headline}\n\n{text}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    buttons = {key: box.addButton(*answer) for key, answer in answers.items()}
    escape = next((key for key, (_, role) in answers.items() if role == _Role.RejectRole), next(reversed(answers)))
    box.setDefaultButton(next(iter(buttons.values())))
    box.setEscapeButton(buttons[escape])
    box.exec()
    box.deleteLater()
    return next((key for key, button in buttons.items() if button is box.clickedButton()), escape)


def file_to_open(parent: QWidget, preferences: Preferences, title: str, filters: str) -> Path | None:
    dialog = QFileDialog(parent, title, preferences["folder"], filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog, preferences)


def file_to_write(parent: QWidget, preferences: Preferences, title: str, filters: str, name: str) -> Path | None:
    """A name that is typed without an extension gets that of `name`."""
    dialog = QFileDialog(parent, title, preferences["folder"], filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.selectFile(name)
    return _chosen(dialog, preferences)


def folder_to_write_in(parent: QWidget, preferences: Preferences, title: str, folder: str) -> Path | None:
    dialog = QFileDialog(parent, title, folder)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return _chosen(dialog, preferences)


def _chosen(dialog: QFileDialog, preferences: Preferences) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        preferences["folder"] = str(path.parent)
    return path


def file_name(title: str, ending: str) -> str:
    """Makes of a title a name that every file system takes."""
    return (re.sub(r"[^\w-]+", "-", title).strip("-")[:80] or "design") + ending


@contextmanager
def busy() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()
