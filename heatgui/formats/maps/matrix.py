"""Matrices of values, with or without row and column labels, in one frame or many."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import units
from heatgui.formats.files import Progress
from heatgui.formats.maps import gridding
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field, Offers, frame_index, summarize, usable
from heatgui.formats.tables import blocks, cells, headers
from heatgui.formats.tables.blocks import Block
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

    def offers(self, choices: MapChoices) -> Offers:
        return Offers(
            "matrix",
            2 < self.frames[0].shape[1] <= 40 and not self.frame_axis,
            frames=len(self.frames),
            frame_axis=self.frame_axis,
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
                summary = summary._replace(
                    hottest=((x[column] - x[0]) / np.ptp(x), (y[row] - y[0]) / np.ptp(y))
                )
            values, extent = gridding.from_grid(x, y, values[::-1])
        elif found := next(filter(None, map(_PITCH.search, self.labels)), None):
            pitch = float(found[1].replace(",", "."))
            length_unit = units.length_unit(found[2].strip(" \t,;")) or units.length_unit(found.string)
            extent = Box(0, pitch * values.shape[1], 0, pitch * values.shape[0]) if pitch else None
        unit, quantity = meaning_of(self.labels)
        used: dict[str, object] = {"frame": index + 1} if len(self.frames) > 1 else {}
        return Field(
            values, summary, unit, quantity, extent, length_unit if extent else None, self.notes, used=used
        )


def meaning_of(labels: Sequence[str]) -> tuple[str | None, str | None]:
    """The unit and the quantity that lines of words name. A camera's settings count last."""
    labels = sorted(labels, key=lambda line: bool(re.search(r"(?i)refl|amb|atm|coolant|inlet|total", line)))
    parts = [part for line in labels for part in (line, *re.split(r"[\t;,]", line)[:6])]
    unit = next(
        (unit for part in parts if (unit := units.value_unit(part)) and not _is_a_total(unit, part)), None
    )
    if unit:
        return unit, headers.quantity(f"({unit})")
    return None, next((said for part in parts if "=" not in part and (said := headers.quantity(part))), None)


def _is_a_total(unit: str, label: str) -> bool:
    return unit in units.PER_PIXEL and bool(re.search(r"\d|total", label, re.IGNORECASE))


def from_blocks(found: list[Block]) -> Matrices:
    """Blocks of one shape are frames; others are pages of one matrix."""
    tallest = max(len(block.values) for block in found)
    found = [
        block
        for block in found
        if len(block.values) > 1 or tallest == 1 or block.header == found[-1].header != ()
    ]
    if len(found) > 1 and (tallest == 1 or len({block.values.shape for block in found}) > 1):
        found = [blocks.joined(found)]
    if len(found) == 1:
        found = _split_into_frames(found[0])
    parts = [_labelled(block) for block in found]
    last = parts[-1]
    frames = [part.frames[0] for part in parts if part.frames[0].shape == last.frames[0].shape]
    return replace(last, frames=frames, labels=[*last.labels, *found[0].above[::-1]])


def _split_into_frames(block: Block) -> list[Block]:
    """At empty lines, if they part equal pieces that are more like each other than a continuation would be."""
    edges = [0, *block.gaps, len(block.values)]
    heights = set(np.diff(edges))
    if len(edges) > 2 and len(heights) == 1 and (height := heights.pop()) > 1:
        first, last, following = (block.values[row] for row in (0, height - 1, height))
        inside = _distance(block.values[height - 2], last)
        if len(edges) > 4 or _distance(first, following) < _distance(last, following) > 1.5 * inside:
            return [block.part(slice(a, b)) for a, b in pairwise(edges)]
    return [block]


def _labelled(block: Block) -> Matrices:
    """Tells the labels from the values."""
    names = block.names
    if (x := _coordinates_in(names[1:], block)) is None:
        x = _coordinates_in(names, block)
    numeric = [i for i in block.numeric() if not blocks.SUMMARY.fullmatch(names[i])]
    if not numeric:
        raise InputError("has no column of numbers; check its separators")
    labels = [*block.header[-1][:2], *block.above[::-1]] if block.header else list(block.above[::-1])
    labels = [*block.labels(numeric[-1])[-1:], *labels]
    corner = block.cell(0, 0) or names[0]
    block = _with_corner(block.part(columns=list(range(numeric[0], numeric[-1] + 1))), numeric[0] == 0)
    values = block.values
    said = headers.words(block.names[0])
    named = bool({"x", "y", "row", "index", "line", "zeile"} & set(said)) and said != headers.words(
        block.names[-1]
    )
    open_corner = bool(np.isnan(values[0, 0]))
    top = left = False
    if min(values.shape) > 2:
        both = _is_monotonic(values[0, 1:]) and _is_monotonic(values[1:, 0])
        top = _are_labels(values[:, 1:], open_corner and both, both) and not (x is not None and len(x) > 2)
        headed = bool(block.header) and not block.names[0] and bool(block.names[1])
        left = _are_labels(values[int(top) :].T, named or headed or (top and open_corner), top)
        if numeric[0] and _is_monotonic(values[0]) and block.sheet and (corner or "").strip() and not top:
            top = _are_labels(values, False, True)
    block.part(slice(int(top), None)).refuse_words(list(range(block.width)))
    blocks.refuse_ragged(block.part(slice(int(top), None)))
    x = values[0, int(left) :] if top else x
    y = values[int(top) :, 0] if left else None
    values = values[int(top) :, int(left) :]
    notes = (block.sheet.dialect.note,) if block.sheet and block.sheet.dialect.note else ()
    if x is None or len(x) != values.shape[1] or not _is_monotonic(x):
        x = None
    if re.match(r"\W*x\b.*\\.*\by\b", corner, re.IGNORECASE) and x is not None and y is not None:
        values, x, y = values.T, y, x
    # Rows that are merely counted run from the top down, as in a picture.
    if y is not None and gridding.counts_pixels(y) and (x is None or gridding.counts_pixels(x)):
        if not units.length_unit(corner):
            x = y = None
    return Matrices([values], x, y, [corner, *labels], notes)


def _with_corner(block: Block, at_the_left: bool) -> Block:
    """Shifts a first row that has no cell above the row labels into its place."""
    values = block.values
    if at_the_left and min(values.shape) > 2 and np.isnan(values[0, -1]) and not np.isnan(values[1, -1]):
        shifted = np.vstack([np.roll(values[0], 1), values[1:]])
        if _is_monotonic(values[1:, 0]) and _are_labels(shifted[:, 1:], False, True):
            return replace(block, values=shifted)
    return block


def _coordinates_in(names: list[str], block: Block) -> Reals | None:
    """From names such as "x=0.5" or "x = 10 mm"."""
    decimal = block.sheet.dialect.decimal if block.sheet else "."
    found = [cells.number(name.partition("=")[2].strip(), decimal) if "=" in name else None for name in names]
    return None if None in found or not found else np.array(found, float)


def _are_labels(values: Reals, expected: bool, likely: bool) -> bool:
    """Whether the first row labels the columns. The corner may say so, or labels on the other side suggest it."""
    first, second = values[:2]
    if not _is_monotonic(first):
        return False
    if expected:
        return True
    if len(values) < 3 or len(first) < 3 - likely:
        return False
    inside = np.mean([_distance(a, b) for a, b in pairwise(values[1:6])])
    jump = _distance(first, second)
    if gridding.counts_pixels(np.sort(first)):
        return jump > 1.5 * inside or not (_is_monotonic(second) and gridding.is_even(second))
    return jump > (2 if first[0] == 0 else 4) * inside and (
        likely or (gridding.is_even(first) and len(first) > 3)
    )


def _is_monotonic(line: Reals) -> bool:
    steps = np.diff(usable(line))
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _distance(a: Reals, b: Reals) -> float:
    gaps = abs(usable(a) - usable(b))
    return float(np.nanmean(gaps)) if not np.isnan(gaps).all() else 0.0
