"""The View menu."""

from functools import partial
from typing import Any

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from heatgui.gui.canvas.surface import Surface
from heatgui.gui.menus.commands import Commands
from heatgui.gui.preferences import Preferences
from heatgui.gui.session import Session
from heatgui.gui.work.picture import VIEWS

_Key = QKeySequence.StandardKey
_UNITS = {"mm": "Millimetres", "m": "Metres", "in": "Inches"}
_THEMES = {"system": "As the system", "light": "Light", "dark": "Dark"}


def fill(menu: QMenu, commands: Commands, session: Session, canvas: Surface) -> None:
    add, live, preferences = partial(commands.add, menu), session.live, session.preferences
    switch, views = partial(add_switch, menu, commands, preferences), QActionGroup(menu)
    for number, (key, view) in enumerate(VIEWS.items(), 1):
        shown = partial(lambda key: live.view == key, key)
        show = partial(live.set_view, key)
        views.addAction(add(f"view-{key}", view.label, show, str(number), help=view.help, checked=shown))
    menu.addSeparator()
    switch("isotherms", "&Isotherms", "I", icon="isotherms")
    switch(
        "arrows", "Gradient &arrows", "A", icon="arrows", help="Show where the shape gradient says to push."
    )
    switch("start", "The &start as a faint line")
    add(
        "lock", "&Lock the colour scale", lambda: live.lock_scale(not live.is_scale_locked), icon="lock",
        checked=lambda: live.is_scale_locked,
    )  # fmt: skip
    menu.addSeparator()
    add("zoom-in", "Zoom in", lambda: canvas.zoom(1.4), _Key.ZoomIn, "+", "Ctrl+=")
    add("zoom-out", "Zoom out", lambda: canvas.zoom(1 / 1.4), _Key.ZoomOut, "-")
    add("fit", "&Fit the plate", canvas.fit, "F", "Ctrl+0", icon="fit")
    add("canvas", "Go to the &canvas", canvas.setFocus, "F6")
    menu.addSeparator()
    switch("settings_panel", "Settings panel", "F9")
    switch("results_panel", "Results panel", "Shift+F9")
    _add_choices(menu.addMenu("&Units"), commands, preferences, "unit", _UNITS)
    _add_choices(menu.addMenu("&Theme"), commands, preferences, "theme", _THEMES)


def add_switch(
    menu: QMenu, commands: Commands, preferences: Preferences, key: str, text: str, *keys: str, **looks: Any
) -> None:
    def flip() -> None:
        preferences[key] = not preferences[key]

    commands.add(menu, key, text, flip, *keys, checked=lambda: preferences[key], **looks)


def _add_choices(
    menu: QMenu, commands: Commands, preferences: Preferences, key: str, choices: dict[str, str]
) -> None:
    group = QActionGroup(menu)
    for value, text in choices.items():
        choose, chosen = (
            partial(preferences.__setitem__, key, value),
            partial(lambda v: preferences[key] == v, value),
        )
        group.addAction(commands.add(menu, f"{key}-{value}", text, choose, checked=chosen))
