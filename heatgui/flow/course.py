"""A channel's geometry as the flow sees it: rows of short straight cells."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals, running_sum, steps_of
from heatgui.geometry.curve import Curve
from heatgui.geometry.network import Network

_FINE_TURN = np.radians(3)
_MOST_FINE_CELLS = 600  # by length, in a whole channel; a cell is otherwise as long as its duct is wide
_NEAR_CORNERS = np.array([0.3, 0.7, 1.3, 2.5])  # widths from a corner or an end at which a cell ends


class Course(NamedTuple):
    """The turning is the angle between neighbouring chords, so a sharp corner is no special case."""

    chords: Points  # each cell's tangent × length, stretch after stretch, in the drawn direction
    offsets: Indices  # stretch i owns chords[offsets[i] : offsets[i + 1]]
    sizes: Reals  # each stretch's width, or a round duct's diameter


def fine_course(network: Network, sizes: Reals) -> Course:
    """The network in cells so short that shorter ones would change the pressure drop by 0.3 % at most."""
    longest = 2.0 ** np.ceil(np.log2(network.length / _MOST_FINE_CELLS))  # which a drag seldom changes
    rows = [_fine_chords(curve, size, max(size, longest)) for curve, size in zip(network.curves, sizes, strict=True)]
    return Course(np.concatenate(rows), running_sum(np.array([len(row) for row in rows])), sizes)


@lru_cache(maxsize=1024)  # while one line is dragged, the others stay as they are
def _fine_chords(curve: Curve, size: float, step: float) -> Points:
    """A corner's eddies die within a few widths, on whichever side the flow leaves it, so cells are shorter there."""
    t = curve.divide(min(step, curve.length / 4), _FINE_TURN)
    width = size * (t[-1] - t[0]) / curve.length
    corners = np.append(t[[0, -1]], curve.corners[0])
    extra = (corners[:, None] + width * np.append(_NEAR_CORNERS, -_NEAR_CORNERS)).ravel()
    t = np.union1d(t, extra[(extra > t[0]) & (extra < t[-1])])
    return curve((t[1:] + t[:-1]) / 2, 1) * steps_of(t)
