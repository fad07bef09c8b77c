"""The paper's Algorithm 1: Polak-Ribière or steepest descent on Sobolev gradients, with Brent's line search."""

from collections.abc import Generator

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.spatial import KDTree

from heatgui.geometry.arrays import Reals, as_columns
from heatgui.optimize.evaluator import Evaluation, Evaluator
from heatgui.optimize.iterate import Cancelled, Stop
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.metric import smoothing_length, sobolev
from heatgui.optimize.repair import fitted
from heatgui.optimize.resampling import Resampling
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Shape

DEFAULT_TOLERANCE = 1e-3
_LONGEST_STEP = 0.08  # of the plate's size: a gradient says little about places farther off
_SPAN = 0.03  # of the plate's size, between knots


def descent(evaluate: Evaluator, cancelled: Cancelled) -> Generator[Evaluation, None, Stop]:
    """Yields the start, then every shape that it moves to. Limits are ignored."""
    design, settings, scale = evaluate.design, evaluate.design.optimizer, detail_scale(evaluate.design)
    yield (here := evaluate.softened(fitted(design, _SPAN * scale), 0.005))
    distance, earlier = 0.02 * scale, None
    for _ in range(settings.max_iterations):
        if cancelled():
            return Stop.CANCELLED
        metric = sobolev(here.shape, smoothing_length(design))
        gradient = sobolev_gradient(here.shape, metric, here.gradient)
        direction = -gradient
        if earlier is not None and settings.method == "cg":
            old_gradient, old_direction = earlier
            beta = (gradient - old_gradient) @ here.gradient / (old_gradient @ metric @ old_gradient)
            if beta > 0 and (direction + beta * old_direction) @ here.gradient < 0:
                direction = direction + beta * old_direction
        if not direction.any():
            return Stop.CONVERGED
        line = _Line(evaluate, here, direction / abs(direction).max(), cancelled)
        distance, there = line.minimum(distance, settings.tol_step * design.plate.box.size, _LONGEST_STEP * scale)
        if there is here:
            return Stop.CANCELLED if cancelled() else Stop.CONTACT if line.blocked else Stop.SMALL_STEP

        gain = (here.value - there.value) / here.scale
        resampling = Resampling(there.shape, _SPAN * scale)
        if _admissible(resampling.shape):
            earlier, there = resampling.steps(np.array([gradient, direction])), evaluate(resampling.shape)
        else:
            earlier = None
        yield (here := there)
        if gain < (settings.tol_J or DEFAULT_TOLERANCE):
            if earlier is None or line.blocked or np.array_equal(direction, -gradient):
                return Stop.CONTACT if line.blocked else Stop.CONVERGED
            earlier = None  # a conjugate direction can stall far from the optimum: try the gradient first
    return Stop.ITERATIONS


def sobolev_gradient(shape: Shape, metric: Reals, gradient: Reals) -> Reals:
    """The solution of (1 − ℓ² ∂²/∂s²) g = the L2 gradient, among the steps that leave fixed ports in place."""
    t = [
        start + end
        for ports, start, count in zip(shape.ports, shape.starts, shape.counts, strict=False)
        if ports and ports.fixed
        for end in (0.0, count)
    ]
    held = np.array([shape.gradient(np.array([at]), 1j * shape(np.array([at]), 1)) for at in t]).reshape(-1, len(shape))
    system = np.block([[metric, held.T], [held, np.zeros((len(t), len(t)))]])
    return np.linalg.solve(system, np.append(gradient, np.zeros(len(t))))[: len(shape)]


def _admissible(shape: Shape) -> bool:
    """Inside the plate, and neither touching itself nor bent so sharply that it is about to."""
    at = shape.samples
    step = at.speed.max() / SAMPLES_PER_SPAN  # where two passes cross, their samples come nearer than this
    if shape.box.depths(at.z).min() < at.speed.min() / 100 or abs(at.curvature * at.speed).max() > 6:
        return False
    i, j = KDTree(as_columns(at.z)).query_pairs(0.75 * step, output_type="ndarray").T
    return bool((shape.apart(i, j) < 2 * step).all())


class _Line:
    """The objective along one direction. `blocked` tells whether contact cut the search short."""

    def __init__(self, evaluate: Evaluator, start: Evaluation, direction: Reals, cancelled: Cancelled) -> None:
        self._evaluate, self._start, self._direction, self._cancelled = evaluate, start, direction, cancelled
        self._values, self._best, self.blocked = {0.0: start.value}, (0.0, start), False

    def _value(self, distance: float) -> float:
        if distance not in self._values:
            shape = self._start.shape.moved(distance * self._direction)
            self._values[distance] = np.inf
            if _admissible(shape) and not self._cancelled():
                panels = self._start.panels
                there = self._evaluate(shape, None if self._evaluate.outgrown(shape, panels) else panels)
                self._values[distance] = there.value
                if there.value < self._best[1].value:
                    self._best = distance, there
        return self._values[distance]

    def minimum(self, guess: float, shortest: float, longest: float) -> tuple[float, Evaluation]:
        """Brackets the minimum, or the contact before it, and closes in. Gives the start if there is no gain."""
        low, middle, high = 0.0, min(guess, longest / 2), min(2 * guess, longest)
        while self._value(middle) >= self._start.value:
            middle, high = middle / 2.5, middle
            if middle < shortest:
                self.blocked = self._value(high) == np.inf
                return self._best
        while self._value(high) < self._value(middle) and high < longest:
            low, middle, high = middle, high, 2 * high
        self.blocked = self._value(high) == np.inf
        if not self.blocked and self._value(high) > self._value(middle):
            with np.errstate(invalid="ignore"):  # Brent's parabola may meet a contact's infinity
                minimize_scalar(self._value, (low, middle, high), method="brent", options={"xtol": 0.05, "maxiter": 8})
        return self._best
