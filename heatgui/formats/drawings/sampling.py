"""The points that stand for a smooth piece of a drawing."""

from collections.abc import Callable, Sequence
from math import ceil, radians

import numpy as np

from heatgui.geometry.arrays import Points, Reals

STEP = radians(3)  # the turn between the points of a curved piece

_FIRST_STEPS = 6
_MOST_HALVINGS = 8
_STRAIGHT = 1e-9  # radians


def from_pieces(pieces: Sequence[Reals]) -> tuple[Reals, Reals]:
    """The points and joints of smooth pieces, each of which begins where the one before ends."""
    joints = np.zeros(1 + sum(len(piece) - 1 for piece in pieces), bool)
    joints[np.cumsum([0, *(len(piece) - 1 for piece in pieces)])] = True
    return np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)]), joints


def sampled(at: Callable[[Reals], Reals], start: float = 0, stop: float = 1) -> Reals:
    """Points of a smooth piece, complex or (n, 3), close enough that it turns by about STEP between them."""
    t = _crowded(start, stop, _FIRST_STEPS)
    for _ in range(_MOST_HALVINGS):
        points = at(t)
        steps = np.diff(points if points.ndim > 1 else np.column_stack([points.real, points.imag]), axis=0)
        steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-300)
        turn = np.linalg.norm(np.diff(steps, axis=0), axis=1)
        if turn.max() < _STRAIGHT:
            return points[[0, -1]]
        turns_too_far = np.concatenate([[False], turn > STEP, [False]])
        coarse = np.flatnonzero(turns_too_far[1:] | turns_too_far[:-1])
        if not len(coarse):
            break
        t = np.insert(t, coarse + 1, (t[coarse] + t[coarse + 1]) / 2)
    return points


def unit_arc(start: float, sweep: float) -> Points:
    """Points of the unit circle, from the angle `start` on."""
    return np.exp(1j * (start + _crowded(0, sweep, max(ceil(abs(sweep) / STEP), 4))))


def bulged(start: complex, end: complex, bulge: float) -> Points:
    """Points of the line or the arc from one place to another, whose bulge is tan(angle/4)."""
    if abs(bulge) < _STRAIGHT:
        return np.array([start, end])
    arc = unit_arc(0, 4 * np.arctan(bulge)) - 1
    return np.append(start + (end - start) * arc[:-1] / arc[-1], end)


def _crowded(start: float, stop: float, steps: int) -> Reals:
    """Even steps, with shorter ones at both ends, where a spline through the points is least exact."""
    at = np.concatenate([[0, 0.25, 0.5], np.arange(1, steps), [steps - 0.5, steps - 0.25, steps]])
    return start + (stop - start) * at / steps
