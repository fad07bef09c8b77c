"""The temperatures and γ along a channel, to plot."""

from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.geometry.network import Network
from heatgui.solver import ChannelResult, Solution

_FEWEST_SAMPLES = 4  # of a stretch


class ChannelProfile(NamedTuple):
    """The stretches follow each other, with a NaN between two."""

    distance: Reals  # from the inlet, by the shortest way with the flow
    plate: Reals
    coolant: Reals
    gamma: Reals


def profile_of(solution: Solution, index: int, samples: int) -> ChannelProfile:
    """Takes about so many samples along the channel with this index."""
    result = solution.channels[index]
    from_inlet = _distances_from_the_inlet(solution.design.channels[index].network, result)
    pieces = []
    for number, (stretch, before) in enumerate(zip(result.stretches, from_inlet, strict=True)):
        s = np.linspace(0, stretch.length, max(round(samples * stretch.length / result.length), _FEWEST_SAMPLES))
        along = solution.along(index, stretch.length - s if stretch.backwards else s, stretch=number)
        pieces += [np.array([before + s, along.temperature, along.coolant, along.gamma]), np.full((4, 1), np.nan)]
    return ChannelProfile(*np.hstack(pieces[:-1]))


def _distances_from_the_inlet(network: Network, result: ChannelResult) -> Reals:
    """Gives the distance of each stretch's upstream end."""
    graph = network.graph
    backwards = [stretch.backwards for stretch in result.stretches]
    lengths = np.array([stretch.length for stretch in result.stretches])
    upstream = np.where(backwards, graph.ends, graph.starts)
    downstream = np.where(backwards, graph.starts, graph.ends)
    distances = np.append(0.0, np.full(graph.node_count - 1, np.inf))
    for _ in lengths:
        np.minimum.at(distances, downstream, distances[upstream] + lengths)
    return np.nan_to_num(distances[upstream], posinf=0.0)  # a stretch without flow may lead nowhere
