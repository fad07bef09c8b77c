"""The Gauss-Legendre rule of one panel, on -1 ≤ t ≤ 1, and the matrices that act on values at its nodes."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre, polynomial

from heatgui.geometry.arrays import Reals

ORDER = 8
NODES, WEIGHTS = legendre.leggauss(ORDER)

# values @ TO_LEGENDRE and values @ TO_POWERS are the coefficients of the polynomial through the values.
TO_LEGENDRE = np.linalg.inv(legendre.legvander(NODES, ORDER - 1)).T
TO_POWERS = np.linalg.inv(polynomial.polyvander(NODES, ORDER - 1)).T

# Row k holds the powers' coefficients of the integral from -1 of the polynomial that is 1 at node k alone.
ANTIDERIVATIVES = polynomial.polyint(TO_POWERS, lbnd=-1, axis=1)


def lagrange(t: Reals) -> Reals:
    """The weights that interpolate to each t: shape (len(t), ORDER)."""
    return np.vander(t, ORDER, increasing=True) @ TO_POWERS.T


def shares_before(t: Reals) -> Reals:
    """The share of each node's weight that lies between -1 and each t: shape (len(t), ORDER)."""
    return np.vander(t, ORDER + 1, increasing=True) @ ANTIDERIVATIVES.T / WEIGHTS


SHARES = shares_before(NODES)
TO_SLOPES = polynomial.polyder(TO_POWERS, axis=1) @ polynomial.polyvander(NODES, ORDER - 2).T
TO_ENDS = lagrange(np.array([-1.0, 1.0])).T


def running_total(amounts: Reals) -> Reals:
    """The integral up to each node, along a row of panels, of amounts that hold their weights already."""
    rows = amounts.reshape(-1, ORDER)
    totals = rows.sum(1)
    return (rows @ SHARES.T + (totals.cumsum() - totals)[:, None]).ravel()


def own_blocks(matrix: Reals) -> Reals:
    """A view of the blocks on the diagonal of a matrix between nodes: shape (panels, ORDER, ORDER)."""
    count = len(matrix) // ORDER
    return np.einsum("ijik->ijk", matrix.reshape(count, ORDER, count, ORDER))


@cache
def finer(order: int) -> tuple[Reals, Reals]:
    """The matrices, (ORDER, order), that carry values and weighted amounts to a rule with more nodes."""
    nodes, weights = legendre.leggauss(order)
    values = lagrange(nodes).T
    return values, values * weights / WEIGHTS[:, None]
