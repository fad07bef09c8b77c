"""The temperatures of the cells, from the amplitudes of the plate's."""

from functools import lru_cache
from math import ceil, sqrt

import numpy as np

from heatgui.design import Cell
from heatgui.geometry.arrays import Reals
from heatgui.solver.plate.area_modes import footprints_of
from heatgui.solver.plate.conduction import Conduction
from heatgui.solver.plate.modes import Shape, lowest

_MODES_PER_CELL = 3  # half waves across the smallest cell
_HIGHEST_LEVEL = 128


class CellMeans:
    """`level` is the least level of modes that tells the cells apart."""

    def __init__(self, conduction: Conduction, cells: tuple[Cell, ...], is_built: bool) -> None:
        self._footprints = footprints_of(conduction.modes, conduction.plate.sheet, cells)
        self._free = conduction.free_face if is_built else conduction.free
        self._own = self._footprints.means(self._free) + np.array([cell.resistance * cell.power for cell in cells])
        self._beyond = lru_cache(maxsize=4)(self._beyond_the_modes)
        smallest = sqrt(self._footprints.sizes.min())
        self.level = min(8 * ceil(_MODES_PER_CELL * conduction.modes.box.size / smallest / 8), _HIGHEST_LEVEL)

    def temperatures(self, amplitudes: Reals) -> Reals:
        return self._footprints.means(amplitudes) + self._beyond(amplitudes.shape)

    def gradient(self, weights: Reals, shape: Shape) -> Reals:
        """The gradient of weights @ temperatures in the amplitudes."""
        return self._footprints.moments(weights, shape)

    def _beyond_the_modes(self, shape: Shape) -> Reals:
        """What each cell's resistance adds, and the source's higher modes, which no channel changes much."""
        return self._own - self._footprints.means(lowest(self._free, shape))


cell_means_of = lru_cache(maxsize=4)(CellMeans)
