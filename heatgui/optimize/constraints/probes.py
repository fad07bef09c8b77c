"""The points of a shape whose distances are held."""

from typing import NamedTuple, Self

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Shape


class Probes(NamedTuple):
    """They are the samples, but that the last before a junction or a port in the face is moved onto it."""

    t: Reals
    z: Points
    s: Reals

    @classmethod
    def of(cls, shape: Shape) -> Self:
        at, indexing = shape.samples, shape.indexing
        is_loose = ~shape.plan.is_mirrored[indexing.end_nodes]
        if not is_loose.any():
            return cls(at.t, at.z, at.s)
        t, z, s = at.t.copy(), at.z.copy(), at.s.copy()
        samples = indexing.end_samples[is_loose]
        is_last = np.flatnonzero(is_loose) % 2
        t[samples] += (is_last - 0.5) / SAMPLES_PER_SPAN
        z[samples] = shape.places[indexing.end_nodes[is_loose]]
        s[samples] = is_last * at.lengths[at.stretch[samples]]
        return cls(t, z, s)
