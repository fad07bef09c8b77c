"""How a flowing coolant warms: a running sum along each stretch, mixed by flow at each junction."""

import numpy as np

from heatgui.geometry.arrays import Indices, Reals
from heatgui.geometry.network import Graph
from heatgui.solver.legendre import ORDER, SHARES, own_blocks, running_total

_TRICKLE = 1e-7  # of the whole flow: what a stretch is given if its flow stops, so that nothing is divided by 0


class Warming:
    """The rise of one channel's coolant over its inlet temperature, which is linear in the heat at its nodes.

    Stretch i owns the nodes from offsets[i] to offsets[i + 1]. `shares` are the parts of the flow that the stretches
    carry, negative against the direction of their nodes, and `capacity_rate` is the whole flow's.
    """

    def __init__(self, graph: Graph, offsets: Indices, shares: Reals, capacity_rate: float) -> None:
        self._offsets = offsets
        self._shares = shares
        self._whole = capacity_rate
        self._stretch = np.arange(len(shares)).repeat(np.diff(offsets))
        self.backwards = shares < 0
        self.rates = capacity_rate * np.hypot(shares, _TRICKLE)
        self._upstream = np.where(self.backwards, graph.ends, graph.starts)
        self._downstream = np.where(self.backwards, graph.starts, graph.ends)

        # What arrives at a junction, at its temperature, is what its stretches set out with plus their heat.
        balance = np.diag(np.bincount(self._downstream, self.rates, graph.node_count) + _TRICKLE**2 * capacity_rate)
        np.subtract.at(balance, (self._downstream, self._upstream), self.rates)
        balance[0, 0] += capacity_rate
        self._mixing = np.linalg.inv(balance)

    def _sums(self, amounts: Reals) -> tuple[Reals, Reals]:
        """The sum up to each node from its stretch's upstream end, and the sum over each stretch."""
        totals = np.add.reduceat(amounts, self._offsets[:-1])
        running = running_total(amounts) - (totals.cumsum() - totals)[self._stretch]
        return np.where(self.backwards[self._stretch], totals[self._stretch] - running, running), totals

    def _at_junctions(self, totals: Reals) -> Reals:
        return self._mixing[:, self._downstream] @ totals

    def rises(self, heat: Reals) -> Reals:
        running, totals = self._sums(heat)
        return self._at_junctions(totals)[self._upstream][self._stretch] + running / self.rates[self._stretch]

    def outlet_rises(self, heat: Reals) -> Reals:
        """The rise at the downstream end of each stretch, before any mixing."""
        totals = self._sums(heat)[1]
        return self._at_junctions(totals)[self._upstream] + totals / self.rates

    def add_to(self, block: Reals) -> None:
        """Adds the matrix of `rises`."""
        panels = self._stretch[::ORDER]
        by_panels = self._mixing[self._upstream[panels][:, None], self._downstream[panels]]
        order = np.arange(len(panels))
        is_upstream = np.where(self.backwards[panels, None], order > order[:, None], order < order[:, None])
        resistances = 1 / self.rates[panels]
        by_panels += (is_upstream & (panels == panels[:, None])) * resistances[:, None]
        block.reshape(len(panels), ORDER, -1)[...] += by_panels.repeat(ORDER, axis=1)[:, None]
        shares = np.where(self.backwards[panels, None, None], 1 - SHARES, SHARES)
        own_blocks(block)[...] += shares * resistances[:, None, None]

    def gradient(self, adjoint: Reals, heat: Reals) -> Reals:
        """The gradient of adjoint @ rises(heat) in the shares."""
        running, totals = self._sums(heat)
        starts = self._offsets[:-1]
        by_rates = -np.add.reduceat(adjoint * running, starts) / self.rates**2
        rises = self._at_junctions(totals)
        multipliers = np.add.reduceat(adjoint, starts) @ self._mixing[self._upstream]
        by_rates -= multipliers[self._downstream] * (rises[self._downstream] - rises[self._upstream])
        return by_rates * self._whole**2 * self._shares / self.rates


class PlainWarming:
    """The same for a channel without branches, in a fraction of the time."""

    def __init__(self, capacity_rate: float) -> None:
        self._whole = capacity_rate
        self.rates = np.array([capacity_rate])

    def rises(self, heat: Reals) -> Reals:
        return running_total(heat) / self._whole

    def outlet_rises(self, heat: Reals) -> Reals:
        return heat.sum() / self.rates

    def add_to(self, block: Reals) -> None:
        count = len(block) // ORDER
        upstream = np.arange(len(block)) < ORDER * np.arange(count)[:, None]
        block.reshape(count, ORDER, -1)[...] += (upstream / self._whole)[:, None]
        own_blocks(block)[...] += SHARES / self._whole
