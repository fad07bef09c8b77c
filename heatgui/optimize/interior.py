"""Mehrotra's interior-point method, for a quadratic programme in which many rows bind."""

import numpy as np
from scipy.linalg.blas import dsyrk
from scipy.linalg.lapack import dpotrf, dpotrs
from scipy.sparse import csc_array, csr_array

from heatgui.geometry.arrays import Indices, Reals, running_sum

_MOST_ITERATIONS = 25
_ENOUGH = 0.1  # in slack
_EMPTY = 1e-6  # of the usual norm: a row with less is scaled as a usual one
_WIDEST_SPARSE = 24  # entries: a row with more is one of the few that span whole channels


def interior_point(H: Reals, g: Reals, A: csr_array, slack: Reals, give: float) -> tuple[Reals, Reals]:
    """The d with the least g·d + ½ d·H d and slack + A d ≥ 0, and the rows' multipliers λ. Rows yield by `give`."""
    transposed = A.T
    squares = _WeightedSquares(A)
    stiffness = H.diagonal().mean()
    softness = give * squares.norms**2 / stiffness
    room = 20 + max(-slack.min(), 0)
    d = np.zeros(len(g))
    s = np.maximum(slack, 0) + room
    forces = max(abs(g).mean(), stiffness * room / np.median(squares.norms) / 100) * room / (squares.norms * s)
    unmet = slack + softness * forces - s
    unbalanced = transposed @ forces - g
    for _ in range(_MOST_ITERATIONS):
        gap = forces @ s
        if abs(unmet).max() < _ENOUGH and gap < _ENOUGH * forces.sum():
            break
        inverse = 1 / (s + softness * forces)
        factor, failed = dpotrf(squares.added_to(H, forces * inverse), overwrite_a=True, clean=False)
        if failed:  # rounding has the last word
            break
        aim = -forces * s
        for _ in ("predictor", "corrector"):
            pull = (aim - forces * unmet) * inverse
            step = dpotrs(factor, unbalanced + transposed @ pull)[0]
            moved = A @ step
            more_force = pull - forces * inverse * moved
            more_s = moved + softness * more_force + unmet
            share = 0.99 / max(0.99, -(more_force / forces).min(), -(more_s / s).min())
            left = (forces + share * more_force) @ (s + share * more_s) / gap
            aim = aim + left**2 * gap / len(s) - share * more_force * more_s
        d += share * step
        s += share * more_s
        forces += share * more_force
        unmet *= 1 - share
        unbalanced *= 1 - share
    return d, forces


class _WeightedSquares:
    """Σ weight × row ⊗ row over the rows of a matrix, for any weights. `norms` are those of the rows."""

    def __init__(self, A: csr_array) -> None:
        count, size = A.shape
        widths = np.diff(A.indptr)
        self.norms = np.sqrt(np.bincount(np.arange(count).repeat(widths), A.data**2, count))
        usual = np.median(self.norms) or 1.0
        self.norms[self.norms < _EMPTY * usual] = usual
        self._wide = np.flatnonzero(widths > _WIDEST_SPARSE)
        self._wide_rows = dense_rows(A, self._wide)
        widths[self._wide] = 0

        # Each stored entry is paired with itself and with those before it in its row.
        stored = ranges(A.indptr[:-1], widths)
        row_starts = A.indptr[:-1].repeat(widths)
        partners = stored - row_starts + 1
        one, other = stored.repeat(partners), ranges(row_starts, partners)
        i, j = A.indices[one], A.indices[other]
        flat = np.maximum(i, j) * size + np.minimum(i, j)
        starts = running_sum(widths * (widths + 1) // 2)
        self._products = csc_array((A.data[one] * A.data[other], flat, starts), shape=(size * size, count))

    def added_to(self, H: Reals, weights: Reals) -> Reals:
        """The sum with a symmetric H, of which only the upper triangle is right, in LAPACK's order."""
        total = (self._products @ weights).reshape(H.shape)
        total += H
        if not len(self._wide):
            return total.T
        wide = self._wide_rows * np.sqrt(weights[self._wide, None])
        return dsyrk(1.0, wide.T, beta=1.0, c=total.T, overwrite_c=True)


def ranges(firsts: Indices, counts: Indices) -> Indices:
    """So many indices from each first one on, in one row."""
    return np.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)


def dense_rows(matrix: csr_array, rows: Indices) -> Reals:
    """matrix[rows].toarray(), in a fraction of the time."""
    firsts = matrix.indptr[rows]
    counts = matrix.indptr[rows + 1] - firsts
    stored = ranges(firsts, counts)
    width = matrix.shape[1]
    flat = (np.arange(len(rows)) * width).repeat(counts) + matrix.indices[stored]
    return np.bincount(flat, matrix.data[stored], len(rows) * width).reshape(-1, width)
