"""Whether numbers are a matrix, or a table with a row for each point, where no names say so."""

from itertools import combinations

import numpy as np

from heatgui.formats.maps import gridding, labels
from heatgui.formats.maps.field import usable
from heatgui.formats.tables import headers
from heatgui.formats.tables.block import Block
from heatgui.geometry.arrays import Reals

WIDEST_TABLE = 40  # columns, without names

_NARROW = 4  # columns: a table has its coordinates among the first so many
_SAMPLED = 5000  # rows
_ROWS_A_COLUMN = 4  # a narrow block with so many is a table unless it is like a matrix; a wide one needs twice as many
_LEAST_NAMED_ROWS = 7  # likewise, under a header of unknown names
_SPREAD = 0.2  # of the smallest value: numbers that vary less are all readings of one kind
_COORDINATES_SPREAD = 0.5  # of its largest value, over which a coordinate at least ranges
_UNLIKE = 3  # columns whose spreads differ by this factor hold different quantities
_VERY_UNLIKE = 5  # likewise among many columns, where some differ by chance
_NOT_FLAT = 0.1  # of the largest spread, which both coordinates reach
_LARGE_STEP = 0.25  # of the whole range, between neighbouring columns
_ALIKE = 0.6  # the correlation of neighbouring columns in a matrix
_STRAIGHT = 1 - 1e-5  # that of the coordinates of points on a line
_LOOSE = 1 - 1e-3  # that of their values is lower than this
_FULL_GRID = 0.8  # the share of its points that a grid with gaps has at least
_LEAST_GRID_WITH_GAPS = 12  # points; fewer pair up so by chance


def is_table(block: Block) -> bool:
    if len(headers.axes(block.header)) > 1:
        return True
    values = usable(block.values[:, block.numeric()])
    rows, width = values.shape
    if not 3 <= width <= WIDEST_TABLE or rows <= width:
        return False
    if grid_columns(values):
        return True
    if labels.are_around(values):
        return False
    sample = values[np.isfinite(values[:, :_NARROW]).all(1), :_NARROW][:_SAMPLED]
    if len(sample) <= min(rows, _SAMPLED) / 2 or _repeat_themselves(sample) or _vary_together(sample):
        return False
    if width > _NARROW:
        return len(sample) >= 2 * _ROWS_A_COLUMN * width and _are_of_unlike_sizes(sample)
    are_many = len(sample) >= (_LEAST_NAMED_ROWS if any(block.names) else _ROWS_A_COLUMN * width - 2)
    return bool(np.ptp(sample) > _SPREAD * abs(sample).min()) if are_many else _are_few_points(sample)


def could_be_a_table(matrix: Reals) -> bool:
    rows, width = matrix.shape
    return 3 <= width <= _NARROW and rows > width


def grid_columns(values: Reals) -> tuple[int, int] | None:
    """Finds the first two columns whose values pair up as the points of a grid."""
    values = values[np.isfinite(values[:, :_NARROW]).all(1), :_NARROW]
    if len(values) < 4:
        return None
    found = [gridding.levels(column) for column in values.T]
    for i, j in combinations(range(len(found)), 2):
        xs, column = found[i]
        ys, row = found[j]
        size = len(xs) * len(ys)
        is_full = size == len(values) or (size >= _LEAST_GRID_WITH_GAPS and _FULL_GRID * size < len(values) < size)
        if min(len(xs), len(ys)) > 1 and is_full and len(np.unique(row * len(xs) + column)) == len(values):
            return i, j
    return None


def _repeat_themselves(rows: Reals) -> bool:
    return 2 * len(np.unique(rows[:, :3], axis=0)) < len(rows)


def _vary_together(values: Reals) -> bool:
    """Tells whether the columns rise and fall together, as a matrix's do.

    The coordinates of a straight line do so too, but its values follow them less exactly.
    """
    if not values.std(0).all() or values.min() < 0 < values.max():
        return False
    alike = np.corrcoef(values.T).diagonal(1)
    is_a_line = alike[0] > _STRAIGHT and alike[-1] < _LOOSE
    return bool(alike.min() > _ALIKE and not is_a_line)


def _are_few_points(values: Reals) -> bool:
    """Tells whether two columns range widely as coordinates do, and the last is of another kind."""
    places = values[:, :2]
    are_places = len(np.unique(places, axis=0)) == len(places)
    range_widely = (np.ptp(places, axis=0) > _COORDINATES_SPREAD * abs(places).max(0)).all()
    spreads = places.std(0).max(), values[:, -1].std()
    lie_apart = values[:, -1].min() > places.max() or values[:, -1].max() < places.min()
    return bool(are_places and range_widely and (lie_apart or max(spreads) > _UNLIKE * min(spreads) > 0))


def _are_of_unlike_sizes(values: Reals) -> bool:
    """Tells a table's columns from a matrix's, whose neighbours are of one size."""
    steps = abs(np.diff(values, axis=1)).mean(0)
    spreads = values.std(0)
    steps_differ = steps.max() > _VERY_UNLIKE * steps.min()
    spreads_differ = spreads.max() > _VERY_UNLIKE * spreads.min() and spreads[:2].min() > _NOT_FLAT * spreads.max()
    return bool((steps_differ or spreads_differ) and steps.max() > _LARGE_STEP * np.ptp(values))
