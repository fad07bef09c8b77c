"""The design being worked on: its state, its undo stack, its file and what is selected in it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from heatgui.design import Channel, Design
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.items import Item
from heatgui.editing.layouts import usual_channel
from heatgui.errors import InputError
from heatgui.gui.model.state import State

Edit = Callable[[Design], Design]


class Selection(NamedTuple):
    item: Item | None = None
    point: int | None = None


class Document(QObject):
    """`state` is what was last committed. `shown` differs from it during a drag or a run, which are previews."""

    changed = Signal()  # `shown` has
    committed = Signal()  # `state` or the file has
    opened = Signal()
    selected = Signal()
    interrupting = Signal()  # whoever holds a preview must commit or drop it now
    refused = Signal(InputError)

    def __init__(self, design: Design, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.steps = QUndoStack(self)
        self.state = self.shown = State(design, design)
        self.path: Path | None = None
        self.selection = Selection()
        self.channel_index = 0  # of the channel that the panels show
        self._saved: Design | None = design
        self._last_channel: Channel | None = None

    @property
    def design(self) -> Design:
        return self.shown.design

    @property
    def is_previewing(self) -> bool:
        return self.shown is not self.state

    @property
    def is_modified(self) -> bool:
        return self.state.design != self._saved

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self.design.name or "Untitled"

    @property
    def model_channel(self) -> Channel:
        """What a new channel takes its coolant and duct from: the current one, even if it was just deleted."""
        return self._last_channel or usual_channel(self.design.plate.box)

    def open(self, design: Design, path: Path | None = None, saved: bool = True) -> None:
        """Pins stay, so that designs from different files can be compared."""
        self.interrupt()
        self.steps.clear()
        self.path, self._saved, self._last_channel = path, design if saved else None, None
        self.selection, self.channel_index = Selection(ChannelItem(0)), 0
        self.restore(State(design, design, pins=self.state.pins))
        self.committed.emit()
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.state.design
        self.committed.emit()

    def edit(self, name: str, change: Edit, afresh: bool = False, merge: bool = False) -> None:
        """One step of undo. Raises InputError, and then changes nothing."""
        self.interrupt()
        design = change(self.state.design)
        if design != self.state.design:
            self.commit(name, self.state.edited(design, afresh), merge)

    def attempt(self, name: str, change: Edit, afresh: bool = False, merge: bool = False) -> bool:
        """The same, for callers that have no place of their own to show a fault."""
        try:
            self.edit(name, change, afresh, merge)
        except InputError as error:
            self.refused.emit(error)
            return False
        return True

    def commit(self, name: str, state: State, merge: bool = False) -> None:
        """With `merge`, it joins the step before it if that has the same name."""
        self.steps.push(_Step(name, self, state, merge))
        self.committed.emit()

    def preview(self, state: State | None) -> None:
        if (state or self.state) is not self.shown:
            self._show(state or self.state)

    def interrupt(self) -> None:
        self.interrupting.emit()
        self.preview(None)

    def go_to(self, position: int) -> None:
        self.interrupt()
        if position != self.state.position and 0 <= position < len(self.state.history):
            self.commit("Go to iteration", self.state.at(position), merge=True)

    def undo(self) -> None:
        self.interrupt()
        self.steps.undo()
        self.committed.emit()

    def redo(self) -> None:
        self.interrupt()
        self.steps.redo()
        self.committed.emit()

    def select(self, item: Item | None, point: int | None = None) -> None:
        if (item, point) != self.selection:
            self.selection = Selection(item, point)
            self._follow_selection()
            self.selected.emit()

    def restore(self, state: State) -> None:
        """For the undo stack."""
        self.state = state
        self._show(state)

    def _show(self, state: State) -> None:
        self.shown = state
        before = item, point = self.selection
        if item is None or item.value(state.design) is None:
            self.selection = Selection()
        elif point is not None and point not in item.handles(state.design):
            self.selection = Selection(item)
        self._follow_selection()
        self.changed.emit()
        if self.selection != before:
            self.selected.emit()

    def _follow_selection(self) -> None:
        channels, item = self.design.channels, self.selection.item
        wanted = item.index if isinstance(item, ChannelItem) else self.channel_index
        self.channel_index = max(min(wanted, len(channels) - 1), 0)
        if channels:
            self._last_channel = channels[self.channel_index]


class _Step(QUndoCommand):
    def __init__(self, name: str, document: Document, after: State, merge: bool) -> None:
        super().__init__(name)
        self._document, self._before, self._after, self._merge = document, document.state, after, merge

    def redo(self) -> None:
        self._document.restore(self._after)

    def undo(self) -> None:
        self._document.restore(self._before)

    def id(self) -> int:
        return 1 if self._merge else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other.text() != self.text():
            return False
        self._after = other._after
        return True
