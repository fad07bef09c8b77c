"""A sheet's blocks of numbers as matrices: which blocks are frames, and which numbers are only labels."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import units
from heatgui.formats.maps import gridding
from heatgui.formats.maps.field import usable
from heatgui.formats.maps.layout import is_monotonic
from heatgui.formats.maps.matrix import Matrices
from heatgui.formats.tables import blocks, cells, headers
from heatgui.formats.tables.blocks import Block
from heatgui.geometry.arrays import Reals

_SIDES = {"none": (False, False), "top": (True, False), "left": (False, True), "both": (True, True)}
_SAID = {"top": "row was", "left": "column was", "both": "row and column were"}


def from_blocks(found: list[Block], sides: str | None) -> Matrices:
    """Blocks of one shape are frames; others are pages of one matrix."""
    tallest = max(len(block.values) for block in found)
    found = [block for block in found if len(block.values) > 1 or tallest == 1]  # a lone row is a setting
    if len(found) > 1 and (tallest == 1 or len({block.values.shape for block in found}) > 1):
        found = [blocks.joined(found)]
    if len(found) == 1:
        found = _split_into_frames(found[0])
    parts = [_labelled(block, sides) for block in found]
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


def _labelled(block: Block, sides: str | None) -> Matrices:
    """One frame. `sides`, a key of _SIDES, overrides what the numbers suggest."""
    columns = _value_columns(block)
    after_words = columns[0] > 0
    corner = block.cell(0, 0) or block.names[0]
    typed = [*block.labels(columns[-1])[-1:], *block.labels(columns[0])]
    labels = [corner, *typed, *block.names[:2], *block.above[::-1]]
    row_names = [block.cell(row, 0) for row in range(len(block.values) if after_words else 0)]
    block = block.part(columns=columns)
    block = block if after_words or sides == "none" else _with_corner(block)
    top, left = _SIDES[sides] if sides else _sides(block, beside_words=after_words and bool(corner))
    body = block.part(slice(int(top), None))
    if not len(body.values):
        raise InputError("has nothing under its first row; choose no labels")
    body.refuse_words(list(range(block.width)))
    blocks.refuse_ragged(body)
    values = body.values[:, int(left) :]
    y = body.values[:, 0] if left else _coordinates_in(row_names[int(top) :], block)
    x = block.values[0, int(left) :] if top else _coordinates_in(block.names[int(left) :], block)
    x, y = (at if at is not None and is_monotonic(at) else None for at in (x, y))
    if re.match(r"\W*x\b.*\\.*\by\b", corner, re.IGNORECASE) and x is not None and y is not None:
        values, x, y = values.T, y, x
    # Rows that are merely counted run from the top down, as in a picture.
    counted = all(at is None or gridding.counts_pixels(at) for at in (x, y))
    if counted and not units.length_unit(corner):
        x = y = None
    sides = next(name for name, both in _SIDES.items() if both == (top, left))
    notes = [block.sheet.dialect.note] if block.sheet and block.sheet.dialect.note else []
    if top or left:
        notes.append(f"The first {_SAID[sides]} read as {'labels' if counted else 'coordinates'}.")
    return Matrices([values], x, y, labels, tuple(notes), sides=sides)


def _value_columns(block: Block) -> list[int]:
    """Without those at either side that are empty, or hold words or totals."""
    names = block.names
    numeric = [i for i in block.numeric() if not blocks.SUMMARY.fullmatch(names[i])]
    if not numeric:
        raise InputError("has no column of numbers; check its separators")
    # A border of NaN is part of the map, and numbers that are misspelt all the way down must not be passed over.
    first, last = block.cell(-1, 0), block.cell(-1, -1)
    from_the_start = cells.number(first, ".") is not None
    to_the_end = not names[-1] and (re.match(r"[-+]?\d+[.,]\d", last) or cells.number(last, ".") is not None)
    return list(range(0 if from_the_start else numeric[0], block.width if to_the_end else numeric[-1] + 1))


def _sides(block: Block, beside_words: bool) -> tuple[bool, bool]:
    """Whether the first row, and the first column, are labels."""
    values, names = block.values, block.names
    if min(values.shape) < 3:
        return False, False
    open_corner = bool(np.isnan(values[0, 0]))
    both = is_monotonic(values[0, 1:]) and is_monotonic(values[1:, 0])
    top = _coordinates_in(names[1:], block) is None and (
        _are_labels(values[:, 1:], open_corner and both, both) or (beside_words and _are_labels(values, False, True))
    )
    said = headers.words(names[0])
    named = bool({"x", "y", "row", "index", "line", "zeile"} & set(said)) and said != headers.words(names[-1])
    expected = named or (not names[0] and bool(names[1])) or (top and open_corner)
    return top, _are_labels(values[int(top) :].T, expected, top)


def _with_corner(block: Block) -> Block:
    """Shifts a first row that has no cell above the row labels into its place."""
    values = block.values
    if min(values.shape) > 2 and np.isnan(values[0, -1]) and not np.isnan(values[1, -1]):
        shifted = np.vstack([np.roll(values[0], 1), values[1:]])
        if is_monotonic(values[1:, 0]) and _are_labels(shifted[:, 1:], False, True):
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
    if not is_monotonic(first):
        return False
    if expected:
        return True
    if len(values) < 3 or len(first) < 3 - likely:
        return False
    inside = np.mean([_distance(a, b) for a, b in pairwise(values[1:6])])
    jump = _distance(first, second)
    if gridding.counts_pixels(np.sort(first)):
        return jump > 1.5 * inside or not (is_monotonic(second) and gridding.is_even(second))
    regular = likely or (gridding.is_even(first) and len(first) > 3)
    return regular and jump > (2 if first[0] == 0 else 4) * inside


def _distance(a: Reals, b: Reals) -> float:
    gaps = abs(usable(a) - usable(b))
    return float(np.nanmean(gaps)) if not np.isnan(gaps).all() else 0.0
