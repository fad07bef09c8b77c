"""Matrices of values, in one frame or many, with any coordinates of their rows and columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import units
from heatgui.formats.files import Progress
from heatgui.formats.maps import gridding
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field, Offers, frame_index, summarize, usable
from heatgui.formats.tables import headers
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box

_PITCH = re.compile(r"(?:pixel|cell)[ _]?(?:size|pitch|spacing)\D{0,12}?(\d+(?:[.,]\d+)?)(.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Matrices:
    """A layer. With x or y, they are the coordinates of the columns or the rows, in the file's order."""

    frames: Sequence[Reals] | Reals
    x: Reals | None = None
    y: Reals | None = None
    labels: Sequence[str] = ()  # lines in which units may be named, the likeliest first
    notes: tuple[str, ...] = ()
    frame_axis: str | None = None
    sides: str | None = None  # of a sheet, those that held labels

    def offers(self, choices: MapChoices) -> Offers:
        return Offers(
            "matrix",
            2 < self.frames[0].shape[1] <= 40 and not self.frame_axis,
            frames=len(self.frames),
            frame_axis=self.frame_axis,
            labels=self.sides,
        )

    def read(self, choices: MapChoices, progress: Progress) -> Field:
        index = frame_index(choices, len(self.frames))
        values = usable(self.frames[index])
        if min(values.shape) < 2:
            raise InputError(
                "has a single row or column of numbers, which is a line and not a map; "
                "export a matrix, or a table of x, y and value"
            )
        if self.x is not None and self.x[0] > self.x[-1]:
            values = values[:, ::-1]
        if self.y is not None and self.y[0] < self.y[-1]:
            values = values[::-1]
        summary, extent = summarize(values), None
        length_unit = next(filter(None, map(units.length_unit, self.labels)), None)
        if self.x is not None and self.y is not None:
            x, y = np.sort(self.x), np.sort(self.y)
            if not (gridding.is_even(x) and gridding.is_even(y)):
                column, row = np.multiply(summary.hottest, (len(x), len(y))).astype(int)
                summary = summary._replace(hottest=((x[column] - x[0]) / np.ptp(x), (y[row] - y[0]) / np.ptp(y)))
            values, extent = gridding.from_grid(x, y, values[::-1])
        elif found := next(filter(None, map(_PITCH.search, self.labels)), None):
            pitch = float(found[1].replace(",", "."))
            length_unit = units.length_unit(found[2].strip(" \t,;")) or units.length_unit(found.string)
            extent = Box(0, pitch * values.shape[1], 0, pitch * values.shape[0]) if pitch else None
        unit, quantity = meaning_of(self.labels)
        used: dict[str, object] = {"frame": index + 1} if len(self.frames) > 1 else {}
        return Field(values, summary, unit, quantity, extent, length_unit if extent else None, self.notes, used=used)


def meaning_of(labels: Sequence[str]) -> tuple[str | None, str | None]:
    """The unit and the quantity that lines of words name. A camera's settings count last."""
    labels = sorted(labels, key=lambda line: bool(re.search(r"(?i)refl|amb|atm|coolant|inlet|total", line)))
    rows = ([cell for cell in re.split(r"[\t;,]", line) if cell.strip()] for line in labels)
    parts = [part for row in rows for part in ([",".join(row)] if len(row) < 5 else []) + row[:6]]
    unit = next((unit for part in parts if (unit := units.value_unit(part)) and not _is_a_total(unit, part)), None)
    if unit:
        return unit, headers.quantity(f"({unit})")
    titles = (part for part in parts if not re.search(r"(?i)=|^\W*(?:data )?source\W*(?::|,|$)", part))
    return None, next(filter(None, map(headers.quantity, titles)), None)


def _is_a_total(unit: str, label: str) -> bool:
    return unit in units.PER_PIXEL and bool(re.search(r"\d|total", label, re.IGNORECASE))
