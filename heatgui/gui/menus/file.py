"""The File menu."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from heatgui.gui.dialogs.export import ExportDialog
from heatgui.gui.dialogs.gallery import Gallery
from heatgui.gui.files import Files
from heatgui.gui.menus.commands import Commands
from heatgui.gui.session import Session

_Key = QKeySequence.StandardKey


def fill(menu: QMenu, commands: Commands, session: Session, files: Files, window: QWidget) -> None:
    add = partial(commands.add, menu)

    def export() -> None:
        session.document.interrupt()
        ExportDialog(window, session).open()

    def show_gallery() -> None:
        gallery = Gallery(window)
        gallery.chosen.connect(files.open_example)
        gallery.open()

    add("new", "&New", files.new, _Key.New, help="Start from a plain plate.")
    add(
        "open",
        "&Open…",
        files.choose_and_open,
        _Key.Open,
        icon="open",
        help="Open a project, a heat map or a drawing.",
    )
    recent = menu.addMenu("Open &recent")
    recent.aboutToShow.connect(lambda: _fill_recent(recent, session, files))
    add("examples", "E&xamples…", show_gallery, "Ctrl+Shift+O", help="Open one of the examples.")
    menu.addSeparator()
    add(
        "save", "&Save", files.save, _Key.Save, icon="save", help="Save the project, with its maps inside it."
    )
    add("save-as", "Save &as…", files.save_as, _Key.SaveAs, "Ctrl+Shift+S")
    menu.addSeparator()
    add(
        "heat-map", "Load heat &map…", files.choose_map, "Ctrl+I", icon="heat-map", short="Heat map",
        help="Load heat, a measured temperature or a target from a picture, a matrix or a table.",
    )  # fmt: skip
    add(
        "curves", "Load &drawing…", files.choose_curves, "Ctrl+Shift+I",
        help="Load channels and keep-outs from DXF, SVG or a list of points.",
    )  # fmt: skip
    add(
        "export", "&Export…", export, "Ctrl+E", icon="export", enabled=lambda: session.document.design.channels,
        help="Write the channel for CAD, the temperature field, the history or a report.",
    )  # fmt: skip
    menu.addSeparator()
    add("quit", "&Quit", window.close, _Key.Quit, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _fill_recent(menu: QMenu, session: Session, files: Files) -> None:
    menu.clear()
    recent = session.preferences.recent_files
    for number, path in enumerate(recent, 1):
        action = menu.addAction(f"&{number}  {_literal(path)}")
        action.triggered.connect(lambda _=False, path=path: files.open(path))
    menu.addSeparator()
    clear = menu.addAction("&Clear the list")
    clear.triggered.connect(session.preferences.forget_recent_files)
    clear.setEnabled(bool(recent))


def _literal(path: Path) -> str:
    return f"{path.name}  ({path.parent})".replace("&", "&&")
