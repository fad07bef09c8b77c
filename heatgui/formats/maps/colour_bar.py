"""A picture's colour bar: a narrow strip with sharp sides, whose colour changes along it and not across."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from heatgui.formats.maps import figure
from heatgui.formats.maps.figure import Window, contrast
from heatgui.formats.maps.palettes import Palette
from heatgui.geometry.arrays import Reals

_SMALLEST_PICTURE = 60  # pixels a side
_EDGE = 28  # a contrast that is a boundary rather than a gradient
_TICK = 5  # pixels: a tick mark or a line between bands is thinner
_SHORTEST = 1 / 7  # of the picture's height, for an upright bar
_SHORTEST_RUN = 1 / 20  # likewise, for a piece of its side
_VISIBLE = 0.6  # of a side; without a border line, it vanishes where the bar has the background's colour
_MOST_SIDES = 200  # a picture with more is a pattern of stripes
_SIDES_APART = 11  # at most so many other edges lie between a bar's two sides
_LEVEL_SIDES = 0.85  # of the longer side, along which the other runs too
_NARROWEST = 5  # pixels
_SLENDERNESS = 4  # the least length, in breadths
_BROADEST = 1 / 6  # of the picture's width
_EVEN_PERCENT = 85  # of a bar's pixels are within _UNEVENNESS of their row's colour
_UNEVENNESS = 9
_SIDE_TO_SIDE = 5  # the usual contrast between a bar's two sides, at most
_END = 4  # rows at each end, which may be its border line
_LEAST_ROWS = 21
_LEAST_RANGE = 100  # of one of R, G and B along a bar
_MARKS = 7  # places along a bar, whose colours are compared
_DISTINCT = 12  # the least contrast between those that are not neighbours


class _Side(NamedTuple):
    column: int
    top: int
    bottom: int


class _Bar(NamedTuple):
    size: float  # the length, with the breadth to settle a tie
    window: Window


def find(rgb: Reals, margin: Reals | None) -> Window | None:
    """Finds the longest upright or level bar. In a picture with a margin, it stands in that."""
    upright = _upright_bar(rgb, margin)
    level = _upright_bar(rgb.transpose(1, 0, 2), None if margin is None else margin.T)
    if level and (not upright or level.size > upright.size):
        return level.window[::-1]
    return upright.window if upright else None


def palette(rgb: Reals, bar: Window) -> Palette:
    """Reads the colours along a bar, from its bottom or left end."""
    strip = rgb[bar].astype(float)
    strip = strip[::-1] if strip.shape[0] > strip.shape[1] else strip.transpose(1, 0, 2)
    quarter = strip.shape[1] // 4
    return Palette(_without_ticks(np.median(strip[:, quarter : strip.shape[1] - quarter], axis=1)), "colour bar")


def _without_ticks(colours: Reals) -> Reals:
    """A median takes out tick marks and the lines between bands, and leaves a gradient as it is."""
    return ndimage.median_filter(colours, (_TICK, 1), mode="nearest")


def _upright_bar(rgb: Reals, margin: Reals | None) -> _Bar | None:
    if min(rgb.shape[:2]) < _SMALLEST_PICTURE:
        return None
    sides = list(_sides(rgb))
    if len(sides) > _MOST_SIDES:
        return None
    pairs = ((left, right) for i, left in enumerate(sides) for right in sides[i + 1 : i + 1 + _SIDES_APART])
    bars = filter(None, (_bar_between(left, right, rgb, margin) for left, right in pairs))
    return max(bars, key=lambda bar: bar.size, default=None)


def _sides(rgb: Reals) -> Iterator[_Side]:
    """Yields the long upright edges, from left to right."""
    height = len(rgb)
    is_edge = contrast(rgb[:, 2:], rgb[:, :-2]) > _EDGE
    is_edge = ndimage.minimum_filter1d(ndimage.maximum_filter1d(is_edge, _TICK, axis=0), _TICK, axis=0)
    for column in np.flatnonzero(is_edge.sum(0) > _SHORTEST * height):
        runs = np.flatnonzero(np.diff(is_edge[:, column], prepend=False, append=False)).reshape(-1, 2)
        runs = runs[np.diff(runs)[:, 0] > _SHORTEST_RUN * height]
        if len(runs) and np.diff(runs).sum() > max(_SHORTEST * height, _VISIBLE * (runs[-1, 1] - runs[0, 0])):
            yield _Side(int(column) + 1, runs[0, 0], runs[-1, 1])


def _bar_between(left: _Side, right: _Side, rgb: Reals, margin: Reals | None) -> _Bar | None:
    height, width = rgb.shape[:2]
    rows = slice(max(left.top, right.top), min(left.bottom, right.bottom))
    length = rows.stop - rows.start
    breadth = right.column - left.column
    are_level = length > _LEVEL_SIDES * max(left.bottom - left.top, right.bottom - right.top)
    is_slender = _NARROWEST <= breadth <= length / _SLENDERNESS and breadth < _BROADEST * width
    if not (are_level and is_slender and length > _SHORTEST * height):
        return None
    reach = figure.thickest_line(height)
    beside = [max(left.column - reach, 0), min(right.column + reach, width - 1)]
    stands_free = margin is None or margin[rows][:, beside].mean(0).min() > 0.5
    middle = rgb[rows, left.column + 1 + breadth // 4 : right.column - breadth // 4]
    if not (stands_free and _is_scale(middle)):
        return None
    top, bottom = figure.border_widths(middle, reach)
    window = slice(rows.start + top, rows.stop - bottom), slice(left.column, right.column + 1)
    return _Bar(length + breadth / 10, window)


def _is_scale(strip: Reals) -> bool:
    colours = np.median(strip, axis=1)
    along = _without_ticks(colours[_END:-_END])
    return _is_even_across(strip, colours) and _ranges_widely(along) and _never_returns(along)


def _is_even_across(strip: Reals, colours: Reals) -> bool:
    is_even = np.percentile(contrast(strip, colours[:, None]), _EVEN_PERCENT) < _UNEVENNESS
    return bool(is_even and np.median(contrast(strip[:, 0], strip[:, -1])) < _SIDE_TO_SIDE)


def _ranges_widely(colours: Reals) -> bool:
    return len(colours) >= _LEAST_ROWS and bool(np.ptp(colours, axis=0).max() > _LEAST_RANGE)


def _never_returns(colours: Reals) -> bool:
    """A scale never comes back to a colour, as a stripe in the data does."""
    marks = colours[np.linspace(0, len(colours) - 1, _MARKS).astype(int)]
    return bool(contrast(marks[:, None], marks)[np.triu_indices(_MARKS, 2)].min() > _DISTINCT)
