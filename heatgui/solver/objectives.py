"""What can be minimized, as functions of the temperature's amplitudes, with their gradients."""

from functools import lru_cache
from math import ceil, log, sqrt
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.solver.extremes import extreme
from heatgui.solver.goal import Goal
from heatgui.solver.modes import Shape, lowest, taper
from heatgui.solver.state import State


class Measure(NamedTuple):
    value: float
    smooth: float  # what the optimizer follows: the value, or for the peak a softened one
    gradient: Reals  # of the smooth value, in the amplitudes


def measure(objective: str, goal: Goal, amplitudes: Reals, softness: float = 0.0) -> Measure:
    """One of a design's objectives. `softness`, in K, is for the peak."""
    if objective == "peak":
        return _peak(goal, amplitudes, softness)
    value, gradient = {"target": mismatch, "mean": mean, "uniformity": deviation}[objective](goal, amplitudes)
    return Measure(value, value, gradient)


def exact_value(objective: str, goal: Goal, state: State) -> float:
    """As `measure`, with the peak found through the Green's function, which takes some milliseconds."""
    return extreme(state, goal, 1)[0] if objective == "peak" else measure(objective, goal, state.amplitudes).value


def mismatch(goal: Goal, amplitudes: Reals) -> tuple[float, Reals]:
    """The paper's J = ½ ∫ (u − ū)²."""
    wanted = lowest(goal.wanted, amplitudes.shape)
    gradient = goal.moments(amplitudes) - wanted
    return max(float(np.vdot(amplitudes, gradient - wanted)) + goal.wanted_square, 0.0) / 2, gradient


def mean(goal: Goal, amplitudes: Reals) -> tuple[float, Reals]:
    gradient = lowest(goal.inside, amplitudes.shape) / goal.area
    return float(np.vdot(amplitudes, gradient)), gradient


def deviation(goal: Goal, amplitudes: Reals) -> tuple[float, Reals]:
    """The standard deviation."""
    centred = amplitudes.copy()
    centred[0, 0] -= mean(goal, amplitudes)[0]
    moments = goal.moments(centred) / goal.area
    value = sqrt(max(float(np.vdot(centred, moments)), 0.0))
    return value, moments / (value or 1.0)


def _peak(goal: Goal, amplitudes: Reals, softness: float) -> Measure:
    """The maximum on a grid, and the log-sum-exp, which lies a few times the softness above it."""
    along_x, along_y, outside = _peak_grid(goal, amplitudes.shape)
    factors = taper(amplitudes.shape)
    u = along_y.T @ (amplitudes * factors) @ along_x + outside
    top = float(u.max())
    weights = np.exp(np.maximum((u - top) / softness, -40)) if softness else (u == top).astype(float)
    total = float(weights.sum())
    return Measure(top, top + softness * log(total), along_y @ weights @ along_x.T * (factors / total))


@lru_cache(maxsize=6)
def _peak_grid(goal: Goal, shape: Shape) -> tuple[Reals, Reals, Reals]:
    """The cosines on a grid over the region, edges included, and −∞ at the points that lie outside it."""
    x0, x1, y0, y1 = goal.bounds
    x, y = np.linspace(x0, x1, ceil(1.5 * shape[1])), np.linspace(y0, y1, ceil(1.5 * shape[0]))
    inside = goal.contains(x + 1j * y[:, None])
    outside = np.where(inside | ~inside.any(), 0.0, -np.inf)
    return goal.modes.cosines(0, x, shape[1]), goal.modes.cosines(1, y, shape[0]), outside
