"""The Optimize menu, with the ways of comparing designs."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from heatgui.gui import icons
from heatgui.gui.dialogs import compare
from heatgui.gui.dialogs.gradient import GradientDialog
from heatgui.gui.dialogs.sweep import SweepDialog
from heatgui.gui.menus.commands import Commands
from heatgui.gui.session import Session
from heatgui.gui.state import Pin

MOST_PINS = 8


def fill(menu: QMenu, commands: Commands, session: Session, window: QWidget) -> None:
    document, runner = session.document, session.runner
    add = partial(commands.add, menu, enabled=lambda: document.design.channels and not runner.is_running)
    during = partial(add, enabled=lambda: runner.is_running)
    optimize = add(
        "optimize",
        "&Optimize",
        runner.optimize,
        "F5",
        "Ctrl+R",
        help="Improve the channels from where they are now.",
    )
    icons.assign(optimize, "optimize", "on_accent")
    optimize.setIconVisibleInMenu(False)
    during(
        "pause", "&Pause", lambda: runner.set_paused(not runner.is_paused), "P", icon="pause",
        checked=lambda: runner.is_paused, named=lambda: "&Resume" if runner.is_paused else "&Pause",
    )  # fmt: skip
    during(
        "stop", "&Stop", runner.stop, "Shift+F5", icon="stop", help="Stop, and keep the best design so far."
    )
    add(
        "search", "Search from &many starts", runner.search, "Ctrl+Shift+R", icon="search", short="Search",
        help="Optimize from generated layouts as well as yours, and pick among the best.",
    )  # fmt: skip
    add(
        "sweep", "S&weep a limit…", lambda: SweepDialog(window, session).show(), icon="sweep", short="Sweep",
        help="Plot what more length or more pressure would gain.",
    )  # fmt: skip
    menu.addSeparator()
    add(
        "pin",
        "P&in this design",
        lambda: _pin(session),
        "Ctrl+K",
        icon="pin",
        short="Pin",
        help="Keep this design to compare with.",
    )
    add(
        "compare", "&Compare…", lambda: compare.pins(window, session).open(), "Ctrl+Shift+K", icon="compare",
        help="Show the start, the pinned designs and this one side by side.",
    )  # fmt: skip
    menu.addSeparator()
    for name, text, step, keys in (
        ("back", "Previous iteration", -1, "PgUp"),
        ("on", "Next iteration", 1, "PgDown"),
    ):
        go = partial(lambda step: document.go_to(document.state.position + step), step)
        add(f"iteration-{name}", text, go, keys, enabled=lambda: document.state.history)
    menu.addSeparator()
    add(
        "gradient", "Test the &gradient…", lambda: GradientDialog(window, session).show(),
        help="Plot κ(ε), the adjoint gradient against finite differences.",
    )  # fmt: skip
    runner.searched.connect(lambda best: compare.candidates(window, session, best).open())


def _pin(session: Session) -> None:
    document = session.document
    document.interrupt()
    state = document.state
    if same := next((pin for pin in state.pins if pin.design == state.design), None):
        session.informed.emit(f"This design is pinned already, as “{same.name}”.")
    elif len(state.pins) >= MOST_PINS:
        session.informed.emit(f"{MOST_PINS} designs are pinned, which is the most. Unpin one under Compare.")
    else:
        kind, taken = "Optimized" if state.outcome else "Design", {pin.name for pin in state.pins}
        name = min({f"{kind} {n + 1}" for n in range(MOST_PINS)} - taken)
        document.commit("Pin design", state._replace(pins=(*state.pins, Pin(name, state.design))))
        session.informed.emit(f"Pinned as “{name}”. Compare shows it beside the others.")
