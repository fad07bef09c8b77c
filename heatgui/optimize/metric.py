"""What a step costs: the Sobolev metric, and a Hessian that starts from it and learns from the steps taken."""

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Indices, Reals, dot
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.quadratic import cholesky
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Resampling, Shape, Unknowns
from heatgui.optimize.shape.ends import OWN_SHARES, REFLECTED_SHARES

_SECOND_DIFFERENCE = np.array([1.0, -2.0, 1.0])
_LEAST_CURVATURE = 0.2  # of what was foretold: Powell's choice
_STILL_TRUE = 0.3  # of a pair's curvature: one that keeps less in a resampling is dropped
_MOST_SHORTENING = 30  # of a step, by one change of the damping
_MEMORY = 20  # pairs of a step and the change in the gradient


def smoothing_length(design: Design) -> float:
    """Far beyond the plate's size, more would change nothing but make the metric singular."""
    ell = design.optimizer.ell
    return 0.1 * detail_scale(design) if ell is None else min(ell, 100 * design.plate.box.size)


def sobolev(shape: Unknowns, ell: float) -> Reals:
    """The matrix of ∫ d² + ℓ² d′² ds, for the move d along the normal that a step makes.

    A junction's move also counts as one along its stretches, and a change of size as a move of a whole stretch.
    """
    plan = shape.plan
    if not isinstance(shape, Shape):
        return np.eye(len(shape)) * (shape.length / len(plan.curves))
    indexing, lengths = shape.indexing, shape.samples.lengths
    spans = (lengths / indexing.counts)[indexing.stretch_of_span]
    first, second = indexing.handle_of_control[indexing.windows[:, 2:4]].T
    entries = indexing.handle_entries
    slopes = dot(shape.normals[:, None], shape.handle_moves)
    shares = np.bincount(np.append(first, second), np.tile(spans, 2) / 2)
    matrix = _sum_of_squares(entries, slopes, shares, len(shape))
    differences = np.hstack([entries[first], entries[second]]), np.hstack([slopes[first], -slopes[second]])
    matrix += _sum_of_squares(*differences, ell**2 / spans, len(shape))
    # What counts at a sliding port is the move of the control point there, or the port would run ahead of the channel.
    factors = (OWN_SHARES + REFLECTED_SHARES)[0]
    for port, *next_two in indexing.entry_of_handle[indexing.end_handles[plan.slides[indexing.end_nodes]]]:
        for rows in (matrix, matrix.T):
            rows[next_two] += factors[1:, None] * rows[port]
            rows[port] *= factors[0]

    around = np.bincount(plan.nodes.ravel(), (lengths / 3 + ell**2 / np.maximum(lengths, ell)).repeat(2))
    others = np.arange(indexing.first_junction_entry, len(shape))
    matrix[others, others] += np.append(around[plan.is_junction].repeat(2) / 2, [lengths.mean()] * len(plan.sized))
    return matrix


def bending_matrix(shape: Shape) -> Reals:
    """The matrix of ∫ d″² ds, which is most of how a step changes ∫ κ² ds to second order."""
    indexing = shape.indexing
    spans = shape.samples.speed.reshape(-1, SAMPLES_PER_SPAN).mean(1)
    handles = indexing.handle_of_control[indexing.windows[:, 1:4]]
    slopes = indexing.has_entry[handles] * _SECOND_DIFFERENCE
    return _sum_of_squares(indexing.entry_of_handle[handles], slopes, spans**-3.0, len(shape))


def _sum_of_squares(entries: Indices, slopes: Reals, weights: Reals, size: int) -> Reals:
    """The matrix of Σ weight × (slopes · step[entries])²."""
    flat = entries[:, :, None] * size + entries[:, None, :]
    products = weights[:, None, None] * slopes[:, :, None] * slopes[:, None, :]
    return np.bincount(flat.ravel(), products.ravel(), size * size).reshape(size, size)


class Hessian:
    """Damped limited-memory BFGS, on `scale` times the metric. `matrix` is as of the last `factor()`."""

    def __init__(self, metric: Reals) -> None:
        self.metric = self.matrix = metric
        self.scale = 0.0
        self.damping = 0.0
        self._steps = self._changes = np.empty((0, len(metric)))

    def factor(self, known: Reals) -> Reals:
        """The Cholesky factor of the Hessian plus `damping` times the metric. A part of the Hessian is `known`."""
        self.matrix = self.scale * self.metric + known
        try:
            if count := len(self._steps):
                both = np.concatenate([self._steps @ self.matrix, self._changes])
                products = self._steps @ both.T
                middle = np.zeros((2 * count, 2 * count))
                middle[:count] = np.tril(products, count - 1)
                middle[:count, :count], middle[count:, :count] = products[:, :count], middle[:count, count:].T
                np.fill_diagonal(middle[count:, count:], -products[:, count:].diagonal())
                self.matrix -= both.T @ np.linalg.solve(middle, both)
            return cholesky(self.matrix + self.damping * self.metric)
        except np.linalg.LinAlgError:  # rounding has spoilt what was learnt
            self._steps = self._changes = self._steps[:0]
            self.matrix = self.scale * self.metric
            return cholesky(self.matrix)

    def damp(self, step: Reals, factor: Reals, excess: float) -> None:
        """Sets Levenberg's damping to what would have shortened this step by the factor `excess`."""
        if (size := step @ self.metric @ step) > 0:
            stiffness = np.square(factor @ step).sum() / size
            self.damping = max(self.damping + stiffness * (min(excess, _MOST_SHORTENING) - 1), 0.0)

    def learn(self, step: Reals, change: Reals, expected: Reals, explained: float) -> None:
        """The Hessian foretold the change `expected`, and its known part the curvature `explained`.

        Powell's damping keeps the Hessian positive definite.
        """
        foretold = step @ expected
        found = step @ change
        if not foretold > 0:
            return
        if found < _LEAST_CURVATURE * foretold:
            share = (1 - _LEAST_CURVATURE) * foretold / (foretold - found)
            change = share * change + (1 - share) * expected
            found = _LEAST_CURVATURE * foretold
        size = np.sqrt(found)
        self._steps = np.vstack([self._steps[1 - _MEMORY :], step / size])
        self._changes = np.vstack([self._changes[1 - _MEMORY :], change / size])
        self.scale = float(np.clip((found - explained) / (step @ self.metric @ step), self.scale / 2, self.scale * 2))

    def carry(self, resampling: Resampling, metric: Reals) -> None:
        """Carries what was learnt over to a resampled shape, which has this metric."""
        steps, changes = resampling.steps(self._steps), resampling.gradients(self._changes)
        kept = np.einsum("ij,ij->i", steps, changes) > _STILL_TRUE
        self.metric = metric
        self._steps, self._changes = steps[kept], changes[kept]
