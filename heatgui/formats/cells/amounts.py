"""A table's columns of numbers in metres, watts, K/W and radians, whatever units its header and its cells name."""

import re
from collections.abc import Callable, Iterable

import numpy as np

from heatgui.formats import units
from heatgui.formats.cells.choices import CellChoices
from heatgui.formats.refusals import QUOTED, refused
from heatgui.formats.tables import damage
from heatgui.formats.tables.block import Block
from heatgui.geometry.arrays import Reals
from heatgui.messages import Message

LENGTHS = ("x", "y", "x_end", "y_end", "width", "height", "diameter", "radius")

_IN_BRACKETS = re.compile(r"[(\[]\s*([^\s()\[\]]{1,12})\s*[)\]]\s*$")
_UNKNOWN_UNIT = "has the unit '{unit}' in its column '{name}', which heatgui cannot use there; convert the column"
_TIMES_AREA = re.compile(r"(?<![a-z])(mm|cm|m|in)\^?[2²]")


class Amounts:
    """`columns` gives the column of each role. `notes` tells of the units that had to be assumed."""

    def __init__(self, block: Block, columns: dict[str, int], choices: CellChoices) -> None:
        self._block = block
        self._columns = columns
        self._choices = choices
        self.notes: list[Message] = []
        self.length_unit = choices.length_unit or self._named_length_unit() or self._guessed_length_unit()
        self.power_unit = choices.power_unit or self._named_unit("power", units.value_unit) or "W"

    def length(self, role: str) -> Reals:
        """Gives metres, and NaN for each row that has none."""
        return self._converted(role, self._length_unit_of(role), units.LENGTHS)

    @property
    def has_one_length_unit(self) -> bool:
        return all(self._length_unit_of(role) == self.length_unit for role in LENGTHS)

    def power(self, areas: Reals) -> Reals:
        if self.power_unit in units.PER_AREA:
            return self._converted("power", self.power_unit, units.PER_AREA) * areas
        return self._converted("power", self.power_unit, units.PER_PIXEL)

    def resistance(self, areas: Reals) -> Reals:
        unit = self._named_unit("resistance", units.resistance_unit) or "K/W"
        values = self._converted("resistance", unit, units.KELVIN_PER_WATT)
        side = _TIMES_AREA.search(self._header("resistance"))
        return values * units.metres(side[1]) ** 2 / areas if side else values

    def angle(self) -> Reals:
        is_in_radians = re.search(r"(?<![a-z])rad", self._header("angle"), re.IGNORECASE)
        return self._converted("angle", "rad" if is_in_radians else "°", {"°": np.pi / 180, "rad": 1.0})

    def _length_unit_of(self, role: str) -> str:
        return self._choices.length_unit or self._named_unit(role, units.length_unit) or self.length_unit

    def _header(self, role: str) -> str:
        return self._block.names[self._columns[role]] if role in self._columns else ""

    def _named_unit(self, role: str, find: Callable[[str], str | None]) -> str | None:
        """Finds a column's unit in its header. One that stands in brackets and is not known is refused."""
        header = self._header(role)
        if (unit := find(header)) is None and (found := _IN_BRACKETS.search(header)) and found[1] != "-":
            raise refused("unknown_unit", _UNKNOWN_UNIT, unit=found[1], name=header[:QUOTED])
        return unit

    def _named_length_unit(self) -> str | None:
        roles = [role for role in LENGTHS if role in self._columns]
        in_header = (self._named_unit(role, units.length_unit) for role in roles)
        typed = (unit for role in roles for unit in self._block.typed_units(self._columns[role]))
        in_titles = (units.length_unit(line.strip(" \t,;")) for line in self._block.above[::-1])
        return _first(in_header) or _first(in_titles) or _first(unit for unit in typed if unit in units.LENGTHS)

    def _guessed_length_unit(self) -> str:
        lengths = self._block.values[:, [self._columns[role] for role in LENGTHS if role in self._columns]]
        unit = units.likely_length_unit(np.nanmax(abs(lengths), initial=0))
        template = "The file does not give the unit of its lengths; they were taken as {unit}."
        self.notes.append(Message("length_unit_guessed", template, unit=unit))
        return unit

    def _converted(self, role: str, unit: str, factors: dict[str, float]) -> Reals:
        """Converts a column from this unit, but for the cells that have one of their own."""
        if role not in self._columns:
            return np.full(len(self._block.values), np.nan)
        column = self._columns[role]
        if unit not in factors:
            raise refused("unknown_unit", _UNKNOWN_UNIT, unit=unit, name=self._header(role)[:QUOTED])
        scales = np.full(len(self._block.values), factors[unit])
        for typed, rows in self._block.typed_units(column).items():
            if typed not in factors:
                template = "has '{text}' in {line}, column {column}, whose unit does not belong there; correct it"
                raise refused("mixed_units", template, **damage.where(self._block, rows[0], column))
            scales[rows] = factors[typed]
        return self._block.values[:, column] * scales


def _first(found: Iterable[str | None]) -> str | None:
    return next(filter(None, found), None)
