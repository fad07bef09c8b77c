"""Whether the first row or column of a matrix's numbers holds labels or coordinates, and not values."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from heatgui.formats.maps import gridding
from heatgui.formats.maps.field import usable
from heatgui.formats.tables import headers, notation
from heatgui.formats.tables.block import Block
from heatgui.geometry.arrays import Reals

_ROW_NAMES = {"x", "y", "row", "index", "line", "zeile"}
_ROWS_COMPARED = 5  # those under the first, whose steps show how fast the values change
# How many times the step from the first row to the second must exceed the step that the values would take there:
_JUMP_FROM_COUNTS = 1.5  # when it runs 0, 1, 2, …
_JUMP_FROM_ZERO = 2  # when it begins at 0, as coordinates often do
_JUMP = 4
_LEAST_EVEN = 4  # fewer numbers are evenly spaced by chance too often


def find(block: Block, beside_words: bool) -> tuple[bool, bool]:
    """Tells whether the first row, and whether the first column, are labels."""
    values = block.values
    names = block.names
    if min(values.shape) < 3:
        return False, False
    has_open_corner = bool(np.isnan(values[0, 0]))
    both_run = is_monotonic(values[0, 1:]) and is_monotonic(values[1:, 0])
    header_has_x = coordinates_in(names[1:], block) is not None
    if has_open_corner and both_run and not header_has_x:
        are_labels = _names_axes(block.cell(0, 0)) or are_around(values)
        return are_labels, are_labels
    top = not header_has_x and (
        _are_labels(values[:, 1:], likely=both_run) or (beside_words and _are_labels(values, likely=True))
    )
    first_words = headers.words(names[0])
    is_named = bool(_ROW_NAMES & set(first_words)) and first_words != headers.words(names[-1])
    is_expected = is_named or (not names[0] and bool(names[1])) or (top and has_open_corner)
    columns = values[int(top) :].T
    return top, is_monotonic(columns[0]) if is_expected else _are_labels(columns, likely=top)


def are_around(values: Reals) -> bool:
    """Tells whether an empty corner has labels beside and below it. It may as well be a missing value on a slope."""
    top, left = values[0, 1:], values[1:, 0]
    if not (np.isnan(values[0, 0]) and is_monotonic(top) and is_monotonic(left)):
        return False
    are_counts = gridding.counts_pixels(np.sort(top)) and gridding.counts_pixels(np.sort(left))
    return are_counts or _stands_apart(values[:, 1:]) or _stands_apart(values[1:].T)


def with_corner(block: Block) -> Block:
    """Shifts a first row that has no cell above the row labels into its place."""
    values = block.values
    if min(values.shape) > 2 and np.isnan(values[0, -1]) and not np.isnan(values[1, -1]):
        shifted = np.vstack([np.roll(values[0], 1), values[1:]])
        if are_around(shifted) or (is_monotonic(values[1:, 0]) and _are_labels(shifted[:, 1:], likely=True)):
            return replace(block, values=shifted)
    return block


def coordinates_in(names: list[str], block: Block) -> Reals | None:
    """Reads coordinates from names such as "x=0.5" or "x = 10 mm"."""
    decimal = block.sheet.dialect.decimal if block.sheet else "."
    found = [notation.number(name.partition("=")[2].strip(), decimal) if "=" in name else None for name in names]
    return None if None in found or not found else np.array(found, float)


def is_monotonic(line: Reals) -> bool:
    """Tells whether the numbers rise or fall throughout. One of four or more may be missing."""
    line = usable(line)
    if len(line) > 3 and np.isnan(line).sum() == 1:
        line = line[~np.isnan(line)]
    steps = np.diff(line)
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def distance(a: Reals, b: Reals) -> float:
    """Gives the mean difference between two rows."""
    gaps = abs(usable(a) - usable(b))
    return float(np.nanmean(gaps)) if not np.isnan(gaps).all() else 0.0


def _names_axes(corner: str) -> bool:
    return bool(re.search(r"\\", corner) or _ROW_NAMES & set(headers.words(corner)))


def _are_labels(values: Reals, likely: bool) -> bool:
    """Tells whether the first row labels the columns. Labels on the other side make that likely."""
    first, second = values[:2]
    if not is_monotonic(first) or len(values) < 3 or len(first) < (2 if likely else 3):
        return False
    first = _completed(first)
    if gridding.counts_pixels(np.sort(first)):
        return _jumps(values, _JUMP_FROM_COUNTS) or not _runs_evenly(second)
    is_regular = likely or (len(first) >= _LEAST_EVEN and gridding.is_even(first))
    return is_regular and _jumps(values, _JUMP_FROM_ZERO if first[0] == 0 else _JUMP)


def _stands_apart(values: Reals) -> bool:
    """Tells whether the first row is no continuation of those under it."""
    first = _completed(values[0])
    if len(first) < 3 or not gridding.is_even(first):
        return _jumps(values, _JUMP_FROM_ZERO if first[0] == 0 else _JUMP)
    return _jumps(values, _JUMP_FROM_COUNTS) or (len(first) >= _LEAST_EVEN and not _runs_evenly(values[1]))


def _jumps(values: Reals, factor: float) -> bool:
    steps = [distance(a, b) for a, b in pairwise(values[1 : 1 + _ROWS_COMPARED])]
    expected = float(np.mean(steps))
    if len(steps) > 2 and steps[0] > steps[1] > steps[2] > 0:  # the flank of a peak grows steeper in proportion
        expected = steps[0] ** 2 / steps[1]
    return distance(values[0], values[1]) > factor * expected


def _runs_evenly(line: Reals) -> bool:
    return is_monotonic(line) and gridding.is_even(_completed(line))


def _completed(line: Reals) -> Reals:
    """Fills in a missing number as even spacing would have it, so that damaged labels are still known as labels."""
    known = np.flatnonzero(~np.isnan(line))
    if len(known) == len(line):
        return line
    step = (line[known[-1]] - line[known[0]]) / (known[-1] - known[0])
    return np.where(np.isnan(line), line[known[0]] + step * (np.arange(len(line)) - known[0]), line)
