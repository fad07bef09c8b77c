"""What a step costs: the Sobolev metric, and a Hessian that starts from it and learns from the steps taken."""

from collections.abc import Callable

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Reals
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.shape import Shape

_MEMORY = 20  # pairs of a step and the change in the gradient


def smoothing_length(design: Design) -> float:
    ell = design.optimizer.ell
    return 0.1 * detail_scale(design) if ell is None else ell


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
    """Damped limited-memory BFGS on `scale` times the metric."""

    def __init__(self, metric: Reals) -> None:
        self.metric, self.scale = metric, 0.0
        self._steps = self._changes = np.empty((0, len(metric)))

    def matrix(self) -> Reals:
        base = self.scale * self.metric
        if not len(self._steps):
            return base
        pushed = self._steps @ base
        products = self._steps @ self._changes.T
        lower = np.tril(products, -1)
        middle = np.block([[pushed @ self._steps.T, lower], [lower.T, -np.diag(products.diagonal())]])
        both = np.vstack([pushed, self._changes])
        return base - both.T @ np.linalg.solve(middle, both)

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

    def forget(self) -> None:
        self._steps = self._changes = np.empty((0, len(self.metric)))

    def carry(self, metric: Reals, steps: Callable[[Reals], Reals], forces: Callable[[Reals], Reals]) -> None:
        """To other control points, given how steps and gradients carry over."""
        carried, changes = steps(self._steps), forces(self._changes)
        kept = np.einsum("ij,ij->i", carried, changes) > 0.3
        self.metric, self._steps, self._changes = metric, carried[kept], changes[kept]
