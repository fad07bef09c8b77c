"""A map as its file has it, and the layers of a file from which one can be read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.files import Progress
from heatgui.formats.maps.choices import Fractions, MapChoices
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box

WHOLE: Fractions = (0.0, 1.0, 0.0, 1.0)
MOST_PIXELS = 50_000_000


class Summary(NamedTuple):
    """Of the file's own values, before any are interpolated."""

    min: float
    max: float
    hottest: tuple[float, float]  # from the left and from the bottom, as fractions
    shape: tuple[int, int] | None = None  # rows and columns
    points: int | None = None


@dataclass(frozen=True)
class Field:
    values: Reals  # pixels, rows from top to bottom, NaN where there is no value
    summary: Summary
    unit: str | None = None
    quantity: str | None = None  # "heat" or "temperature", where the file says so
    extent: Box | None = None  # of the values, in length_unit
    length_unit: str | None = None
    notes: tuple[str, ...] = ()  # what was assumed or mended, for the user
    relative: bool = False  # the values are positions on a picture's scale, whose ends nobody has given
    used: dict[str, object] = field(default_factory=dict)  # the choices that the reader made, by their keys

    def noted(self, *notes: str) -> "Field":
        return replace(self, notes=(*self.notes, *filter(None, notes)))


class Offers(NamedTuple):
    """What there is to choose from in a layer."""

    layout: str | None = None
    may_differ: bool = False  # whether the other layout is conceivable
    columns: Sequence[str] = ()
    frames: int = 1
    frame_axis: str | None = None
    labels: str | None = None
    picture: Reals | None = None  # (rows, columns, 3) bytes, to show


class Layer(Protocol):
    def offers(self, choices: MapChoices) -> Offers: ...

    def read(self, choices: MapChoices, progress: Progress) -> Field: ...


def summarize(values: Reals) -> Summary:
    """Of a matrix. Raises InputError if it has no value."""
    if np.isnan(values).all():
        raise InputError("has no values in the part that was chosen; choose another column, frame or crop")
    rows, columns = values.shape
    row, column = divmod(int(np.nanargmax(values)), columns)
    hottest = (column + 0.5) / columns, 1 - (row + 0.5) / rows
    return Summary(float(np.nanmin(values)), float(values[row, column]), hottest, (rows, columns))


def usable(values: Reals) -> Reals:
    """As floats, with NaN in place of infinities and of the numbers that programs write for no data."""
    with np.errstate(all="ignore"):
        values = np.asarray(values, float)
        absent = (values > 1e19) | (values < -1e19) | (values == -9999)
    return np.where(absent, np.nan, values) if absent.any() else values


def frame_index(choices: MapChoices, count: int) -> int:
    if choices.frame and choices.frame > count:
        raise InputError(f"has no frame {choices.frame}; choose one from 1 to {count}")
    return (choices.frame or count) - 1


def window(shape: Sequence[int], part: Fractions) -> tuple[slice, slice]:
    """The rows and columns, at least one of each, of a part of a picture."""
    left, right, bottom, top = part
    row, column = min(round((1 - top) * shape[0]), shape[0] - 1), min(round(left * shape[1]), shape[1] - 1)
    return (
        slice(row, max(round((1 - bottom) * shape[0]), row + 1)),
        slice(column, max(round(right * shape[1]), column + 1)),
    )


def fractions(shape: Sequence[int], rows: slice, columns: slice) -> Fractions:
    """The inverse of window."""
    left, right, top, bottom = (int(end) for end in (columns.start, columns.stop, rows.start, rows.stop))
    return left / shape[1], right / shape[1], 1 - bottom / shape[0], 1 - top / shape[0]


def check_pixels(count: int) -> None:
    if count > MOST_PIXELS:
        raise InputError(f"has {count:,} pixels, and the limit is {MOST_PIXELS:,}; scale it down or crop it")
