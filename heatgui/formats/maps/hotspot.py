"""HotSpot's grid files: each pixel's index and value, row by row from the top, with an empty line after each row."""

from math import isqrt

import numpy as np

from heatgui.formats.maps.matrix import Matrices
from heatgui.formats.tables import damage, unused
from heatgui.formats.tables.block import Block

_LEAST_SIDE = 16  # of a square grid without empty lines, whose side is a power of two


def grids(found: list[Block], columns: list[int]) -> Matrices | None:
    """Reads the blocks whose two columns are such a grid, as frames."""
    pairs = [block.part(columns=columns) for block in found]
    sides = [(block, side) for block in pairs if (side := row_length(block))]
    if not sides:
        return None
    for block, _ in sides:
        damage.refuse_cells(block, [1])
        damage.refuse_ragged(block)
    frames = [block.values[:, 1].reshape(-1, side) for block, side in sides]
    return Matrices(frames, notes=tuple(unused.around(block for block, _ in sides)))


def row_length(block: Block) -> int | None:
    """Gives the number of pixels in a row, if the block's two columns are such a grid."""
    count = len(block.values)
    side = int(block.gaps[0]) if len(block.gaps) else isqrt(count)
    is_parted = np.array_equal(block.gaps, np.arange(side, count, side)) and not count % side
    is_square = side * side == count and side >= _LEAST_SIDE and side.bit_count() == 1
    is_counted = np.array_equal(block.values[:, 0], np.arange(count))
    return side if side > 1 and is_counted and (is_parted or is_square) else None
