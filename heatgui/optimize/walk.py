"""The steps of sqp. Each slides along the limits, and is put back within them before it is tried."""

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.evaluator import Evaluation, Evaluator
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.metric import Hessian, smoothing_length, sobolev
from heatgui.optimize.quadratic import Step, best_step, cholesky
from heatgui.optimize.repair import projected
from heatgui.optimize.resampling import Resampling, uneven

# A channel that bends all along at _FAIR_RADIUS of the plate's size pays this share of the objective.
# That irons out wiggles that gain next to nothing.
_FAIRNESS, _FAIR_RADIUS = 0.1, 0.04
_NOISE = 2e-3  # of the objective: the most that resampling, or backing away from a limit, is expected to cost


class Walk:
    """The shape reached, `here`, and what has been learnt on the way."""

    def __init__(self, evaluate: Evaluator, constraints: Constraints, start: Linearized, cancelled: Cancelled) -> None:
        self._evaluate, self._constraints, self._cancelled = evaluate, constraints, cancelled
        self._ell = smoothing_length(evaluate.design)
        self.here, self._rows = evaluate(start.shape), start
        self._hessian = Hessian(sobolev(start.shape, self._ell))
        self._reach = constraints.longest_step / 2  # how far any point may move in the next step
        self._striding = True  # whether steps gain enough to pay for resampling

    def look_again(self) -> None:
        """After the evaluator has changed."""
        self.here = self._evaluate(self.here.shape)
        self._reach = max(self._reach, self._constraints.longest_step / 8)
        self._hessian.damping = 0.0

    def advance(self) -> tuple[float, float]:
        """Takes one step. Gives its gain and its length, which is 0 if there was no way on."""
        if uneven(self.here.shape, self._constraints.span, leeway=1.2):
            self._resample()
        radius = _FAIR_RADIUS * detail_scale(self._evaluate.design)
        self._evaluate.stiffness = _FAIRNESS * self.here.scale * radius**2 / self.here.shape.length
        if not (taken := self._search_line()):
            self._begin_anew(self._constraints.longest_step / 8)
            taken = self._search_line()
        return taken or (0.0, 0.0)

    def escape(self, least_gain: float) -> bool:
        """Tries a few waves, since on a symmetric design the gradient vanishes where bending would still pay."""
        here, factor = self.here, cholesky(self._hessian.metric)
        along = np.linspace(0, np.pi, len(here.shape))
        for waves in (2, 3, len(along) // 12, len(along) // 5):
            step = self._constraints.longest_step / 2 * np.sin(waves * along) * np.sqrt(abs(np.sin(along)))
            if reached := projected(self._constraints, here.shape.moved(step), factor, tries=1):
                there = self._evaluate(reached.shape, here.panels)
                if there.value < here.value - least_gain * here.scale:
                    self.here, self._rows = there, reached
                    self._begin_anew(self._constraints.longest_step)
                    return True
        return False

    def _begin_anew(self, reach: float) -> None:
        self._hessian, self._reach = Hessian(self._hessian.metric), reach

    def _resample(self) -> None:
        resampling = Resampling(self.here.shape, self._constraints.span)
        metric = sobolev(resampling.shape, self._ell)
        if rows := projected(self._constraints, resampling.shape, cholesky(metric), tries=8):
            self.here, self._rows = self._evaluate(rows.shape), rows
            self._hessian.carry(resampling, metric)

    def _direction(self) -> tuple[Step, Reals]:
        """The answer of the quadratic programme, and the factor of its Hessian."""
        hessian, gradient = self._hessian, self.here.gradient
        if not hessian.scale:
            hessian.scale = max(abs(np.linalg.solve(hessian.metric, gradient)).max() / self._reach, 1e-100)
        for _ in range(3):
            factor = hessian.factor()
            answer = best_step(factor, gradient, self._rows.matrix, self._rows.slack)
            excess = abs(answer.step).max() / (2.5 * self._reach)
            hessian.damp(answer.step, factor, excess)
            if excess < 3:
                break
        return answer, factor

    def _search_line(self) -> tuple[float, float] | None:
        (step, multipliers), factor = self._direction()
        if (size := float(abs(step).max())) == 0:
            return None
        # A step also backs away from limits that it had crept up to, and is forgiven what that costs.
        forgiven = min(float(multipliers @ np.maximum(-self._rows.slack, 0)), _NOISE * self.here.scale)
        before, share = self.here.value, min(1.0, self._reach / size)
        for attempt in range(6):
            if self._cancelled():
                break
            if self._try(share * step, multipliers, factor, before + share * forgiven, self._striding and attempt < 2):
                wanted = 1.5 * share * size if attempt else max(self._reach, 2 * share * size)
                self._reach = min(wanted, self._constraints.longest_step)
                self._striding = before - self.here.value > _NOISE * self.here.scale
                return before - self.here.value, share * size
            share *= 0.4
        return None

    def _try(self, step: Reals, multipliers: Reals, factor: Reals, ceiling: float, may_resample: bool) -> bool:
        """Moves by the step, and learns from it, if that leads under the ceiling."""
        here, shape, resampling = self.here, self.here.shape.moved(step), None
        if may_resample and uneven(shape, self._constraints.span):
            resampling = Resampling(shape, self._constraints.span)
            shape, metric = resampling.shape, sobolev(resampling.shape, self._ell)
            factor = cholesky(metric)
        if not (reached := projected(self._constraints, shape, factor)):
            return False
        same_panels = not resampling and not self._evaluate.outgrown(reached.shape, here.panels)
        there = self._evaluate(reached.shape, here.panels if same_panels else None)
        if not there.value < ceiling:
            return False
        gradient, foretold = _lagrangian(here, self._rows, multipliers), self._hessian.matrix @ step
        if resampling:
            step = resampling.steps(step)
            gradient, foretold = resampling.forces(np.array([gradient, foretold]))
            self._hessian.carry(resampling, metric)
        change = _lagrangian(there, reached, multipliers) - gradient
        self._hessian.learn(step + shape.step_to(reached.shape), change, foretold)
        self.here, self._rows = there, reached
        return True


def _lagrangian(evaluation: Evaluation, rows: Linearized, multipliers: Reals) -> Reals:
    """Its gradient, with the rows of the length and the pressure drops alone: the others hardly curve."""
    totals = [part.slopes[0] for part in rows.rows if part.key in ("max_length", "max_pressure_drop")]
    return evaluation.gradient - multipliers[: len(totals)] @ np.array(totals)
