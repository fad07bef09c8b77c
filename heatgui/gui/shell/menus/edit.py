"""The Edit menu. While a shape is being drawn, Undo and Delete take back its last point."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.dialogs.transform import TransformDialog
from heatgui.gui.model.selection import SelectionEdits
from heatgui.gui.model.session import Session
from heatgui.gui.widgets.commands import Commands

ON_THE_CANVAS = ("add-point", "delete", "duplicate", "transform-by", "mirror-x", "mirror-y", "reverse", "simplify")


def fill(menu: QMenu, commands: Commands, session: Session, toolbox: Toolbox, window: QWidget) -> None:
    document, runner, steps = session.document, session.runner, session.document.steps
    add, edits = partial(commands.add, menu), SelectionEdits(session)
    on_item = partial(add, enabled=lambda: edits.item)

    def unless_sketching(run: Callable[[], None]) -> None:
        (toolbox.sketch.remove_point if toolbox.sketch else run)()

    def transform() -> None:
        document.interrupt()
        if edits.item:
            TransformDialog(window, session, toolbox, edits.item).show()

    def select(step_to: Callable[[int], None], step: int) -> None:
        toolbox.use("select")
        step_to(step)

    add(
        "undo",
        partial(unless_sketching, document.undo),
        enabled=lambda: steps.canUndo() or runner.is_running or toolbox.sketch,
        named=lambda: _joined("&Undo", "point" if toolbox.sketch else runner.name or steps.undoText()),
    )
    add(
        "redo",
        document.redo,
        enabled=lambda: steps.canRedo() and not runner.is_running,
        named=lambda: _joined("&Redo", steps.redoText()),
    )
    menu.addSeparator()
    on_item("add-point", edits.add_point)
    add("delete", partial(unless_sketching, edits.delete), lambda: document.selection.item or toolbox.sketch)
    on_item("duplicate", edits.duplicate)
    on_item("transform-by", transform)
    on_item("mirror-x", partial(edits.mirror, -1, 1))
    on_item("mirror-y", partial(edits.mirror, 1, -1))
    add("reverse", edits.reverse, lambda: edits.channel)
    add("simplify", edits.simplify, lambda: edits.channel and edits.channel.is_dense(document.design))
    menu.addSeparator()
    for word, step in (("next", 1), ("previous", -1)):
        add(f"{word}-shape", partial(select, edits.step_to_shape, step))
        add(f"{word}-point", partial(select, edits.step_to_point, step))


def _joined(verb: str, step: str) -> str:
    return f"{verb} {step[:1].lower()}{step[1:]}".strip()
