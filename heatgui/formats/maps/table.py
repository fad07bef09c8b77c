"""Tables with a row for each point: its coordinates, and one value or many."""

import re
from dataclasses import replace
from functools import cached_property

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import units
from heatgui.formats.files import Progress
from heatgui.formats.maps import gridding
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field, Offers, frame_index, usable
from heatgui.formats.maps.layout import grid_columns
from heatgui.formats.maps.matrix import meaning_of
from heatgui.formats.tables import blocks, headers
from heatgui.formats.tables.blocks import Block
from heatgui.geometry.arrays import Reals

MOST_POINTS = 3_000_000

_VALID = "vtkValidPointMask"  # ParaView writes zeros at the points that it marks with 0 here


class Table:
    """A layer. Frames are blocks at the same points, columns named "T @ t=…", or runs of a column of time."""

    def __init__(self, found: list[Block]) -> None:
        first = found[0].values
        repeats = all(b.values.shape == first.shape and np.array_equal(b.values[:, :2], first[:, :2]) for b in found)
        self._frames = found if repeats else [blocks.joined(found)]
        self._block = block = replace(self._frames[0], header=self._frames[0].header or self._frames[-1].header)
        if len(block.values) > MOST_POINTS:
            raise InputError(f"has {len(block.values):,} points, and the limit is {MOST_POINTS:,}; export fewer")
        self._numeric = block.numeric()
        names = [name.partition("@")[0].strip() for name in block.names]
        self._names = [
            name if name and (names.count(name) == 1 or "@" in block.names[i]) else f"{name or 'column'} {i + 1}"
            for i, name in enumerate(names)
        ]

    def offers(self, choices: MapChoices) -> Offers:
        names = list(dict.fromkeys(self._names[i] for i in self._numeric))
        try:
            frames = len(self._frames_of(self._value_column(choices, self._axes(choices))))
        except InputError:
            frames = 1
        return Offers("table", len(headers.axes(self._block.header)) < 2, names, frames)

    def read(self, choices: MapChoices, progress: Progress) -> Field:
        axes = self._axes(choices)
        frames = self._frames_of(self._value_column(choices, axes))
        index = frame_index(choices, len(frames))
        block, column, time = frames[index]
        blocks.refuse_ragged(block)
        block.refuse_words([*axes, column])
        data = usable(block.values[:, [*axes, column]])
        if _VALID in self._names:
            data = np.where(block.values[:, [self._names.index(_VALID)]] == 0, np.nan, data)
        data = data if time is None else data[block.values[:, self._time_column] == time]
        complete = ~np.isnan(data).any(1)
        points, projected = gridding.in_their_plane(data[complete, :-1])
        x, y = points.T
        if headers.axis(self._names[axes[1]]) == "row":
            y = y.max() + y.min() - y
        progress(0.3)
        field = gridding.from_points(x, y, data[complete, -1])
        above = [line for line in block.above[::-1] if re.search(r"(?i)unit|description", line)]
        unit, quantity = meaning_of([*self._block.labels(column), *above])
        lengths = map(units.length_unit, [*self._block.labels(axes[0]), *self._block.labels(axes[1]), *above])
        used: dict[str, object] = {"column": self._names[column], "axes": [self._names[i] for i in axes]}
        used |= {"frame": index + 1} if len(frames) > 1 else {}
        field = replace(field, unit=unit, quantity=quantity, length_unit=next(filter(None, lengths), None), used=used)
        if len(gaps := np.flatnonzero(~complete)):
            first = block.place(gaps[0])
            field = field.noted(f"Rows without a coordinate or a value were left out: {len(gaps)}, from {first}.")
        if not (choices.axes or choices.layout or self._block.header):
            x_name, y_name = (self._names[i] for i in axes[:2])
            field = field.noted(f"The columns have no names; {x_name} and {y_name} were taken as x and y.")
        return field.noted(projected, block.sheet.dialect.note if block.sheet else "")

    def _find(self, wanted: int | str) -> int:
        """The column of this name or number."""
        if isinstance(wanted, int) and wanted - 1 in self._numeric:
            return wanted - 1
        for plain in (str, str.lower, headers.words):
            for i in self._numeric:
                if plain(str(wanted)) in (plain(self._block.names[i]), plain(self._names[i])):
                    return i
        known = ", ".join(dict.fromkeys(self._names[i] for i in self._numeric[:30]))
        raise InputError(f"has no column of numbers '{wanted}'; choose one of {known}")

    def _axes(self, choices: MapChoices) -> list[int]:
        """The columns of the two or three coordinates."""
        if choices.axes:
            return [self._find(name) for name in choices.axes]
        free = [i for i in self._numeric if choices.column is None or i != self._find(choices.column)]
        others = [i for i in free if not headers.is_counter(self._names[i])]
        if len(named := headers.axes(self._block.header)) > 1:
            for i in set(named.values()) - set(self._numeric):
                raise InputError(f"has no numbers in its column '{self._names[i]}'; export it again")
            axes = [i for i in named.values() if i in free]
            return axes[:2] if choices.column is None and len(others) == len(axes) else axes
        needed = 2 if choices.column else 3
        values = usable(self._block.values)
        if len(others) > needed and headers.counts_rows(values[:, others[0]]):
            others = others[1:]
        unnamed = [i for i in others if not headers.quantity(self._names[i]) and i != self._time_column]
        if 1 < len(unnamed) < len(others):
            others, needed = unnamed, 2
        if len(others) > 1 and all(headers.quantity(self._names[i]) for i in others):
            raise InputError("has columns of readings, and none of x and y; add where each was taken")
        if len(others) < needed:
            raise InputError("has too few columns for a map, which needs x, y and a value; is it a list of points?")
        if grid := grid_columns(values[:, others]):
            tilted = len(others) > needed and grid == (0, 1) and _is_plane(values[:, others[:3]])
            return others[:3] if tilted else [others[i] for i in grid]
        return others[: 3 if len(others) > needed else 2]

    def _value_column(self, choices: MapChoices, axes: list[int]) -> int:
        if choices.column is not None:
            return self._find(choices.column)
        named = headers.axes(self._block.header).values()
        others = [i for i in self._numeric if i not in axes and i != self._time_column]
        others = [i for i in others if not headers.is_counter(self._names[i])]
        others = [i for i in others if i not in named or np.nan_to_num(self._block.values[:, i]).any()]
        if not others:
            raise InputError("has coordinates but no column of values; export a temperature or a heat with them")

        def rank(i: int) -> tuple[bool, ...]:
            column = usable(self._block.values[:, i])
            known = any(map(headers.quantity, self._block.labels(i)))
            dull = not np.nanmax(column, initial=-np.inf) > np.nanmin(column, initial=np.inf)
            return not known, i in named, not known and dull, not known and i < axes[0]

        return min(others, key=rank)

    @cached_property
    def _time_column(self) -> int | None:
        names, values = self._names, self._block.values
        several = sum(bool(headers.quantity(name)) for name in names) > 1
        for i in self._numeric:
            timely = headers.is_time(names[i]) or (names[i] == "t" and several)
            if timely and 3 * len(np.unique(values[:, i])) <= len(values):
                return i
        return None

    def _frames_of(self, column: int) -> list[tuple[Block, int, float | None]]:
        """Each frame's block, column and, where a column gives it, time."""
        if self._time_column is not None and len(self._frames) == 1:
            times = np.unique(self._block.values[:, self._time_column])
            return [(self._block, column, time) for time in times[~np.isnan(times)]]
        twins = [i for i in self._numeric if self._names[i] == self._names[column]]
        return [(block, i, None) for block in self._frames for i in twins]


def _is_plane(points: Reals) -> bool:
    try:
        gridding.in_their_plane(points[np.isfinite(points).all(1)])
    except InputError:
        return False
    return True
