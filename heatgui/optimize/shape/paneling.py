"""The solver's panels on a shape. The optimizer holds them still between steps, so that its objective is smooth."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from heatgui.geometry.arrays import Points, Reals, running_sum
from heatgui.optimize.shape.shape import Shape
from heatgui.optimize.shape.sizing import Sizing
from heatgui.optimize.shape.spline import SAMPLES_PER_SPAN
from heatgui.solver.legendre import ORDER
from heatgui.solver.panels import Nodes, nodes_between
from heatgui.solver.problem import Problem

_SPANS_PER_PANEL = 6  # with more, wiggles could hide between the nodes
_TURN_PER_PANEL = 2.0  # radians
_SHARPEST_TURN = 20  # radians a span: more is a cusp, on which more panels are wasted
_OUTGROWN = 1.4  # a panel whose piece of channel now needs so many is laid anew
_DRAWN_SHARE = 0.3  # of a panel's length and turn on a drawn curve, whose corners stay sharp


class Panels:
    """`edges` holds the t of the panels' edges on each stretch."""

    def __init__(self, edges: Sequence[Reals]) -> None:
        self.edges = edges
        self._t, self._half = map(np.concatenate, zip(*map(nodes_between, edges), strict=True))
        stops = running_sum(np.array([ORDER * (len(own) - 1) for own in edges]))
        self._of_stretches = [slice(*ends) for ends in pairwise(stops.tolist())]
        self.node_count = len(self._t)

    def nodes(self, shape: Shape | Sizing) -> list[Nodes]:
        if isinstance(shape, Sizing):
            return [Nodes.on(*stretch) for stretch in zip(shape.curves, self.edges, strict=True)]
        position = shape(self._t)
        velocity = shape(self._t, 1) * self._half
        return [Nodes(position[own], velocity[own]) for own in self._of_stretches]

    def gradient(self, shape: Shape | Sizing, by_position: Points, by_velocity: Points, by_sizes: Reals) -> Reals:
        """A gradient in the nodes and the sizes, as one in a step."""
        if isinstance(shape, Sizing):
            gradient = np.zeros(len(shape))
        else:
            gradient = shape.gradient(self._t, by_position, by_velocity * self._half)
        shape.plan.add_gradient_in_sizes(gradient, shape.sizes, by_sizes)
        return gradient


class Paneling:
    """`fineness` multiplies the number of panels, but none gets longer than the solver allows.

    Lengths and turns count in a plate that is stretched so as to conduct alike both ways.
    """

    def __init__(self, problem: Problem, fineness: float) -> None:
        self._problem = problem
        along_x, along_y = problem.design.plate.conductance
        self._along_x = (along_y / along_x) ** 0.25
        self.fineness = fineness

    def _longest(self, sizes: Reals) -> Reals:
        return np.array([self._problem.longest_panel(i, size=size) for i, size in enumerate(sizes.tolist())])

    def panels(self, shape: Shape | Sizing) -> Panels:
        if isinstance(shape, Sizing):
            share = _DRAWN_SHARE / self.fineness
            longest = self._longest(shape.sizes) / max(self._along_x, 1 / self._along_x)
            pairs = zip(shape.curves, longest, strict=True)
            return Panels([curve.divide(share * length, share * _TURN_PER_PANEL) for curve, length in pairs])
        edges = []
        for start, needed in zip(shape.indexing.starts, self._needed(shape), strict=False):
            evenly = np.linspace(0, needed[-1], int(needed[-1]) + 2)
            edges.append(start + np.interp(evenly, needed, np.arange(len(needed))) / SAMPLES_PER_SPAN)
        return Panels(edges)

    def still_fit(self, panels: Panels, shape: Shape | Sizing) -> bool:
        """Whether the panels that were laid on an earlier shape will do for this one."""
        if isinstance(shape, Sizing):
            return self.panels(shape).node_count < _OUTGROWN * panels.node_count
        return all(
            np.diff(np.interp((edges - start) * SAMPLES_PER_SPAN, np.arange(len(needed)), needed)).max() < _OUTGROWN
            for start, needed, edges in zip(shape.indexing.starts, self._needed(shape), panels.edges, strict=False)
        )

    def _needed(self, shape: Shape) -> list[Reals]:
        """For each stretch, the number of panels that is needed up to each step between its samples."""
        at = shape.samples
        stretched = np.hypot(at.velocity.real * self._along_x, at.velocity.imag / self._along_x) + 1e-300
        for_length = stretched / self._longest(shape.sizes)[at.stretch] / min(self.fineness, 1)
        turn = abs(at.curvature) * at.speed * (at.speed / stretched) ** 2  # the stretching keeps areas
        density = np.hypot(
            np.maximum(for_length, 1 / _SPANS_PER_PANEL), np.minimum(turn, _SHARPEST_TURN) / _TURN_PER_PANEL
        )
        density *= self.fineness / SAMPLES_PER_SPAN
        return [running_sum(density[own]) for own in shape.indexing.sample_slices]
