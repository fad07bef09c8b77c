"""The objective of a shape and its gradient, on panels that the optimizer can hold still between steps."""

from functools import cached_property

import numpy as np

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.geometry.arrays import Reals, running_sum
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Shape
from heatgui.solver.legendre import ORDER
from heatgui.solver.panels import Nodes, nodes_between
from heatgui.solver.problem import MOST_NODES, Problem

MOST_SPANS = 1500
_TOLERANCE = 3e-4
_PEAK_LEVEL = 160  # the highest level of modes that a peak gets
_SPANS_PER_PANEL = 6  # with more, wiggles could hide between the nodes
_TURN_PER_PANEL = 2.0  # radians


class TooLarge(InputError):
    """The shape needs more nodes than the solver takes."""


class Evaluator:
    """`softness` smooths the peak, in K; `stiffness` weighs bending; `count` is the evaluations so far."""

    def __init__(self, design: Design) -> None:
        self.design, self.count, self.softness, self.stiffness = design, 0, 0.0, 0.0
        self.problem = Problem(design)
        self.conduction = self.problem.conduction
        self.level = self.conduction.level_for(_TOLERANCE, 48 if design.objective == "peak" else 40)
        self._fineness = 1.0

    def _effort(self, shape: Shape) -> list[Reals]:
        """For each channel, the number of panels needed up to each step between its samples."""
        at, green = shape.samples, self.problem.rectangle.green
        stretch = abs(green.carry(at.velocity)) / at.speed  # the map keeps areas, so angles change by 1/stretch²
        length = np.maximum(1 / _SPANS_PER_PANEL, at.speed * stretch / self.problem.longest_panel())
        density = np.hypot(length, np.minimum(abs(at.curvature) * at.speed / stretch**2, 20) / _TURN_PER_PANEL)
        return [running_sum(density[part]) * (self._fineness / SAMPLES_PER_SPAN) for part in at.spans]

    def panels(self, shape: Shape) -> list[Reals]:
        """The t of the panels' edges on each channel."""
        edges = []
        for start, effort in zip(shape.starts, self._effort(shape), strict=False):
            evenly = np.linspace(0, effort[-1], int(effort[-1]) + 2)
            edges.append(start + np.interp(evenly, effort, range(len(effort))) / SAMPLES_PER_SPAN)
        if ORDER * sum(map(len, edges)) > MOST_NODES or len(shape) > 1.3 * MOST_SPANS:
            raise TooLarge("The channels are too long and winding to optimize; shorten them, or widen their bends.")
        return edges

    def outgrown(self, shape: Shape, panels: list[Reals]) -> bool:
        """Whether a shape bends too much for the panels that were laid on an earlier one."""
        return any(
            np.diff(np.interp((edges - start) * SAMPLES_PER_SPAN, range(len(effort)), effort)).max() > 1.4
            for start, effort, edges in zip(shape.starts, self._effort(shape), panels, strict=False)
        )

    def __call__(self, shape: Shape, panels: list[Reals] | None = None) -> "Evaluation":
        self.count += 1
        return Evaluation(self, shape, panels or self.panels(shape))

    def softened(self, shape: Shape, share: float) -> "Evaluation":
        """From here on, a peak is softened by this share of the shape's temperature rise."""
        if self.design.objective == "peak":
            self.softness = share * self(shape).state.rise
        return self(shape)

    def sharpened(self, evaluation: "Evaluation") -> bool:
        """Checks an evaluation against the adaptive solver. If it is off, later ones are made finer."""
        self.count += 1
        try:
            resolved = self.problem.resolve(evaluation.shape.curves, _TOLERANCE / 2)
        except InputError:
            return False
        allowed, name = 2 * _TOLERANCE * evaluation.scale, self.design.objective
        before = self.level, self._fineness
        fine, with_these_modes, here = (
            self.problem.measure(name, state).value
            for state in (resolved.state, resolved.state.at_level(self.level), evaluation.state)
        )
        if name == "peak":  # the series rounds off a narrow peak between two passes
            if abs(self.problem.exact(name, evaluation.state) - here) > 5 * allowed:
                self.level = max(self.level, min(3 * self.level // 2, _PEAK_LEVEL))
        elif abs(fine - with_these_modes) > allowed:
            self.level = max(self.level, resolved.state.level)
        if abs(here - with_these_modes) > allowed and len(evaluation.state.heat) < MOST_NODES / 3:
            self._fineness = min(1.4 * self._fineness, 3.0)
        return before != (self.level, self._fineness)


class Evaluation:
    """`objective` is what is shown, and `scale` what a change of it is a share of.

    `value` is what is minimized: the objective, with a peak softened and with the cost of bending.
    """

    def __init__(self, evaluator: Evaluator, shape: Shape, panels: list[Reals]) -> None:
        design, problem = evaluator.design, evaluator.problem
        self._evaluator, self.shape, self.panels = evaluator, shape, panels
        rules = [nodes_between(edges) for edges in panels]
        self._t, self._half = map(np.concatenate, zip(*rules, strict=True))
        self.state = problem.state([Nodes(shape(t), shape(t, 1) * half) for t, half in rules], evaluator.level)
        plain, smooth, self._by_nodes, _ = problem.measure(design.objective, self.state, evaluator.softness)
        self.J = plain if design.objective == "target" else problem.measure("target", self.state).value
        penalty, self._by_length = design.optimizer.penalty(shape.length)
        self._penalty, self._smooth = penalty, smooth + penalty
        # Gains in a temperature are held against its rise, since 0 °C means nothing.
        self.scale = max((self.state.rise if design.objective in ("peak", "mean") else plain) + penalty, 1e-12)

    @cached_property
    def objective(self) -> float:
        return self._evaluator.problem.exact(self._evaluator.design.objective, self.state) + self._penalty

    @property
    def value(self) -> float:
        return self._smooth + self._evaluator.stiffness * self.shape.bending[0]

    @property
    def gradient(self) -> Reals:
        """Of the value, with respect to a step."""
        return self._gradient + self._evaluator.stiffness * self.shape.bending[1]

    @cached_property
    def _gradient(self) -> Reals:
        by_position, by_velocity, _ = self._by_nodes()
        gradient = self.shape.gradient(self._t, by_position, by_velocity * self._half)
        return gradient + self._by_length * self.shape.length_gradient if self._by_length else gradient
