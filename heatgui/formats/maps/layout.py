"""Whether numbers are a matrix, or a table with a row for each point, where no names say so."""

from itertools import combinations

import numpy as np

from heatgui.formats.maps import gridding
from heatgui.formats.maps.field import usable
from heatgui.formats.tables import headers
from heatgui.formats.tables.blocks import Block
from heatgui.geometry.arrays import Reals

_LOOKED_AT = 4  # the first columns, among which a table has its coordinates


def is_table(block: Block) -> bool:
    if len(headers.axes(block.header)) > 1:
        return True
    values = usable(block.values[:, block.numeric()])
    rows, width = values.shape
    if not 3 <= width <= 40 or rows <= width or _has_labels_on_top(values):
        return False
    if grid_columns(values):
        return True
    some = values[np.isfinite(values[:, :_LOOKED_AT]).all(1), :_LOOKED_AT][:5000]
    least = 8 * width if width > _LOOKED_AT else 7 if any(block.names) else 4 * width - 2
    if len(some) < min(max(least, rows // 2), 2500) or 2 * len(np.unique(some[:, :3], axis=0)) < len(some):
        return False  # too few points to make a map, or the same ones again and again
    if _vary_together(some):
        return False
    if width <= _LOOKED_AT:
        return bool(np.ptp(some) > 0.2 * abs(some).min())
    # A matrix's neighbouring columns are of one size, and a table's are not.
    steps, spreads = abs(np.diff(some, axis=1)).mean(0), some.std(0)
    uneven = steps.max() > 5 * steps.min()
    uneven |= spreads.max() > 5 * spreads.min() and spreads[:2].min() > 0.1 * spreads.max()
    return bool(uneven and steps.max() > 0.25 * np.ptp(some))


def could_be_a_table(matrix: Reals) -> bool:
    rows, width = matrix.shape
    return 3 <= width <= _LOOKED_AT and rows > 2 * width


def grid_columns(values: Reals) -> tuple[int, int] | None:
    """The first two columns whose values pair up as the points of a grid."""
    values = values[np.isfinite(values[:, :_LOOKED_AT]).all(1), :_LOOKED_AT]
    if len(values) < 4:
        return None
    found = [gridding.levels(column) for column in values.T]
    for i, j in combinations(range(len(found)), 2):
        (xs, column), (ys, row) = found[i], found[j]
        size = len(xs) * len(ys)
        filled = size == len(values) or (size > 11 and 0.8 * size < len(values) < size)
        if min(len(xs), len(ys)) > 1 and filled and len(np.unique(row * len(xs) + column)) == len(values):
            return i, j
    return None


def _has_labels_on_top(values: Reals) -> bool:
    """An empty corner, with rising or falling numbers both beside it and below it."""
    return bool(np.isnan(values[0, 0])) and is_monotonic(values[0, 1:]) and is_monotonic(values[1:, 0])


def is_monotonic(line: Reals) -> bool:
    steps = np.diff(usable(line))
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _vary_together(values: Reals) -> bool:
    """As a matrix's columns do. The points of a straight line do too, but their values do so less exactly."""
    if not values.std(0).all() or values.min() < 0 < values.max():
        return False
    alike = np.corrcoef(values.T).diagonal(1)
    is_a_line = alike[0] > 1 - 1e-5 and alike[-1] < 1 - 1e-3
    return bool(alike.min() > 0.6 and not is_a_line)
