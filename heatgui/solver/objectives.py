"""What can be minimized, as functions of the temperature's amplitudes, with their gradients."""

from functools import lru_cache
from math import ceil, log, sqrt
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.solver.plate.cells import CellMeans
from heatgui.solver.plate.modes import Shape, taper
from heatgui.solver.plate.region import Region


class Softened(NamedTuple):
    value: float
    smooth: float  # what an optimizer follows: the value, or for a maximum a softened one
    gradient: Reals  # of the smooth value


def mismatch(region: Region, amplitudes: Reals) -> tuple[float, Reals]:
    """The paper's J = ½ ∫ (u − ū)²."""
    wanted = region.wanted(amplitudes.shape)
    gradient = region.moments(amplitudes) - wanted
    return max(float(np.vdot(amplitudes, gradient - wanted)) + region.wanted_square, 0.0) / 2, gradient


def mean(region: Region, amplitudes: Reals) -> tuple[float, Reals]:
    gradient = region.inside(amplitudes.shape) / region.area
    return float(np.vdot(amplitudes, gradient)), gradient


def deviation(region: Region, amplitudes: Reals) -> tuple[float, Reals]:
    """The standard deviation."""
    centred = amplitudes.copy()
    centred[0, 0] -= mean(region, amplitudes)[0]
    moments = region.moments(centred) / region.area
    value = sqrt(max(float(np.vdot(centred, moments)), 0.0))
    return value, moments / (value or 1.0)


def peak(region: Region, amplitudes: Reals, softness: float) -> Softened:
    """The maximum on a grid. `softness` is in K."""
    along_x, along_y, outside = _peak_grid(region, amplitudes.shape)
    factors = taper(amplitudes.shape)
    top = _maximum(along_y.T @ (amplitudes * factors) @ along_x + outside, softness)
    return top._replace(gradient=along_y @ top.gradient @ along_x.T * factors)


def hottest_cell(cells: CellMeans, amplitudes: Reals, softness: float) -> Softened:
    top = _maximum(cells.temperatures(amplitudes), softness)
    return top._replace(gradient=cells.gradient(top.gradient, amplitudes.shape))


def cell_spread(cells: CellMeans, amplitudes: Reals, softness: float) -> Softened:
    temperatures = cells.temperatures(amplitudes)
    top = _maximum(temperatures, softness)
    bottom = _maximum(-temperatures, softness)
    gradient = cells.gradient(top.gradient - bottom.gradient, amplitudes.shape)
    return Softened(top.value + bottom.value, top.smooth + bottom.smooth, gradient)


def _maximum(values: Reals, softness: float) -> Softened:
    """The maximum, and the log-sum-exp, which lies a few times the softness above it."""
    top = float(values.max())
    weights = np.exp(np.maximum((values - top) / softness, -40)) if softness else (values == top).astype(float)
    total = float(weights.sum())
    return Softened(top, top + softness * log(total), weights / total)


@lru_cache(maxsize=6)
def _peak_grid(region: Region, shape: Shape) -> tuple[Reals, Reals, Reals]:
    """The cosines on a grid over the region, edges included, and −∞ at the points that lie outside it."""
    x0, x1, y0, y1 = region.bounds
    x = np.linspace(x0, x1, ceil(1.5 * shape[1]))
    y = np.linspace(y0, y1, ceil(1.5 * shape[0]))
    inside = region.contains(x + 1j * y[:, None])
    outside = np.where(inside | ~inside.any(), 0.0, -np.inf)
    return region.modes.cosines(0, x, shape[1]), region.modes.cosines(1, y, shape[0]), outside
