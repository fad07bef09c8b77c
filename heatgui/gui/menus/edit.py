"""The Edit menu: undo, and what can be done to the selected shape."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.gui.canvas.tools.select import add_point
from heatgui.gui.canvas.tools.sketching import SketchTool
from heatgui.gui.canvas.tools.toolbox import Toolbox
from heatgui.gui.dialogs.transform import TransformDialog
from heatgui.gui.editing import arranging
from heatgui.gui.editing.channel_item import ChannelItem
from heatgui.gui.editing.items import Item
from heatgui.gui.menus.commands import Commands
from heatgui.gui.session import Session

_T = TypeVar("_T")
_Key = QKeySequence.StandardKey
ON_THE_CANVAS = (
    "add-point",
    "delete",
    "duplicate",
    "transform-by",
    "mirror-x",
    "mirror-y",
    "reverse",
    "simplify",
)


class EditMenu:
    def __init__(
        self, menu: QMenu, commands: Commands, session: Session, toolbox: Toolbox, window: QWidget
    ) -> None:
        self._session, self._document, self._toolbox, self._window = (
            session,
            session.document,
            toolbox,
            window,
        )
        self._add = partial(commands.add, menu)
        self._add_undo()
        menu.addSeparator()
        self._add_shape_commands()
        menu.addSeparator()
        self._add_selection_commands()

    def _add_undo(self) -> None:
        steps, runner = self._document.steps, self._session.runner
        self._add(
            "undo", "&Undo", self._undo, _Key.Undo, icon="undo", short="Undo",
            enabled=lambda: steps.canUndo() or runner.is_running or self._sketch,
            named=lambda: _joined("&Undo", "point" if self._sketch else runner.name or steps.undoText()),
        )  # fmt: skip
        self._add(
            "redo", "&Redo", self._document.redo, _Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo", short="Redo",
            enabled=lambda: steps.canRedo() and not runner.is_running,
            named=lambda: _joined("&Redo", steps.redoText()),
        )  # fmt: skip

    def _add_shape_commands(self) -> None:
        add = partial(self._add, enabled=lambda: self._item)
        add(
            "delete", "&Delete", self._delete, _Key.Delete, "Backspace", icon="delete",
            help="Delete the selected point or shape.", enabled=lambda: self._item or self._sketch,
        )  # fmt: skip
        add(
            "add-point",
            "Add a &point",
            self._add_point,
            "Ins",
            "N",
            help="Add a point after the selected one.",
        )
        add("duplicate", "D&uplicate", self._duplicate, "Ctrl+D")
        add("transform-by", "&Move, scale, turn…", self._transform, "Ctrl+T")
        for name, text, keys, signs in (
            ("x", "&left to right", "Shift+H", (-1, 1)),
            ("y", "&top to bottom", "Shift+V", (1, -1)),
        ):
            add(f"mirror-{name}", f"Mirror {text}", partial(self._mirror, *signs), keys)
        add(
            "reverse", "Reverse the &flow", partial(self._change, "Reverse", _reversed),
            "Shift+R", short="Reverse flow", help="Swap the inlet and the outlet.", enabled=lambda: self._channel,
        )  # fmt: skip
        add(
            "simplify", "Reduce to &handles", partial(self._change, "Reduce", arranging.simplified), "Shift+S",
            help="Redraw the channel through few enough points to drag them one by one.",
            enabled=lambda: self._channel and self._channel.is_dense(self._document.design),
        )  # fmt: skip

    def _add_selection_commands(self) -> None:
        for word, step, keys in (("Next", 1, ("Ctrl+]", ".")), ("Previous", -1, ("Ctrl+[", ","))):
            self._add(f"{word.lower()}-shape", f"{word} shape", partial(self._step_shape, step), keys[0])
            self._add(f"{word.lower()}-point", f"{word} point", partial(self._step_point, step), keys[1])

    @property
    def _item(self) -> Item | None:
        return self._document.selection.item

    @property
    def _channel(self) -> ChannelItem | None:
        """The selected one, or with nothing selected, the current one."""
        item = self._item or ChannelItem(self._document.channel_index)
        return item if isinstance(item, ChannelItem) and item.value(self._document.design) else None

    @property
    def _sketch(self) -> SketchTool | None:
        tool = self._toolbox.tool
        return tool if isinstance(tool, SketchTool) and tool.points else None

    def _undo(self) -> None:
        (self._sketch.remove_point if self._sketch else self._document.undo)()

    def _change(self, verb: str, change: Callable[..., Design]) -> None:
        item = self._channel
        if item and self._document.attempt(f"{verb} channel", partial(change, item=item)):
            self._document.select(item)

    def _delete(self) -> None:
        item, point = self._document.selection
        if self._sketch:
            self._sketch.remove_point()
        elif item and point is not None:
            if self._document.attempt("Delete point", lambda design: item.without_point(design, point)):
                self._document.select(item if item.value(self._document.design) else None)
        elif item and self._document.attempt(f"Delete {item.noun}", item.removed):
            self._document.select(None)

    def _add_point(self) -> None:
        self._document.interrupt()
        item, point = self._document.selection
        if item:
            z, closed = item.points(self._document.design), len(item.neighbours(self._document.design, 0)) > 1
            after = (
                int(abs(np.diff(z)).argmax())
                if point is None
                else point
                if closed
                else min(point, len(z) - 2)
            )
            add_point(self._session, item, (z[after] + z[(after + 1) % len(z)]) / 2)

    def _duplicate(self) -> None:
        self._document.interrupt()
        if item := self._item:
            try:
                design, twin = arranging.duplicated(self._document.design, item)
            except InputError as error:
                self._session.report(error)
            else:
                self._document.edit(f"Duplicate {item.noun}", lambda _: design)
                self._document.select(twin)

    def _mirror(self, sx: float, sy: float) -> None:
        if item := self._item:
            self._document.attempt(f"Mirror {item.noun}", lambda d: arranging.mirrored(d, item, sx, sy))

    def _transform(self) -> None:
        if item := self._item:
            TransformDialog(self._window, self._session, self._toolbox, item).show()

    def _step_shape(self, step: int) -> None:
        if items := arranging.items_of(self._document.design):
            self._toolbox.use("select")
            self._document.select(_following(items, self._item, step))

    def _step_point(self, step: int) -> None:
        self._toolbox.use("select")
        item = self._item or self._channel
        if item and (handles := item.handles(self._document.design)):
            self._document.select(item, _following(handles, self._document.selection.point, step))


def _reversed(design: Design, item: ChannelItem) -> Design:
    return item.reversed(design)


def _joined(verb: str, step: str) -> str:
    return f"{verb} {step[:1].lower()}{step[1:]}".strip()


def _following(choices: list[_T], current: _T | None, step: int) -> _T:
    if current is None or current not in choices:
        return choices[0 if step > 0 else -1]
    return choices[(choices.index(current) + step) % len(choices)]
