"""What a step costs: the Sobolev metric, and a Hessian that starts from it and learns from the steps taken."""

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Reals
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.quadratic import cholesky
from heatgui.optimize.resampling import Resampling
from heatgui.optimize.shape import Shape

_MEMORY = 20  # pairs of a step and the change in the gradient


def smoothing_length(design: Design) -> float:
    """Far beyond the plate's size, more would change nothing but make the metric singular."""
    ell = design.optimizer.ell
    return 0.1 * detail_scale(design) if ell is None else min(ell, 100 * design.plate.box.size)


def sobolev(shape: Shape, ell: float) -> Reals:
    """The matrix of ∫ d² + ℓ² d′² ds for a step d: periodic on a loop, and with free ends at ports."""
    matrix = np.zeros((len(shape), len(shape)))
    for offset, count, own, length in zip(
        shape.offsets, shape.counts, shape.controls, shape.samples.lengths, strict=False
    ):
        span, first = length / count, offset + np.arange(count)
        second = offset + (np.arange(count) + 1) % len(own)
        for one, other in ((first, second), (second, first)):
            matrix[one, one] += span / 2 + ell**2 / span
            matrix[one, other] -= ell**2 / span
    return matrix


class Hessian:
    """Damped limited-memory BFGS, on `scale` times the metric. `matrix` is as of the last `factor()`."""

    def __init__(self, metric: Reals) -> None:
        self.metric = self.matrix = metric
        self.scale = self.damping = 0.0
        self._steps = self._changes = np.empty((0, len(metric)))

    def factor(self) -> Reals:
        """Cholesky's, of the Hessian plus `damping` times the metric."""
        self.matrix = self.scale * self.metric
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
            self.damping = max(self.damping + stiffness * (min(excess, 30) - 1), 0.0)

    def learn(self, step: Reals, change: Reals, expected: Reals) -> None:
        """`expected` is the change that the Hessian foretold. Powell's damping keeps it positive definite."""
        foretold, found = step @ expected, step @ change
        if not foretold > 0:
            return
        if found < 0.2 * foretold:
            share = 0.8 * foretold / (foretold - found)
            change, found = share * change + (1 - share) * expected, 0.2 * foretold
        size = np.sqrt(found)
        self._steps = np.vstack([self._steps[1 - _MEMORY :], step / size])
        self._changes = np.vstack([self._changes[1 - _MEMORY :], change / size])
        self.scale = float(np.clip(found / (step @ self.metric @ step), self.scale / 2, self.scale * 2))

    def carry(self, resampling: Resampling, metric: Reals) -> None:
        """To the resampled shape, with its metric."""
        steps, changes = resampling.steps(self._steps), resampling.forces(self._changes)
        kept = np.einsum("ij,ij->i", steps, changes) > 0.3
        self.metric, self._steps, self._changes = metric, steps[kept], changes[kept]
