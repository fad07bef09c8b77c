"""Sequential quadratic programming: steps that slide along the limits, each put back within them before it is tried."""

from collections import deque
from collections.abc import Callable, Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Reals
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.evaluator import Evaluation, Evaluator
from heatgui.optimize.iterate import Cancelled, Stop
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.metric import Hessian, smoothing_length, sobolev
from heatgui.optimize.quadratic import best_step, cholesky
from heatgui.optimize.repair import projected, uneven
from heatgui.optimize.shape import Shape

DEFAULT_TOLERANCE = 1e-4
_WINDOW = 6  # the gain that decides on stopping is the mean over so many steps
_STAGE_TOLERANCE = 5e-4
_CHECK_EVERY = 40  # steps between checks against the adaptive solver
# A channel that bends all along at a radius of _FAIR_RADIUS of the plate's size pays this share of the objective.
# That costs about 0.2 % of J, and irons out wiggles that gain next to nothing.
_FAIRNESS, _FAIR_RADIUS = 0.1, 0.04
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
        tolerance, most = settings.tol_J or DEFAULT_TOLERANCE, settings.max_iterations
        if stage < len(stages):
            tolerance, most = max(tolerance, _STAGE_TOLERANCE), most * stage // len(stages)
        stop, gains = Stop.ITERATIONS, deque([np.inf], maxlen=_WINDOW)
        while steps < most:
            if cancelled():
                return Stop.CANCELLED
            steps += 1
            gain, distance = walk.advance(cancelled)
            gains.append(gain / walk.here.scale)
            yield walk.here
            still = distance < settings.tol_step * design.plate.box.size
            settled = (still or sum(gains) < _WINDOW * tolerance) and not cancelled()
            if (settled or steps % _CHECK_EVERY == 0) and evaluate.sharpened(walk.here):
                walk.evaluate_again()
            elif settled and not (stage == 1 and walk.escape(tolerance)):
                stop = Stop.SMALL_STEP if still and distance else Stop.CONVERGED
                break
            if settled:
                gains.append(np.inf)
    return stop


class _Walk:
    """The shape reached, `here`, and what has been learnt on the way."""

    def __init__(self, evaluate: Evaluator, constraints: Constraints, start: Linearized, ell: float) -> None:
        self._evaluate, self._constraints, self._rows, self._ell = evaluate, constraints, start, ell
        self.here = evaluate(start.shape)
        self._hessian, self._damping = Hessian(sobolev(start.shape, ell)), 0.0
        self._reach, self._fair_radius = (
            constraints.longest_step / 2,
            _FAIR_RADIUS * detail_scale(evaluate.design),
        )

    def evaluate_again(self) -> None:
        self.here = self._evaluate(self._rows.shape)

    def advance(self, cancelled: Cancelled) -> tuple[float, float]:
        """Takes one step. Gives its gain and its length, which is 0 if there was no way on."""
        self._tidy()
        self._evaluate.stiffness = _FAIRNESS * self.here.scale * self._fair_radius**2 / self.here.shape.length
        for _ in range(2):
            if taken := self._try_step(cancelled):
                return taken
            self._hessian.forget()
            self._hessian.scale, self._reach = 0.0, self._constraints.longest_step / 8
        return 0.0, 0.0

    def _try_step(self, cancelled: Cancelled) -> tuple[float, float] | None:
        here, rows = self.here, self._rows
        for _ in range(3):
            matrix, factor = self._model()
            full, multipliers = best_step(factor, here.gradient, rows.matrix, rows.slack)
            if (size := float(abs(full).max())) == 0:
                return None
            # Levenberg's damping keeps the next step within a few times the reach.
            stiffness = np.square(factor @ full).sum() / (full @ self._hessian.metric @ full)
            self._damping = max(self._damping + stiffness * (min(size / (2.5 * self._reach), 30) - 1), 0.0)
            if size < 8 * self._reach:
                break
        # A step also backs away from limits that it had crept up to, and is forgiven what that costs.
        forgiven = float(multipliers @ np.maximum(-rows.slack, 0))
        share = min(1.0, self._reach / size)
        for attempt in range(6):
            if cancelled():
                break
            moved = here.shape.moved(share * full)
            frame = self._frame(moved, resample=attempt < 2, factor=factor)
            if reached := projected(self._constraints, frame.shape, frame.factor):
                kept = frame.shape is moved and not self._evaluate.outgrown(reached.shape, here.panels)
                there = self._evaluate(reached.shape, here.panels if kept else None)
                if (gain := here.value - there.value) + share * forgiven > 0:
                    step = frame.carried(share * full) + frame.shape.step_to(reached.shape)
                    old, expected = frame.forces(
                        np.array([_lagrangian(here, rows, multipliers), share * matrix @ full])
                    )
                    self._move(frame, reached, there)
                    self._hessian.learn(step, _lagrangian(there, reached, multipliers) - old, expected)
                    wanted = 1.5 * share * size if attempt else max(self._reach, 2 * share * size)
                    self._reach = min(wanted, self._constraints.longest_step)
                    return gain, share * size
            share *= 0.4
        return None

    def _frame(self, shape: Shape, resample: bool, factor: Reals) -> "_Frame":
        if not (resample and uneven(shape, self._constraints.span)):
            return _Frame(shape, None, factor, lambda values: values, lambda values: values)
        knots = shape.even_knots(self._constraints.span)
        even, carried = shape.resampled(knots), partial(shape.carried, knots=knots)
        metric = sobolev(even, self._ell)
        shares = shape.widths
        return _Frame(
            even, metric, cholesky(metric), carried, lambda values: carried(values / shares) * even.widths
        )

    def _move(self, frame: "_Frame", rows: Linearized, there: Evaluation) -> None:
        self.here, self._rows = there, rows
        if frame.metric is not None:
            self._hessian.carry(frame.metric, frame.carried, frame.forces)

    def _model(self) -> tuple[Reals, Reals]:
        """The Hessian, and the factor of it with damping."""
        hessian = self._hessian
        if not hessian.scale:
            steepest = abs(np.linalg.solve(hessian.metric, self.here.gradient)).max()
            hessian.scale, self._damping = max(steepest / self._reach, 1e-100), 0.0
        try:
            return (matrix := hessian.matrix()), cholesky(matrix + self._damping * hessian.metric)
        except np.linalg.LinAlgError:
            hessian.forget()
            return self._model()

    def _tidy(self) -> None:
        """Resamples a shape that the last step had to leave uneven."""
        if uneven(self.here.shape, self._constraints.span, leeway=1.1):
            frame = self._frame(self.here.shape, resample=True, factor=np.empty(0))
            if rows := projected(self._constraints, frame.shape, frame.factor, tries=8):
                self._move(frame, rows, self._evaluate(rows.shape))

    def escape(self, least_gain: float) -> bool:
        """Tries a few waves, since on a symmetric design the gradient vanishes where bending would still pay."""
        here, factor = self.here, cholesky(self._hessian.metric)
        along = np.linspace(0, np.pi, len(here.shape))
        for waves in (2, 3, 4, 6, 9):
            step = self._constraints.longest_step / 2 * np.sin(waves * along) * np.sqrt(abs(np.sin(along)))
            if reached := projected(self._constraints, here.shape.moved(step), factor, tries=2):
                there = self._evaluate(reached.shape, here.panels)
                if there.value < here.value - least_gain * here.scale:
                    self.here, self._rows = there, reached
                    self._hessian.forget()
                    self._hessian.scale, self._reach = 0.0, self._constraints.longest_step
                    return True
        return False


class _Frame(NamedTuple):
    """A shape, perhaps resampled, and how steps and gradients carry over to it."""

    shape: Shape
    metric: Reals | None
    factor: Reals
    carried: Callable[[Reals], Reals]
    forces: Callable[[Reals], Reals]


def _lagrangian(evaluation: Evaluation, rows: Linearized, multipliers: Reals) -> Reals:
    """Its gradient, with the rows of the length and the pressure drops alone: the others hardly curve."""
    totals = [part.slopes[0] for part in rows.rows if part.key in ("max_length", "max_pressure_drop")]
    return evaluation.gradient - multipliers[: len(totals)] @ np.array(totals)
