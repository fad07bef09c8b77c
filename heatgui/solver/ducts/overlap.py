"""At a junction, built ducts overlap, and their walls would be counted twice."""

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.solver.legendre import running_total
from heatgui.solver.panels import Panels


class Overlap:
    """`excess` is how much more duct than one straight line the blob of each node covers: ½ in the middle of a tee.

    `degrees` holds the number of stretches that meet at the start and at the end of each: shape (2, stretches).
    """

    def __init__(self, panels: Panels, degrees: Reals, lengths: Reals, spreads: Reals) -> None:
        self._panels = panels
        self._spreads = spreads
        self._distances = np.array([self._from_start(lengths), self._to_end(lengths)])
        heights = np.array([panels.spread(np.maximum(row - 2, 0) / 2) for row in degrees])
        self._bells = heights * np.exp(-((self._distances / (2 * spreads)) ** 2))
        self.excess = self._bells.sum(0)

    def _from_start(self, amounts: Reals) -> Reals:
        totals = self._panels.totals(amounts)
        return running_total(amounts) - self._panels.spread(totals.cumsum() - totals)

    def _to_end(self, amounts: Reals) -> Reals:
        return self._panels.spread(self._panels.totals(amounts)) - self._from_start(amounts)

    def gradient(self, by_excess: Reals) -> tuple[Reals, Reals]:
        """The gradient in the lengths and in the spreads."""
        by_distances = -by_excess * self._bells * self._distances / (2 * self._spreads**2)
        by_lengths = self._to_end(by_distances[0]) + self._from_start(by_distances[1])
        return by_lengths, -(by_distances * self._distances).sum(0) / self._spreads
