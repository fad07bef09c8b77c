"""The Optimize menu, with the ways of comparing designs."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from heatgui.gui.dialogs import compare
from heatgui.gui.dialogs.gradient import GradientDialog
from heatgui.gui.dialogs.sweep import SweepDialog
from heatgui.gui.model.session import Session
from heatgui.gui.model.state import Pin
from heatgui.gui.widgets import icons
from heatgui.gui.widgets.commands import Commands

MOST_PINS = 8


def fill(menu: QMenu, commands: Commands, session: Session, window: QWidget) -> None:
    document, runner = session.document, session.runner
    add = partial(commands.add, menu, enabled=lambda: document.design.channels and not runner.is_running)
    during = partial(add, enabled=lambda: runner.is_running)
    after = partial(add, enabled=lambda: document.state.history)
    optimize = add("optimize", runner.optimize)
    icons.assign(optimize, "optimize", "on_accent")
    optimize.setIconVisibleInMenu(False)
    during(
        "pause",
        lambda: runner.set_paused(not runner.is_paused),
        checked=lambda: runner.is_paused,
        named=lambda: "&Resume" if runner.is_paused else "&Pause",
    )
    during("stop", runner.stop)
    add("search", runner.search)
    add("sweep", lambda: SweepDialog(window, session).show())
    menu.addSeparator()
    add("pin", lambda: _pin(session))
    add("compare", lambda: compare.pins(window, session).open())
    menu.addSeparator()
    after("previous-iteration", lambda: document.go_to(document.state.position - 1))
    after("next-iteration", lambda: document.go_to(document.state.position + 1))
    menu.addSeparator()
    add("gradient", lambda: GradientDialog(window, session).show())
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
