"""The objective of a shape and its gradient, as coarsely as will do."""

from functools import cached_property

from heatgui.errors import InputError
from heatgui.geometry.arrays import Reals
from heatgui.messages import Message
from heatgui.optimize.fairness import Fairness
from heatgui.optimize.limits.check import limited_temperature
from heatgui.optimize.pressure import Drop, PressureDrops
from heatgui.optimize.shape import Plan, Unknowns, design_with
from heatgui.optimize.shape.paneling import Paneling, Panels
from heatgui.solver import solve
from heatgui.solver.problem import Measure, Problem
from heatgui.solver.state import State

LIMITED = "temperature"  # the solver's name for what `max_temperature` bounds
MOST_SPANS = 1500
_EXTREMES = ("peak", "hottest_cell", "cell_spread", LIMITED)  # they have kinks, which are softened
_TEMPERATURES = ("peak", "mean", "hottest_cell", LIMITED)  # they are held against the rise, since 0 °C means nothing
_LEAST_SPREAD = 0.05  # of the rise: the spread between cells can vanish, and is then held against this
_TOLERANCE = 3e-4
_ROUGH_TOLERANCE = 2e-3  # a run on an extreme stops at gains of about this, and a film or a build errs by far more
_PEAK_TOLERANCE = 10 * _TOLERANCE  # the series rounds off a narrow peak, by about as much from one step to the next
_SPREAD_TOLERANCE = 1e-3  # of the rise, which a spread can fall far below
_PEAK_LEVEL = 160  # the highest level of modes that an extreme gets
_COARSE = 0.7  # times as many panels as usual
_FINEST = 3.0  # times as many panels as usual


class TooLarge(InputError):
    """The shape needs more nodes than the solver takes."""


class Evaluator:
    """Called with a shape, it gives an Evaluation of the design's objective, or of another that is named.

    `softness` smooths the extremes, in K; and `count` is the evaluations so far.
    """

    def __init__(self, plan: Plan, objective: str | None = None, is_limited: bool = True) -> None:
        self.design = design = plan.design
        self.objective = objective or design.objective
        self.is_fitted = design.is_built or not all(channel.gamma for channel in design.channels)
        is_rough = self.is_fitted or self.objective in _EXTREMES
        self._tolerance = _ROUGH_TOLERANCE if is_rough else _TOLERANCE
        self.problem = Problem(design, self._tolerance)
        self.drops = PressureDrops(design)
        self.fairness = Fairness(plan)
        self.is_limited = is_limited and design.limits.max_temperature is not None and self.objective != LIMITED
        self.is_softened = self.objective in _EXTREMES or self.is_limited
        self.thermal = LIMITED if self.objective == "pressure_drop" else self.objective
        """What the solver measures. It is the objective, but for the pressure drop, which the flow gives."""

        least_level = max(48 if self.is_softened else 40, self.problem.least_level())
        self.level = self.problem.conduction.level_for(_TOLERANCE, least_level)
        self.paneling = Paneling(self.problem, _COARSE if is_rough else 1.0)
        self.count = 0
        self.softness = 0.0
        self.rounding = 0.0
        """By how much the series was last found to round the objective's extreme off."""

        self.warmer = 0.0
        """By how much a full solve was last found to give a higher limited temperature than an evaluation."""

    def __call__(self, shape: Unknowns, like: "Evaluation | None" = None) -> "Evaluation":
        """The panels are those of an evaluation of a shape with the same knots, if one is given and they still fit."""
        self.count += 1
        panels = like.panels if like and self.paneling.still_fit(like.panels, shape) else self.paneling.panels(shape)
        if panels.node_count > self.problem.most_nodes or len(shape) > 1.3 * MOST_SPANS:
            template = "The channels are too long and winding to optimize; shorten them, or widen their bends."
            raise TooLarge(Message("too_large", template))
        return Evaluation(self, shape, panels)

    def softened(self, shape: Unknowns, share: float) -> "Evaluation":
        """The evaluation of a shape, with extremes softened from here on by this share of their scale."""
        evaluation = self(shape)
        return self.soften(evaluation, share) if self.is_softened else evaluation

    def soften(self, evaluation: "Evaluation", share: float) -> "Evaluation":
        """The same for a shape that is already solved."""
        self.softness = self.softness_for(evaluation, share)
        return evaluation.measured_again()

    def softness_for(self, evaluation: "Evaluation", share: float) -> float:
        return share * (evaluation.scale if self.objective in _EXTREMES else evaluation.state.rise + 1e-12)

    def check_modes(self, evaluation: "Evaluation") -> bool:
        """Holds an extreme of the series against the exact one, and tells whether later evaluations get more modes."""
        if self.thermal not in _EXTREMES:
            return False
        rounding = self.problem.exact(self.thermal, evaluation.state) - evaluation.measure.value
        if self.thermal == self.objective:
            self.rounding = rounding
        tolerance = _SPREAD_TOLERANCE if self.thermal == "cell_spread" else _PEAK_TOLERANCE
        if abs(rounding) < tolerance * evaluation.state.rise or self.level >= _PEAK_LEVEL:
            return False
        self.level = min(3 * self.level // 2, _PEAK_LEVEL)
        return True

    def check_temperature(self, evaluation: "Evaluation") -> None:
        """Corrects the limited temperature of all evaluations to what the design's own solve gives for this one."""
        self.count += 1
        self.warmer += limited_temperature(solve(design_with(evaluation.shape))) - evaluation.temperature

    def check_resolution(self, evaluation: "Evaluation") -> bool:
        """Holds an evaluation against the adaptive solver, and tells whether later ones are made finer."""
        self.count += 1
        shape, problem = evaluation.shape, self.problem
        try:
            resolved = problem.resolve(shape.curves, min(self._tolerance / 2, 2 * _TOLERANCE), shape.sizes).state
        except InputError:
            return False
        allowed = 2 * self._tolerance * (evaluation.scale if self.thermal == self.objective else evaluation.state.rise)
        before = self.level, self.paneling.fineness
        with_these_modes = problem.measure(self.thermal, resolved.at_level(self.level)).value
        lacks_modes = abs(problem.measure(self.thermal, resolved).value - with_these_modes) > allowed
        if lacks_modes and self.thermal not in ("peak", LIMITED):
            self.level = max(self.level, resolved.level)
        has_nodes_to_spare = evaluation.panels.node_count < min(len(resolved.heat), problem.most_nodes / 3)
        if abs(evaluation.measure.value - with_these_modes) > allowed and has_nodes_to_spare:
            self.paneling.fineness = min(1.4 * self.paneling.fineness, _FINEST)
        return before != (self.level, self.paneling.fineness)


class Evaluation:
    """`objective` is what is shown, and `scale` what a change of it is a share of.

    `value` is what is minimized: the objective, with its extremes softened and with the price of fairness.
    """

    def __init__(self, evaluator: Evaluator, shape: Unknowns, panels: Panels, like: "Evaluation | None" = None) -> None:
        self._evaluator = evaluator
        self._softness = evaluator.softness
        self.shape = shape
        self.panels = panels
        problem = evaluator.problem
        sizes = shape.sizes if len(shape.plan.sized) else None
        self.state: State = like.state if like else problem.state(panels.nodes(shape), evaluator.level, sizes)
        self.measure = problem.measure(evaluator.thermal, self.state, self._softness)
        if evaluator.objective == "pressure_drop":
            self._plain = smooth = self._drop.value
        else:
            self._plain, smooth = self.measure.value, self.measure.smooth
        is_penalized = evaluator.objective != LIMITED
        penalty = evaluator.design.optimizer.penalty(shape.length) if is_penalized else (0.0, 0.0)
        self._penalty: float = penalty[0]
        self._by_length: float = penalty[1]
        self._smooth = smooth + self._penalty
        size = self.state.rise if evaluator.objective in _TEMPERATURES else self._plain
        size += _LEAST_SPREAD * self.state.rise if evaluator.objective == "cell_spread" else 0
        self.scale = max(size + self._penalty, 1e-12)

    def measured_again(self) -> "Evaluation":
        """The same temperatures, with the evaluator's present softness."""
        return Evaluation(self._evaluator, self.shape, self.panels, self)

    @property
    def objective(self) -> float:
        """An extreme is that of the series, plus what the series was last found to round off."""
        return self._plain + self._evaluator.rounding + self._penalty

    @property
    def J(self) -> float:
        evaluator = self._evaluator
        return self._plain if evaluator.objective == "target" else evaluator.problem.measure("target", self.state).value

    @property
    def value(self) -> float:
        return self._smooth + self._evaluator.fairness.cost(self.shape)

    @property
    def gradient(self) -> Reals:
        """The gradient of the value in a step."""
        return self._gradient + self._evaluator.fairness.gradient(self.shape)

    @cached_property
    def _gradient(self) -> Reals:
        if self._evaluator.objective == "pressure_drop":
            gradient = self._drop.gradient
        else:
            gradient = self.panels.gradient(self.shape, *self.measure.gradient())
        return gradient + self._by_length * self.shape.length_gradient if self._by_length else gradient

    @cached_property
    def _drop(self) -> Drop:
        return self._evaluator.drops.mean(self.shape)

    @property
    def temperature(self) -> float:
        """What `max_temperature` bounds."""
        return self._own_temperature + self._evaluator.warmer

    @cached_property
    def _own_temperature(self) -> float:
        return self._evaluator.problem.exact(LIMITED, self.state)

    @property
    def smooth_temperature(self) -> float:
        return self._limited.smooth

    @cached_property
    def temperature_gradient(self) -> Reals:
        return self.panels.gradient(self.shape, *self._limited.gradient())

    @cached_property
    def _limited(self) -> Measure:
        if self._evaluator.thermal == LIMITED:
            return self.measure
        share = 1.0 if self._evaluator.objective not in _EXTREMES else self.state.rise / self.scale
        return self._evaluator.problem.measure(LIMITED, self.state, share * self._softness)
