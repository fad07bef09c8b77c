"""Sequential quadratic programming: steps that slide along the limits, each put back within them before it is tried."""

from collections import deque
from collections.abc import Generator

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Reals
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.evaluator import Evaluation, Evaluator
from heatgui.optimize.iterate import Cancelled, Stop
from heatgui.optimize.metric import Hessian, smoothing_length, sobolev
from heatgui.optimize.quadratic import best_step, cholesky
from heatgui.optimize.repair import projected, uneven

DEFAULT_TOLERANCE = 1e-4
_WINDOW = 6  # the gain that decides on stopping is the mean over so many steps
_CHECK_EVERY = 60  # steps between checks against the adaptive solver
_SOFTNESS = (0.02, 0.007, 0.0025, 0.001)  # of the peak, as shares of its rise, stage by stage


def sqp(
    design: Design, evaluate: Evaluator, constraints: Constraints, start: Linearized, cancelled: Cancelled
) -> Generator[Evaluation, None, Stop]:
    """Yields the start, then every shape that it moves to. All hold the limits."""
    settings = design.optimizer
    stages = _SOFTNESS if design.objective == "peak" else (0.0,)
    walk = _Walk(evaluate, constraints, start, smoothing_length(design))
    yield walk.here
    stop, steps = Stop.CONVERGED, 0
    for stage, softness in enumerate(stages, 1):
        if softness:
            walk.here = evaluate.softened(walk.here.shape, softness)
        tolerance = (settings.tol_J or DEFAULT_TOLERANCE) * (1 if stage == len(stages) else 3)
        gains: deque[float] = deque(maxlen=_WINDOW)
        while True:
            if cancelled():
                return Stop.CANCELLED
            if steps >= settings.max_iterations:
                return Stop.ITERATIONS
            steps += 1
            gain, distance = walk.advance(cancelled)
            gains.append(gain / walk.here.scale)
            yield walk.here
            still = distance < settings.tol_step * design.plate.box.size
            settled = still or (len(gains) == _WINDOW and sum(gains) < _WINDOW * tolerance)
            if (settled or steps % _CHECK_EVERY == 0) and evaluate.sharpened(walk.here):
                walk.evaluate_again()
            elif settled and not walk.escape(_WINDOW * tolerance):
                stop = Stop.SMALL_STEP if still and distance else Stop.CONVERGED
                break
            if settled:
                gains.clear()
    return stop


class _Walk:
    """The shape reached, `here`, and what has been learnt on the way."""

    def __init__(self, evaluate: Evaluator, constraints: Constraints, start: Linearized, ell: float) -> None:
        self._evaluate, self._constraints, self._rows, self._ell = evaluate, constraints, start, ell
        self.here = evaluate(start.shape)
        self._hessian = Hessian(sobolev(start.shape, ell))
        self._reach = constraints.longest_step / 2

    def evaluate_again(self) -> None:
        self.here = self._evaluate(self._rows.shape)

    def advance(self, cancelled: Cancelled) -> tuple[float, float]:
        """Takes one step. Gives its gain and its length, which is 0 if there was no way on."""
        self._tidy()
        for _ in range(2):
            if taken := self._try_step(cancelled):
                return taken
            self._hessian.forget()
            self._hessian.scale, self._reach = 0.0, self._constraints.longest_step / 8
        return 0.0, 0.0

    def _try_step(self, cancelled: Cancelled) -> tuple[float, float] | None:
        here, rows = self.here, self._rows
        matrix, factor = self._model()
        full, multipliers = best_step(factor, here.gradient, rows.matrix, rows.slack)
        if (size := float(abs(full).max())) == 0:
            return None
        # A step also backs away from limits that it had crept up to, and is forgiven what that costs.
        forgiven = float(multipliers @ np.maximum(-rows.slack, 0))
        share = min(1.0, self._reach / size)
        for attempt in range(6):
            if cancelled():
                break
            if reached := projected(self._constraints, here.shape.moved(share * full), factor):
                there = self._evaluate(reached.shape, here.panels)
                gain = here.value - there.value + share * forgiven
                if gain > 0:
                    self._learn(there, reached, multipliers, matrix)
                    self.here, self._rows = there, reached
                    wanted = 1.5 * share * size if attempt else max(self._reach, 2 * share * size)
                    self._reach = min(wanted, self._constraints.longest_step)
                    return gain, share * size
            share *= 0.4
        return None

    def _model(self) -> tuple[Reals, Reals]:
        """The Hessian and its factor."""
        hessian = self._hessian
        if not hessian.scale:
            steepest = abs(np.linalg.solve(hessian.metric, self.here.gradient)).max()
            hessian.scale = max(steepest / self._reach, 1e-100)
        try:
            return (matrix := hessian.matrix()), cholesky(matrix)
        except np.linalg.LinAlgError:
            hessian.forget()
            return (matrix := hessian.matrix()), cholesky(matrix)

    def _learn(self, there: Evaluation, reached: Linearized, multipliers: Reals, matrix: Reals) -> None:
        """From the change in the Lagrangian's gradient, of which the totals' rows are the curved part."""
        change = there.gradient - self.here.gradient
        for force, before, after in zip(multipliers, self._rows.rows, reached.rows, strict=False):
            if before.key in ("max_length", "max_pressure_drop"):
                change -= force * (after.slopes[0] - before.slopes[0])
        step = self.here.shape.step_to(there.shape)
        self._hessian.learn(step, change, matrix @ step)

    def _tidy(self) -> None:
        """Resamples the shape or lays its panels anew, when they have drifted."""
        shape, constraints = self.here.shape, self._constraints
        if uneven(shape, constraints.span):
            knots = shape.even_knots(constraints.span)
            even = shape.resampled(knots)
            metric = sobolev(even, self._ell)
            if rows := projected(constraints, even, cholesky(metric), tries=8):
                self._hessian.carry(lambda values: shape.carried(values, knots), metric)
                self._rows = rows
        if self._rows.shape is not shape or self._evaluate.outgrown(shape, self.here.panels):
            self.evaluate_again()

    def escape(self, least_gain: float) -> bool:
        """Tries a few waves, since on a symmetric design the gradient vanishes where bending would still pay."""
        here, factor = self.here, cholesky(self._hessian.metric)
        along = np.linspace(0, np.pi, len(here.shape))
        for waves in (2, 3, 4, 6, 9):
            step = self._constraints.longest_step / 2 * np.sin(waves * along) * np.sqrt(abs(np.sin(along)))
            if reached := projected(self._constraints, here.shape.moved(step), factor, tries=2):
                there = self._evaluate(reached.shape, here.panels)
                if there.value < here.value - least_gain * here.scale / _WINDOW:
                    self.here, self._rows = there, reached
                    self._hessian.forget()
                    self._hessian.scale, self._reach = 0.0, self._constraints.longest_step
                    return True
        return False
