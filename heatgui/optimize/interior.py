"""Mehrotra's interior-point method, for a quadratic programme in which many rows bind."""

import numpy as np
from scipy.linalg.lapack import dposv, dpotrs
from scipy.sparse import csc_array, csr_array

from heatgui.geometry.arrays import Reals

_MOST_ITERATIONS = 25
_ENOUGH = 0.1  # in slack


def interior_point(H: Reals, g: Reals, A: csr_array, slack: Reals, give: float) -> tuple[Reals, Reals]:
    """The d with the least g·d + ½ d·H d and slack + A d ≥ 0, and the rows' multipliers λ. Rows yield by `give`."""
    size, transposed, products = len(g), A.T, _outer_products(A)
    norms = np.sqrt(np.add.reduceat(A.data**2, A.indptr[:-1])) + 1e-100
    stiffness, room = H.diagonal().mean(), 20 + max(-slack.min(), 0)
    softness = give * norms**2 / stiffness
    d, s = np.zeros(size), np.maximum(slack, 0) + room
    forces = max(abs(g).mean(), stiffness * room / np.median(norms) / 100) * room / (norms * s)
    for _ in range(_MOST_ITERATIONS):
        unmet = slack + A @ d + softness * forces - s
        gap = forces @ s
        if abs(unmet).max() < _ENOUGH and gap < _ENOUGH * forces.sum():
            break
        unbalanced, inverse = transposed @ forces - H @ d - g, 1 / (s + softness * forces)
        normal = sum(((part @ (forces * inverse)[rows]).reshape(size, size) for rows, part in products), H)
        aim = -forces * s
        for predicting in (True, False):
            pull = (aim - forces * unmet) * inverse
            if predicting:
                factor, step, failed = dposv(normal.T, unbalanced + transposed @ pull, overwrite_a=True)
                if failed:  # rounding has the last word
                    return d, forces
            else:
                step = dpotrs(factor, unbalanced + transposed @ pull)[0]
            moved = A @ step
            more_force = pull - forces * inverse * moved
            more_s = moved + softness * more_force + unmet
            share = 0.99 / max(0.99, -(more_force / forces).min(), -(more_s / s).min())
            left = (forces + share * more_force) @ (s + share * more_s) / gap
            aim = aim + left**2 * gap / len(s) - share * more_force * more_s
        d, s, forces = d + share * step, s + share * more_s, forces + share * more_force
    return d, forces


def _outer_products(A: csr_array) -> list[tuple[Reals, csc_array]]:
    """For the rows of each width, the matrix that takes their weights to Σ weight × row ⊗ row, flattened."""
    size, widths, found = A.shape[1], np.diff(A.indptr), []
    for width in np.unique(widths):
        rows = np.flatnonzero(widths == width)
        stored = A.indptr[rows, None] + np.arange(width)
        values, entries = A.data[stored], A.indices[stored]
        flat = (entries[:, :, None] * size + entries[:, None, :]).ravel()
        products = (values[:, :, None] * values[:, None, :]).ravel()
        starts = np.arange(len(rows) + 1) * width**2
        found.append((rows, csc_array((products, flat, starts), shape=(size * size, len(rows)))))
    return found
