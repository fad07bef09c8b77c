"""The hottest and the coldest place: found roughly in the series, then closely through the Green's function."""

import numpy as np

from heatgui.geometry.arrays import Points, Reals, subdivide
from heatgui.solver.goal import Goal
from heatgui.solver.legendre import ORDER, lagrange
from heatgui.solver.modes import lowest, taper
from heatgui.solver.state import State

_SEEDS = 4  # so many local maxima are followed, in case they are nearly level
_ON_PANEL = lagrange(np.linspace(-1, 1, 25)).T
_STENCIL = (np.linspace(-1, 1, 5) + 1j * np.linspace(-1, 1, 5)[:, None]).ravel()


def extreme(state: State, region: Goal, sign: int) -> tuple[float, complex]:
    """The greatest (sign 1) or least (sign −1) temperature in the region, and its place."""
    plate, (x0, x1, y0, y1) = state.conduction, region.bounds
    amplitudes = plate.free.copy()
    shape = state.amplitudes.shape
    lowest(amplitudes, shape)[...] += (state.amplitudes - state.free) * taper(shape)
    rows, columns = plate.modes.shape(max(state.level, 96))
    x, y = np.linspace(x0, x1, columns), np.linspace(y0, y1, rows)
    grid = x + 1j * y[:, None]
    u = sign * plate.modes.on_grid(amplitudes, x, y)
    if region.rings:
        u[~region.contains(grid)] = -np.inf

    seeds = [grid.ravel()[_local_maxima(u)], _best_on_channels(state, region, sign)]
    for ring in region.rings:
        outline = subdivide(ring, np.full(len(ring) - 1, 1 + 400 // len(ring)))
        seeds.append(outline[[(sign * state.at(outline)).argmax()]])
    places, stencil = np.concatenate(seeds), _STENCIL.real * (x[1] - x0) + 1j * _STENCIL.imag * (y[1] - y0)
    for reach, kept in ((1.5, 2), (0.6, 1), (0.2, 1), (0.06, 1)):
        trials = region.bounds.clip(places[:, None] + reach * stencil)
        values = sign * state.at(trials.ravel()).reshape(trials.shape)
        if region.rings:
            values[~region.contains(trials)] = -np.inf
        best = np.argsort(-values.max(1))[:kept]
        places = trials[best, values[best].argmax(1)]
    return sign * float(values.max()), complex(places[0])


def _local_maxima(u: Reals) -> Reals:
    """The flat indices of the highest ones."""
    around = np.pad(u, 1, constant_values=-np.inf)
    around = np.maximum(np.maximum(around[:-2], around[2:]), around[1:-1])
    around = np.maximum(np.maximum(around[:, :-2], around[:, 2:]), around[:, 1:-1])
    found = np.flatnonzero((u >= around) & (u > -np.inf))
    return found[np.argsort(-u.ravel()[found])[:_SEEDS]]


def _best_on_channels(state: State, region: Goal, sign: int) -> Points:
    """The series rounds off the ridge along a channel, where an extreme may well lie."""
    along = (state.system.panels.z, sign * state.on_channels)
    z, u = ((values.reshape(-1, ORDER) @ _ON_PANEL).ravel() for values in along)
    if region.rings:
        z, u = z[inside := region.contains(z)], u[inside]
    return z[[u.argmax()]] if len(z) else z
