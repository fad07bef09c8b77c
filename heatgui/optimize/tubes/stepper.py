"""The steps of sequential quadratic programming, for tubes with a fixed number of corners."""

from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.optimize.quadratic import Step, cholesky
from heatgui.optimize.tubes.evaluation import TEMPERATURE_BAND, Evaluation, Smooth
from heatgui.optimize.tubes.projection import Metric, projected, step_within
from heatgui.optimize.tubes.rows import Constraints

_ATTEMPTS = 5  # ever shorter ones, at one step
_SHRINKING = 0.35
_FAR_TOO_HOT = 0.02  # of the rise: tubes that are so much over the limit are only cooled
_OVERSHOOT = 2.0  # of the reach: a longer answer of the quadratic programme is damped


class _Point(NamedTuple):
    evaluation: Evaluation
    objective: Smooth
    temperature: Smooth | None  # if it is bounded


class Stepper:
    """`here` is what has been reached. Extremes are softened by the share `softness` of their scale."""

    def __init__(self, constraints: Constraints, start: Evaluation, softness: float) -> None:
        self._evaluate = start.evaluator
        self._constraints = constraints
        self._softness = softness * start.scale
        self._temperature_softness = softness * start.state.rise
        self._band = TEMPERATURE_BAND * start.state.rise
        self._price = 0.0  # of a kelvin over the limit, in the objective's unit
        self._reserve = 0.0  # K: steps aim under the limit by as much as the last one missed its aim
        self._reach = constraints.longest_step / 2
        self._begin_at(start)

    @property
    def here(self) -> Evaluation:
        return self._point.evaluation

    def _begin_at(self, evaluation: Evaluation) -> None:
        self._is_cooling = evaluation.excess > _FAR_TOO_HOT * evaluation.state.rise
        self._point = self._measured(evaluation)
        self._hessian: Reals | None = None

    def _measured(self, evaluation: Evaluation) -> _Point:
        if self._is_cooling:
            return _Point(evaluation, evaluation.smooth_temperature(self._temperature_softness), None)
        temperature = evaluation.smooth_temperature(self._temperature_softness) if evaluation.excess > -np.inf else None
        return _Point(evaluation, evaluation.smooth_objective(self._softness), temperature)

    def advance(self) -> float:
        """Takes one step, and gives its gain as a share of the scale; 0 if there is no way on."""
        if not self.here.tubes.size:
            return 0.0
        if self._is_cooling and self.here.excess < 0:
            self._begin_at(self.here)
        scale = self.here.state.rise if self._is_cooling else self.here.scale
        had_learnt = self._hessian is not None
        if not (gain := self._search_line()) and had_learnt:
            self._hessian = None
            gain = self._search_line()
        return gain / scale

    def proposal(self) -> Reals:
        """The step that would be tried first."""
        return self._direction(Metric(self.here.tubes))[0].step

    def _slopes(self, point: _Point) -> Reals:
        """The slopes of all rows, with that of the temperature first if it is bounded."""
        slopes = point.evaluation.rows.slopes
        return np.vstack([point.temperature.gradient / -self._band, slopes]) if point.temperature else slopes

    def _direction(self, metric: Metric) -> tuple[Step, Reals]:
        """The answer of the quadratic programme, and the factor of its Hessian."""
        gradient = self._point.objective.gradient
        slack = self.here.rows.slack
        if self._point.temperature:
            slack = np.append(-(self.here.excess + self._reserve) / self._band - 1, slack)
        if self._hessian is None:
            steepest = metric.farthest(np.linalg.solve(metric.matrix, gradient))
            self._hessian = max(steepest / (2 * self._reach), 1e-100) * metric.matrix
        damping = 1e-9 * np.trace(self._hessian) / np.trace(metric.matrix)
        for _ in range(3):
            factor = cholesky(self._hessian + damping * metric.matrix)
            answer = step_within(factor, gradient, self._slopes(self._point), slack)
            if (excess := metric.farthest(answer.step) / self._reach) < _OVERSHOOT:
                break
            stiffness = np.square(factor @ answer.step).sum() / (answer.step @ metric.matrix @ answer.step)
            damping += stiffness * (min(excess, 30) - 1)
        return answer, factor

    def _search_line(self) -> float:
        metric = Metric(self.here.tubes)
        (step, multipliers), factor = self._direction(metric)
        if not (size := metric.farthest(step)) > 0:
            return 0.0
        if self._point.temperature:
            self._price = max(1.5 * multipliers[0] / self._band, self._price / 2)
        share = min(1.0, self._reach / size)
        for attempt in range(_ATTEMPTS):
            if rows := projected(self._constraints, self.here.tubes.moved(share * step), metric, factor):
                there = self._measured(self._evaluate(rows, self.here))
                if (gain := self._gain(there)) > 0:
                    self._learn(there, share * step, multipliers)
                    wanted = 1.5 * share * size if attempt else max(self._reach, 2 * share * size)
                    self._reach = min(wanted, self._constraints.longest_step)
                    self._point = there
                    return gain
            share *= _SHRINKING
        self._reach = max(self._reach / 4, self._constraints.longest_step / 50)
        return 0.0

    def _gain(self, there: _Point) -> float:
        """What the objective gains, less the price of going further over the temperature."""
        here = self._point
        gain = here.objective.value - there.objective.value
        if here.temperature and there.temperature:
            over = self.here.excess + self._reserve + self._band
            gain -= self._price * (max(over + there.temperature.value - here.temperature.value, 0) - max(over, 0))
        return gain

    def _learn(self, there: _Point, aimed: Reals, multipliers: Reals) -> None:
        """Updates the Hessian by BFGS, with Powell's damping. Only the rows of totals curve enough to count."""
        assert self._hessian is not None
        here = self._point
        step = self.here.tubes.step_to(there.evaluation.tubes)
        totals = self.here.rows.total_count + bool(here.temperature)
        change = there.objective.gradient - here.objective.gradient
        change -= multipliers[:totals] @ (self._slopes(there)[:totals] - self._slopes(here)[:totals])
        if here.temperature:
            missed = there.evaluation.excess - self.here.excess - here.temperature.gradient @ aimed
            self._reserve = max(missed, self._reserve / 2)
        expected = self._hessian @ step
        if not (foretold := step @ expected) > 0:
            return
        if (found := step @ change) < 0.2 * foretold:
            share = 0.8 * foretold / (foretold - found)
            change = share * change + (1 - share) * expected
        self._hessian += np.outer(change, change) / (step @ change) - np.outer(expected, expected) / foretold
