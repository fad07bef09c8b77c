"""Chebyshev collocation along one side of the plate."""

import numpy as np
from numpy.polynomial import chebyshev

from heatgui.geometry.arrays import Reals


class ChebyshevAxis:
    """The rising `points`, with the matrix of the `derivative` and the Clenshaw-Curtis `weights` on them."""

    def __init__(self, low: float, high: float, count: int) -> None:
        self._middle, self._half = (low + high) / 2, (high - low) / 2
        t = chebyshev.chebpts2(count)
        self.points = self._middle + self._half * t
        self._to_series = np.linalg.inv(chebyshev.chebvander(t, count - 1))
        self.derivative = chebyshev.chebval(t, chebyshev.chebder(self._to_series)).T / self._half
        self.weights = chebyshev.chebval(1.0, chebyshev.chebint(self._to_series, lbnd=-1)) * self._half

    def interpolation(self, at: Reals) -> Reals:
        """From values at the points to values elsewhere: shape (len(at), count)."""
        return chebyshev.chebvander((at - self._middle) / self._half, len(self.points) - 1) @ self._to_series
