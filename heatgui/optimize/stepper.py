"""The steps of sqp. Each slides along the limits, and is put back within them before it is tried."""

from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.optimize.ceiling import Ceiling
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.evaluator import Evaluation, Evaluator
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.metric import Hessian, smoothing_length, sobolev
from heatgui.optimize.projection import projected
from heatgui.optimize.quadratic import best_step, cholesky
from heatgui.optimize.shape import Resampling, Shape, Unknowns, is_uneven

_NOISE = 2e-3  # of the objective: the most that backing off a limit is forgiven, and the least that resampling costs
_ROUNDING = 1e-7  # of the objective: a step that promises less is not tried
_MOST_TRIALS = 5  # of one direction
_MUST_RESAMPLE = 1.45  # times the unevenness at which resampling is first tried
_OVERREACH = 2.0  # times the reach: the length of step at which the damping aims
_FAR_TOO_LONG = 3  # times that length: such a step is solved for again, with more damping
_MOST_SOLVES = 3
_SHORTENING = (0.2, 0.5)  # a trial that failed is cut to its parabola's lowest point, but within these shares
_BLIND_SHORTENING = 0.4  # of a trial that could not be evaluated


class Progress(NamedTuple):
    gain: float  # as a share of the objective's scale
    distance: float  # the farthest that a point moved; 0 if there was no way on


class _Direction(NamedTuple):
    """The answer of the quadratic programme, the factor of its Hessian, and the known part of that."""

    step: Reals
    multipliers: Reals
    factor: Reals
    known: Reals


class _Trial(NamedTuple):
    gain: float  # as a share of the objective's scale; −∞ if the step could not be put back within the limits
    is_taken: bool = False
    is_resampled: bool = False


class Stepper:
    """It holds the shape that has been reached, `here`, and what has been learnt on the way."""

    def __init__(self, evaluate: Evaluator, constraints: Constraints, start: Linearized, cancelled: Cancelled) -> None:
        self._evaluate = evaluate
        self._constraints = constraints
        self._cancelled = cancelled
        self._ell = smoothing_length(evaluate.design)
        self.here = evaluate(start.shape)
        self.rows = start
        limit = evaluate.design.limits.max_temperature
        self.ceiling = Ceiling(limit, self.here) if evaluate.is_limited and limit is not None else None
        self._hessian = Hessian(sobolev(start.shape, self._ell))
        self._reach = constraints.longest_step / 2  # how far any point may move in the next step
        self._resampling_cost = _NOISE  # only a step that promises more is tried with it

    def go_on_from(self, here: Evaluation, sharper: float = 1.0) -> None:
        """Takes a new evaluation of the same shape, after the evaluator has got finer, or so many times sharper."""
        self.here = here
        self._reach = max(self._reach / sharper**0.75, self._constraints.longest_step / 20)
        self._hessian.damping = 0.0

    def gain(self, before: Evaluation, after: Evaluation) -> float:
        """How much better one shape is than another at the same limited temperature, as a share of the scale."""
        cooling = self.ceiling.worth_of_cooling(before, after) if self.ceiling else 0.0
        return (before.value - after.value + cooling) / after.scale

    def is_off_the_ceiling(self) -> bool:
        """Whether the shape is too warm, or cooler than it need be."""
        return self.ceiling is not None and not self.ceiling.is_met(self.here)

    def advance(self) -> Progress:
        if resampling := self._resampling(self.here.shape, leeway=_MUST_RESAMPLE):
            self._take_over(resampling)
        self._evaluate.fairness.set_prices(self.here.scale, self.here.shape.length)
        if not (progress := self._search_line()):
            self._hessian = Hessian(self._hessian.metric)
            self._reach = self._constraints.longest_step / 8
            progress = self._search_line()
        return progress or Progress(0.0, 0.0)

    def _resampling(self, shape: Unknowns, leeway: float = 1.0) -> Resampling | None:
        span = self._constraints.span
        return Resampling(shape, span) if isinstance(shape, Shape) and is_uneven(shape, span, leeway) else None

    def _take_over(self, resampling: Resampling) -> None:
        metric = sobolev(resampling.shape, self._ell)
        if projection := projected(self._constraints, resampling.shape, cholesky(metric), tries=8):
            self.rows = projection.rows
            self.here = self._evaluate(self.rows.shape)
            self._hessian.carry(resampling, metric)

    def _with_ceiling(self, rows: Linearized, evaluation: Evaluation) -> Linearized:
        return self.ceiling.added_to(rows, evaluation) if self.ceiling else rows

    def _direction(self, rows: Linearized) -> _Direction:
        hessian, gradient = self._hessian, self.here.gradient
        if not hessian.scale:
            hessian.scale = max(abs(np.linalg.solve(hessian.metric, gradient)).max() / self._reach, 1e-100)
        known = self._evaluate.fairness.hessian(self.here.shape)
        for _ in range(_MOST_SOLVES):
            factor = hessian.factor(known)
            step, multipliers = best_step(factor, gradient, rows.matrix, rows.slack)
            excess = abs(step).max() / (_OVERREACH * self._reach)
            hessian.damp(step, factor, excess)
            if excess < _FAR_TOO_LONG:
                break
        return _Direction(step, multipliers, factor, known)

    def _search_line(self) -> Progress | None:
        before = self.here
        rows = self._with_ceiling(self.rows, before)
        direction = self._direction(rows)
        if self.ceiling:
            self.ceiling.set_price(direction.multipliers[0])
        # A step also backs away from limits that it had crept up to, and is forgiven what that costs.
        backing = float(direction.multipliers @ np.maximum(-rows.slack, 0)) / before.scale
        forgiven = min(backing, _NOISE)
        slope = backing - float(before.gradient @ direction.step) / before.scale
        size = float(abs(direction.step).max())
        share = min(1.0, self._reach / size) if size else 0.0
        for _ in range(_MOST_TRIALS):
            promised = share * slope
            if self._cancelled() or not promised > _ROUNDING:
                break
            shortened = direction._replace(step=share * direction.step)
            trial = self._try(shortened, rows, share * forgiven, may_resample=promised > self._resampling_cost)
            kept = (trial.gain + share * forgiven) / promised
            if trial.is_taken:
                self._adjust_reach(share * size, kept)
                return Progress(self.gain(before, self.here), share * size)
            if trial.is_resampled:
                self._resampling_cost = max(self._resampling_cost, min(-trial.gain, 2 * promised))
            share *= float(np.clip(_lowest_point(kept), *_SHORTENING)) if trial.gain > -np.inf else _BLIND_SHORTENING
        return None

    def _adjust_reach(self, distance: float, kept: float) -> None:
        """The next step may go about as far as the last one should have, and somewhat farther."""
        best = distance * min(_lowest_point(kept), 2.0)
        fell_short = best > distance
        wanted = max(best, min(self._reach, 2 * best)) if fell_short else 1.4 * max(best, distance / 2)
        self._reach = min(wanted, self._constraints.longest_step)

    def _try(self, direction: _Direction, rows: Linearized, forgiven: float, may_resample: bool) -> _Trial:
        """Moves by the step, and learns from it, if that is a gain."""
        step, multipliers, factor, known = direction
        here = self.here
        shape = here.shape.moved(step)
        if resampling := may_resample and self._resampling(shape):
            shape = resampling.shape
            metric = sobolev(shape, self._ell)
            factor = cholesky(metric)
        if not (projection := projected(self._constraints, shape, factor)):
            return _Trial(-np.inf)
        there = self._evaluate(projection.rows.shape, None if resampling else here)
        overshoot = self.ceiling.extra_cost(here, there) if self.ceiling else 0.0
        gain = (here.value - there.value - overshoot) / here.scale
        if not gain > -forgiven:
            return _Trial(gain, is_resampled=bool(resampling))

        if self.ceiling:
            self.ceiling.learn(here.temperature + here.temperature_gradient @ step, there)
        gradient = _lagrangian_gradient(here, rows, multipliers)
        explained = step @ known @ step
        foretold = self._hessian.matrix @ step
        if resampling:
            step = resampling.steps(step)
            gradient, foretold = resampling.gradients(np.array([gradient, foretold]))
            self._hessian.carry(resampling, metric)
        change = _lagrangian_gradient(there, self._with_ceiling(projection.rows, there), multipliers) - gradient
        self._hessian.learn(step + projection.step, change, foretold, explained)
        self.here = there
        self.rows = projection.rows
        return _Trial(gain, is_taken=True)


def _lowest_point(kept: float) -> float:
    """The lowest point of the parabola along a step, in steps, if it kept this share of what its slope promised."""
    return 0.5 / max(1 - kept, 1e-9)


def _lagrangian_gradient(evaluation: Evaluation, rows: Linearized, multipliers: Reals) -> Reals:
    """Only the totals count in it, since the other rows hardly curve."""
    pulls = (multiplier * total.slopes for multiplier, total in zip(multipliers, rows.totals, strict=False))
    return evaluation.gradient - sum(pulls)
