"""What the flow loses where stretches meet, by a balance of momentum that holds for any number of them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from heatgui.design.fluid import Fluid
from heatgui.flow.section import Section
from heatgui.flow.tape import Tape, Values, plain, sums
from heatgui.geometry.arrays import Indices, Reals
from heatgui.geometry.network import Graph

_DEFLECTION = 0.75  # of the angle between two stretches: a jet has turned by the rest as it enters the second
_SLACK_WATER = 0.02  # of the flow through a junction: within this, an arm counts as part inflow and part outflow
_TRICKLE = 1e-9  # of the channel's flow rate: what a junction without flow is given


class Arms(NamedTuple):
    """An arm is an end of a stretch at a junction. A pair is two arms of one junction, or one arm twice."""

    stretch: Indices
    outwards: Reals  # 1 if the stretch is drawn away from the junction, or else −1
    own: Indices  # the first arm of each pair
    other: Indices  # the second


@lru_cache(maxsize=16)
def arms_of(graph: Graph) -> Arms:
    nodes = np.concatenate([graph.starts, graph.ends])
    ends = np.flatnonzero((np.bincount(nodes)[nodes] > 1) & (nodes != 0))
    own, other = (nodes[ends, None] == nodes[ends]).nonzero()
    count = len(graph.starts)
    return Arms(ends % count, np.where(ends < count, 1.0, -1.0), own, other)


class Junctions:
    """A junction's pressure is that of the arms that flow in. Each arm that flows out starts from its own."""

    def __init__(
        self, graph: Graph, offsets: Indices, headings: Values, section: Section, fluid: Fluid, flow_rate: float
    ) -> None:
        self.arms = arms = arms_of(graph)
        self.stretch_count = len(graph.starts)
        self._density = fluid.density
        self._trickle = _TRICKLE * flow_rate
        self._stretch = arms.stretch[arms.other]
        self._is_self = (arms.own == arms.other).astype(float)
        self._areas = section.area[self._stretch]
        cell = np.where(arms.outwards > 0, offsets[arms.stretch], offsets[arms.stretch + 1] - 1)
        away = headings[cell] + np.pi * (arms.outwards < 0)
        turn = away[arms.own] - away[arms.other] + np.pi
        self._turn = turn - 2 * np.pi * np.rint(plain(turn) / (2 * np.pi))
        self._alignment = np.cos(_DEFLECTION * self._turn) * (1 - self._is_self)

    def drops(self, flow_rates: Values) -> Values:
        """What the junctions at its two ends add to the pressure lost along each stretch, in Pa."""
        return self._drops_of_pairs(flow_rates[self._stretch])

    def slopes(self, flow_rates: Reals) -> Reals:
        """The derivative of each stretch's drop in each flow rate."""
        tape = Tape()
        rates = tape.variable(flow_rates[self._stretch])
        count = self.stretch_count
        (slopes,) = tape.gradient([(self._drops_of_pairs(rates), np.ones(count))], [rates])
        places = self.arms.stretch[self.arms.own] * count + self._stretch
        return np.bincount(places, slopes, count**2).reshape(count, count)

    def _drops_of_pairs(self, flow_rates: Values) -> Values:
        """Each pair has its own copy of its second arm's flow rate, so that one adjoint gives all the slopes."""
        inflows, outflows = self._in_and_out(flow_rates)
        speed = self._for_arms(outflows / self._areas * self._is_self)
        arriving = self._for_arms(inflows * inflows / self._areas * self._alignment) / self._for_arms(inflows)
        drops = self._density * speed * (speed - arriving)
        return sums(drops * self.arms.outwards, self.arms.stretch, self.stretch_count)

    def _in_and_out(self, flow_rates: Values) -> tuple[Values, Values]:
        """What flows into the junction through each pair's second arm, and what flows out."""
        leaving = flow_rates * self.arms.outwards[self.arms.other]
        squares = leaving * leaving
        slack = _SLACK_WATER**2 / 2 * self._for_arms(squares) + self._trickle**2
        size = np.sqrt(squares + slack[self.arms.own])
        return (size - leaving) / 2, (size + leaving) / 2

    def _for_arms(self, values: Values) -> Values:
        return sums(values, self.arms.own, len(self.arms.stretch))
