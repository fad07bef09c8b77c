"""Names for the kinds of array, and the few vector operations that complex numbers lack."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

# numpy's stubs cannot follow real and complex types through arithmetic: these names are for the reader.
Reals = NDArray[Any]
Points = NDArray[Any]  # complex
Indices = NDArray[Any]
Pairs = tuple[tuple[float, float], ...]


def as_points(pairs: Iterable[Iterable[float]] | Reals) -> Points:
    """(x, y) pairs as complex numbers."""
    if isinstance(pairs, tuple):  # three times as fast for a design's points
        return np.fromiter(chain.from_iterable(pairs), float).view(complex)
    return np.array(pairs, float, order="C").reshape(-1, 2).view(complex)[:, 0]


def as_columns(z: Points) -> Reals:
    """Complex numbers as an (n, 2) array of x and y."""
    return np.ascontiguousarray(z, complex).view(float).reshape(-1, 2)


def as_pairs(z: Points) -> Pairs:
    """Complex numbers as the (x, y) pairs that a design holds."""
    return tuple(zip(z.real.tolist(), z.imag.tolist(), strict=True))


def dot(a: Points, b: Points) -> Reals:
    return (a.conj() * b).real


def cross(a: Points, b: Points) -> Reals:
    """Positive where b points to the left of a."""
    return (a.conj() * b).imag


def steps_of(values: Reals) -> Reals:
    """np.diff in a fifth of its time, for a solve of a millisecond."""
    return values[1:] - values[:-1]


def running_sum(steps: Reals) -> Reals:
    """0, then the partial sums: one entry more than `steps`."""
    total = np.zeros(len(steps) + 1, steps.dtype)
    steps.cumsum(out=total[1:])
    return total


def subdivide(edges: Reals, counts: Indices) -> Reals:
    """The edges with interval i cut into counts[i] equal parts."""
    ends = running_sum(counts)
    return np.interp(np.arange(ends[-1] + 1), ends, edges)
