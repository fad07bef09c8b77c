"""A small price on what a person would not build, so that a wiggle, a kink or a step in width must earn its place."""

from itertools import combinations

import numpy as np

from heatgui.geometry.arrays import Indices, Reals, dot
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.metric import bending_matrix
from heatgui.optimize.shape import Plan, Shape, Unknowns

# The prices are shares of the objective's scale.
_BENDING = 0.1  # for a channel that bends all along at _FAIR_RADIUS
_FAIR_RADIUS = 0.04  # of the plate's size
_KINK = 0.02  # for a header that turns by a radian at a junction
_NARROW_FORK = 0.04  # for each square of the cosine by which a fork is narrower than _FAIR_FORK
_FAIR_FORK = np.cos(np.radians(75))
_STEP_IN_SIZE = 0.005  # for a header whose size changes by the factor e at a junction
_IN_LINE = np.cos(np.radians(160))  # two stretches that were drawn at a wider angle are one header


class Fairness:
    """The prices are set anew before each step, and are 0 until then."""

    def __init__(self, plan: Plan) -> None:
        self._radius = _FAIR_RADIUS * detail_scale(plan.design)
        self._pairs = _pairs_at_junctions(plan)
        headings = np.array([curve(curve.breaks[[0, -1]], 1) * [1, -1] for curve in plan.curves]).ravel()
        first, second = (headings / abs(headings))[self._pairs]
        self._is_header = dot(first, second) < _IN_LINE
        self._scale = 0.0
        self._stiffness = 0.0

    def set_prices(self, scale: float, length: float) -> None:
        self._scale = scale
        self._stiffness = _BENDING * scale * self._radius**2 / length

    def cost(self, shape: Unknowns) -> float:
        if not (self._scale and isinstance(shape, Shape)):
            return 0.0
        return self._stiffness * shape.bending + (self._scale * self._at_junctions(shape)[0] if self._pairs.size else 0)

    def gradient(self, shape: Unknowns) -> Reals:
        if not (self._scale and isinstance(shape, Shape)):
            return np.zeros(len(shape))
        gradient = self._stiffness * shape.bending_gradient
        return gradient + self._scale * self._at_junctions(shape)[1] if self._pairs.size else gradient

    def hessian(self, shape: Unknowns) -> Reals:
        """The part of the cost's Hessian that is steep in short wiggles, and that steps would be slow to learn."""
        return self._stiffness * bending_matrix(shape) if isinstance(shape, Shape) else np.zeros((len(shape),) * 2)

    def _at_junctions(self, shape: Shape) -> tuple[float, Reals]:
        """The price of all pairs of stretches that meet, and its gradient."""
        stretch, is_last = np.divmod(self._pairs, 2)
        t = shape.indexing.starts[stretch] + is_last * shape.indexing.counts[stretch].astype(float)
        velocity = shape(t, 1)
        headings = (1 - 2 * is_last) * velocity / abs(velocity)
        cosine = dot(*headings)
        narrowness = np.maximum(cosine - _FAIR_FORK, 0)
        growth = self._is_header * np.log(shape.sizes[stretch[0]] / shape.sizes[stretch[1]])
        price = 2 * _KINK * self._is_header * (1 + cosine) + _NARROW_FORK * narrowness**2 + _STEP_IN_SIZE * growth**2

        by_cosine = 2 * _KINK * self._is_header + 2 * _NARROW_FORK * narrowness
        by_velocity = by_cosine * (headings[::-1] - cosine * headings) * (1 - 2 * is_last) / abs(velocity)
        gradient = shape.gradient(t.ravel(), None, by_velocity.ravel())
        by_logarithms = np.bincount(stretch.ravel(), np.append(growth, -growth) * 2 * _STEP_IN_SIZE, len(shape.sizes))
        shape.plan.add_gradient_in_sizes(gradient, shape.sizes, by_logarithms / np.maximum(shape.sizes, 1e-300))
        return float(price.sum()), gradient


def _pairs_at_junctions(plan: Plan) -> Indices:
    """Two rows of ends that meet. The start of stretch i is end 2i, and its other end 2i + 1."""
    at_nodes = (np.flatnonzero(plan.nodes.ravel() == node) for node in np.flatnonzero(plan.degrees > 1))
    return np.array([pair for ends in at_nodes for pair in combinations(ends, 2)], int).reshape(-1, 2).T
