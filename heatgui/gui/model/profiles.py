"""The temperatures and γ along a channel, to plot."""

from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.solver import Solution


class ChannelProfile(NamedTuple):
    """The stretches follow each other, with a NaN between two."""

    distance: Reals  # from the inlet, by the shortest way with the flow
    plate: Reals
    coolant: Reals
    gamma: Reals


def profile_of(solution: Solution, index: int, samples: int) -> ChannelProfile:
    channel = solution.design.channels[index]
    s = np.linspace(0, channel.curve.length, samples)
    along = solution.along(index, s)
    return ChannelProfile(s, along.temperature, along.coolant, along.gamma)
