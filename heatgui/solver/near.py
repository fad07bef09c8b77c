"""Corrections to the Gauss rule where a target, or its mirror image in an edge, lies near a panel.

This is singularity swapping (af Klinteberg and Barnett, 2021). At the complex t0 where the panel's polynomial meets
the target, ln|ζ(t) − target| is ln|t − t0| plus a smooth rest, and ln|t − t0| can be integrated exactly.
"""

import numpy as np
from numpy.polynomial import polynomial
from scipy.spatial.distance import cdist

from heatgui.geometry.arrays import Indices, Points, Reals, as_columns
from heatgui.solver.legendre import ANTIDERIVATIVES, NODES, ORDER, TO_ENDS, TO_POWERS, WEIGHTS, lagrange

_FLIP_X, _FLIP_Y = np.repeat([1, -1, -1], 3), np.tile([1, -1, -1], 3)  # the target first, then its 8 images
_SHIFT_X, _SHIFT_Y = np.repeat([0, 0, 2], 3), np.tile([0, 0, 2], 3)
_FARTHEST = 3.0  # past this |t0| the plain rule is exact to rounding, and the polynomial means nothing

# values @ _WITH_SLOPES holds the powers' coefficients of the polynomial, then those of its first two derivatives.
_WITH_SLOPES = np.hstack([np.pad(polynomial.polyder(TO_POWERS, m, axis=1), ((0, 0), (0, m))) for m in range(3)])

# ∫ (S(t) − S(t0)) / (t − t0) dt for each antiderivative S, as a polynomial in t0.
_GAP = np.subtract.outer(np.arange(ORDER + 1), np.arange(ORDER + 1))
_REMAINDERS = ANTIDERIVATIVES @ np.where(_GAP > 0, 2 * (_GAP % 2) / np.maximum(_GAP, 1), 0)


def _mean_logarithms(t0: Points) -> Reals:
    """∫ ln|t − t0| ℓ(t) dt over the weight, for each node's Lagrange polynomial ℓ: shape (len(t0), ORDER)."""
    powers = np.vander(t0, ORDER + 1, increasing=True)
    by_parts = (powers * _cauchy(t0)[:, None]).real @ ANTIDERIVATIVES.T + powers.real @ _REMAINDERS.T
    return np.log(abs(1 - t0))[:, None] - by_parts / WEIGHTS


def _cauchy(t0: Points) -> Points:
    """∫ dt / (t − t0)."""
    return np.log((t0 - 1) / (t0 + 1))


# For a panel's own nodes. On the diagonal the caller puts the smooth rest alone.
OWN_PANEL = _mean_logarithms(NODES + 0j) - np.log(abs(NODES[:, None] - NODES) + np.eye(ORDER))


class NearPairs:
    """The pairs of a target and a panel that need correcting, on the rectangle [0, a] × [0, b].

    `nodes` has shape (panels, ORDER). A target is near when its distances to a panel's ends add up to
    less than that panel's `reach`. With `own`, the targets are the nodes, and their own panels are left out.
    """

    def __init__(self, targets: Points, nodes: Points, reach: Reals, a: float, b: float, own: bool) -> None:
        ends = (nodes @ TO_ENDS).T
        apart = cdist(as_columns(ends.ravel()), as_columns(targets)).reshape(2, len(nodes), -1)
        panel, target = (apart[0] + apart[1] < reach[:, None]).nonzero()

        # An image is farther from every panel than its target is, so only these pairs can have near images.
        near = targets[target]
        images = np.empty((9, len(near)), complex)
        images.real = _FLIP_X[:, None] * near.real + a * _SHIFT_X[:, None]
        images.imag = _FLIP_Y[:, None] * near.imag + b * _SHIFT_Y[:, None]
        first, last = ends[0, panel], ends[1, panel]
        wanted = abs(images - first) + abs(images - last) < reach[panel]
        if own:
            wanted[0] = target // ORDER != panel
        mirror, pair = wanted.nonzero()

        points, panel = images[wanted], panel[pair]
        guess = (2 * points - (first + last)[pair]) / (last - first)[pair]
        middle = nodes[:, :1]  # taken off first, so that a tiny panel keeps its digits
        series = ((nodes - middle) @ _WITH_SLOPES).reshape(-1, 3, ORDER)[panel]
        series[:, 0, 0] -= points - middle[panel, 0]
        t0, slope, found = _roots(series, guess)
        self.target, self._mirror = target[pair[found]], mirror[found]
        self.columns: Indices = ORDER * panel[found, None] + np.arange(ORDER)
        self._t0, self._slope = t0[found], slope[found]

    def corrections(self) -> Reals:
        """What to add to ln(distance) at each of `columns`, in the row `target`."""
        return _mean_logarithms(self._t0) - np.log(abs(NODES - self._t0[:, None]))

    def gradient(self, left: Reals, right: Reals) -> Points:
        """Of left @ corrections @ right, with respect to the nodes, which must be the targets too."""
        t0, basis = self._t0, lagrange(self._t0)
        rule_error = _cauchy(t0) - (1 / (NODES - t0[:, None])) @ WEIGHTS
        density = (basis * right[self.columns]) @ (1 / WEIGHTS)
        pull = (left[self.target] * rule_error * density / self._slope).conj()
        gradient = np.zeros(len(left), complex)
        np.add.at(gradient, self.columns.ravel(), (pull[:, None] * basis.conj()).ravel())
        on_target = _FLIP_X[self._mirror] * pull.real + 1j * _FLIP_Y[self._mirror] * pull.imag
        np.subtract.at(gradient, self.target, on_target)
        return gradient


def _roots(series: Points, t: Points) -> tuple[Points, Points, Indices]:
    """Halley's method on many polynomials at once: the roots, the slopes there, and which were found."""
    powers = np.ones((len(t), ORDER, 1), complex)
    for _ in range(10):
        powers[:, 1:, 0] = t[:, None]
        value, slope, bend = (series @ powers.cumprod(1))[..., 0].T
        step = value * slope / (slope * slope - value * bend / 2)
        t = t - step
        overshoot, found = abs(t) / _FARTHEST, abs(step) < 3e-4
        lost = overshoot > 1
        if np.count_nonzero(found | lost) == len(t):
            break
        t /= np.maximum(overshoot, 1)
    return t, slope - step * bend, found & ~lost
