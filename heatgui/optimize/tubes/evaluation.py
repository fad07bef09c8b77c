"""The objective of tubes, and its gradient in a step."""

from functools import cached_property

from heatgui.design import Design
from heatgui.geometry.arrays import Reals
from heatgui.messages import Message
from heatgui.optimize.evaluator import LIMITED, TooLarge
from heatgui.optimize.tubes.panels import TubePanels
from heatgui.optimize.tubes.rows import Linearized
from heatgui.solver.problem import Measure, Problem

_TOLERANCE = 3e-4
_LEAST_LEVEL = 48
_LEAST_ROUGH_LEVEL = 32
_TEMPERATURES = ("peak", "mean", "hottest_cell")  # they are held against the rise, since 0 °C means nothing
_LEAST_SPREAD = 0.05  # of the rise: the spread between cells can vanish, and is then held against this
TEMPERATURE_BAND = 1e-3  # of the rise: a few times the error of an evaluation


class Evaluator:
    """Called with the rows of some tubes, it solves them. `count` is the evaluations so far."""

    def __init__(self, design: Design, tolerance: float = _TOLERANCE) -> None:
        self.design = design
        self.problem = Problem(design, tolerance)
        least = max(_LEAST_LEVEL if tolerance <= _TOLERANCE else _LEAST_ROUGH_LEVEL, self.problem.least_level())
        self.level = self.problem.conduction.level_for(tolerance, least)
        self.count = 0
        self.temperature_error = 0.0
        """By how much a full solve was last found to be warmer than an evaluation."""

    def __call__(self, rows: Linearized, like: "Evaluation | None" = None) -> "Evaluation":
        self.count += 1
        panels = TubePanels.on(rows.tubes, self.problem, like.panels.counts if like else None)
        if len(panels) > self.problem.most_nodes:
            raise TooLarge(
                Message("too_large", "The tubes are too long to optimize; allow fewer bends or less length.")
            )
        return Evaluation(self, rows, panels)


class Smooth:
    """What steps follow: a measure with its extremes softened, and perhaps with the length penalty."""

    def __init__(self, evaluation: "Evaluation", measure: Measure, penalty: tuple[float, float] = (0, 0)) -> None:
        self._evaluation = evaluation
        self._measure = measure
        self._by_length = penalty[1]
        self.value = measure.smooth + penalty[0]

    @cached_property
    def gradient(self) -> Reals:
        by_position, by_velocity, _ = self._measure.gradient()
        by_length = self._by_length * self._evaluation.tubes.d_lengths.sum(0)
        return self._evaluation.panels.gradient(by_position, by_velocity) + by_length


class Evaluation:
    """`scale` is what a change of the objective is a share of."""

    def __init__(self, evaluator: Evaluator, rows: Linearized, panels: TubePanels) -> None:
        self.evaluator = evaluator
        self._problem = evaluator.problem
        self._design = evaluator.design
        self.rows = rows
        self.tubes = rows.tubes
        self.panels = panels
        self.state = self._problem.state(panels.nodes(), evaluator.level)
        self._penalty = self._design.optimizer.penalty(self.tubes.length)

    @cached_property
    def scale(self) -> float:
        name = self._design.objective
        size = self.state.rise if name in _TEMPERATURES else self.objective - self._penalty[0]
        return max(size + _LEAST_SPREAD * self.state.rise * (name == "cell_spread") + self._penalty[0], 1e-12)

    @cached_property
    def objective(self) -> float:
        """A peak is that of the series, which rounds it off by about as much from one step to the next."""
        return self._problem.measure(self._design.objective, self.state).value + self._penalty[0]

    @property
    def exact_objective(self) -> float:
        return self._problem.exact(self._design.objective, self.state) + self._penalty[0]

    @property
    def J(self) -> float:
        return self._problem.measure("target", self.state).value

    @cached_property
    def temperature(self) -> float:
        """What `max_temperature` bounds."""
        return self._problem.exact(LIMITED, self.state)

    @property
    def excess(self) -> float:
        """By how much the temperature is over its limit, with a little in hand; -inf without a limit."""
        if (limit := self._design.limits.max_temperature) is None:
            return -float("inf")
        return self.temperature + self.evaluator.temperature_error - limit + TEMPERATURE_BAND * self.state.rise

    @property
    def rank(self) -> tuple[float, float]:
        """Sorts tubes that are cool enough first, by their objective."""
        return max(self.excess, 0.0), self.objective

    def smooth_objective(self, softness: float) -> Smooth:
        return Smooth(self, self._problem.measure(self._design.objective, self.state, softness), self._penalty)

    def smooth_temperature(self, softness: float) -> Smooth:
        return Smooth(self, self._problem.measure(LIMITED, self.state, softness))
