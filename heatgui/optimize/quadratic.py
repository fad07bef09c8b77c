"""The quadratic programme of a step: least g·d + ½ d·H d, with slack + A d ≥ 0.

Its dual is a least-squares problem in multipliers that are not negative. Mostly few rows matter, so it is solved
for a few, and then again with those that the answer breaks. On a crowded plate an interior-point method takes over.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotrs, dtrtrs
from scipy.optimize import nnls
from scipy.sparse import csr_array

from heatgui.geometry.arrays import Reals
from heatgui.optimize.interior import dense_rows, interior_point

_OVERSTEP = 0.3  # a row that is broken by less slack than this is left out
_MOST_ROUNDS = 12
_FEW = 110  # with more rows nnls is slow, and stalls the window since it holds the GIL
_UNLIKE = 6  # the first rows are those of the totals and the ports, which have no like neighbours


class Step(NamedTuple):
    step: Reals
    multipliers: Reals  # one for each row


def cholesky(matrix: Reals) -> Reals:
    """The upper factor R of a symmetric matrix RᵀR. Raises LinAlgError unless it is positive definite."""
    factor, failed = dpotrf(matrix.T)
    if failed:
        raise np.linalg.LinAlgError
    return factor


def best_step(factor: Reals, gradient: Reals, matrix: csr_array, slack: Reals, give: float = 1e-8) -> Step:
    """`factor` is H's. The rows yield a little, by `give`, so that there is an answer even if they conflict."""
    step = free = -dpotrs(factor, gradient)[0]
    shortfall, multipliers = -slack - matrix @ free, np.zeros(len(slack))
    chosen, lacking = np.zeros(len(slack), bool), 1 - slack
    for attempt in range(_MOST_ROUNDS):
        if not (fresh := _worst(lacking)).any() and attempt:
            return Step(step, multipliers)
        if len(rows := np.flatnonzero(chosen | fresh)) > _FEW:
            break
        if len(rows):
            columns = dtrtrs(factor, dense_rows(matrix, rows).T, trans=1)[0]
            multipliers[rows] = _multipliers(columns, shortfall[rows], give)
            step = free + dtrtrs(factor, columns @ multipliers[rows])[0]
        chosen = (chosen | fresh) if len(rows) < _FEW // 3 else multipliers > 0
        lacking = np.where(chosen, 0, -slack - matrix @ step - _OVERSTEP)
    return Step(*interior_point(factor.T @ factor, gradient, matrix, slack, give))


def _multipliers(columns: Reals, shortfall: Reals, give: float) -> Reals:
    """The λ ≥ 0 with the least ½ |columns λ|² − shortfall·λ."""
    norms = np.sqrt(np.einsum("ij,ij->j", columns, columns))
    norms[norms == 0] = np.inf
    scaled = columns / norms
    gram = scaled.T @ scaled
    gram.flat[:: len(gram) + 1] += give
    root = cholesky(gram)
    return nnls(root, dtrtrs(root, shortfall / norms, trans=1)[0], maxiter=50 * len(gram))[0] / norms


def _worst(lacking: Reals) -> Reals:
    """Neighbouring rows are nearly alike, so of each run of broken ones, the worst and a few more will do."""
    picked = np.ones(len(lacking), bool)
    picked[1:] = lacking[1:] >= lacking[:-1]
    picked[:-1] &= lacking[:-1] >= lacking[1:]
    picked[::12] = picked[:_UNLIKE] = True
    return picked & (lacking > 0)
