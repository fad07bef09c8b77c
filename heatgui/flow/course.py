"""A channel's geometry as the flow sees it: rows of short straight cells."""

from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals, running_sum, steps_of
from heatgui.geometry.curve import Curve
from heatgui.geometry.network import Network

_FINE_LENGTH = 0.5  # of a stretch's size: finer cells change the pressure drop by under 0.1 %
_FINE_TURN = np.radians(3)
_MOST_FINE_CELLS = 4000  # by length, in a whole channel, however narrow


class Course(NamedTuple):
    """The turning is the angle between neighbouring chords, so a sharp corner is no special case."""

    chords: Points  # each cell's tangent × length, stretch after stretch, in the drawn direction
    offsets: Indices  # stretch i owns chords[offsets[i] : offsets[i + 1]]
    sizes: Reals  # each stretch's width, or a round duct's diameter


def fine_course(network: Network, sizes: Reals) -> Course:
    """The network in cells so short that their length does not matter."""
    shortest = network.length / _MOST_FINE_CELLS
    steps = np.maximum(_FINE_LENGTH * sizes, shortest)
    chords = [_fine_chords(curve, step) for curve, step in zip(network.curves, steps, strict=True)]
    return Course(np.concatenate(chords), running_sum(np.array([len(row) for row in chords])), sizes)


def _fine_chords(curve: Curve, step: float) -> Points:
    t = curve.divide(min(step, curve.length / 4), _FINE_TURN)
    return curve((t[1:] + t[:-1]) / 2, 1) * steps_of(t)
