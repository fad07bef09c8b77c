"""What can be done to the selected shape or point, each as one step of undo."""

from functools import partial
from typing import TypeVar

import numpy as np

from heatgui.editing import arranging
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.items import HeatItem, Item
from heatgui.errors import InputError
from heatgui.gui.model.session import Session

_T = TypeVar("_T")


class SelectionEdits:
    def __init__(self, session: Session) -> None:
        self._session, self._document = session, session.document

    @property
    def item(self) -> Item | None:
        """With nothing selected, the current channel."""
        item = self._document.selection.item or ChannelItem(self._document.channel_index)
        return item if item.value(self._document.design) else None

    @property
    def channel(self) -> ChannelItem | None:
        return item if isinstance(item := self.item, ChannelItem) else None

    def add_point(self, place: complex | None = None) -> None:
        """By default after the selected point, or else on the longest side."""
        self._document.interrupt()
        if item := self.item:
            place = self._halfway(item) if place is None else place
            try:
                design, index = item.with_point_added(self._document.design, place)
            except InputError as error:
                self._session.report(error)
            else:
                self._document.edit("Add point", lambda _: design)
                self._document.select(item, index if index in item.handles(design) else None)

    def _halfway(self, item: Item) -> complex:
        design, point = self._document.design, self._document.selection.point
        z, is_closed = item.points(design), len(item.neighbours(design, 0)) > 1
        path = np.append(z, z[0]) if is_closed else z
        side = abs(np.diff(path)).argmax() if point is None else min(point, len(path) - 2)
        return complex(path[side : side + 2].mean())

    def delete(self) -> None:
        document = self._document
        item, point = document.selection
        if item and point is not None and not isinstance(item, HeatItem):
            if document.attempt("Delete point", partial(item.without_point, index=point)):
                document.select(item)
        elif item and document.attempt(f"Delete {item.noun}", item.removed):
            document.select(None)

    def duplicate(self) -> None:
        self._document.interrupt()
        if item := self.item:
            try:
                design, twin = arranging.duplicated(self._document.design, item)
            except InputError as error:
                self._session.report(error)
            else:
                self._document.edit(f"Duplicate {item.noun}", lambda _: design)
                self._document.select(twin)

    def mirror(self, sx: float, sy: float) -> None:
        if item := self.item:
            self._document.attempt(f"Mirror {item.noun}", partial(arranging.mirrored, item=item, sx=sx, sy=sy))

    def reverse(self) -> None:
        if (item := self.channel) and self._document.attempt("Reverse channel", item.reversed):
            self._document.select(item)

    def simplify(self) -> None:
        item = self.channel
        if item and self._document.attempt("Reduce channel", partial(arranging.simplified, item=item)):
            self._document.select(item)

    def step_to_shape(self, step: int) -> None:
        if items := arranging.items_of(self._document.design):
            self._document.select(_following(items, self._document.selection.item, step))

    def step_to_point(self, step: int) -> None:
        if (item := self.item) and (handles := item.handles(self._document.design)):
            self._document.select(item, _following(handles, self._document.selection.point, step))


def _following(choices: list[_T], current: _T | None, step: int) -> _T:
    if current is None or current not in choices:
        return choices[0 if step > 0 else -1]
    return choices[(choices.index(current) + step) % len(choices)]
