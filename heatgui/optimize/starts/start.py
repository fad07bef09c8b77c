"""A design that an optimizer begins with."""

from typing import NamedTuple

from heatgui.design import Channel, Design

OWN = "Yours"  # the name of the start that the user drew
SINGLE = "Single channel"  # the kind of all starts without branches


class Start(NamedTuple):
    name: str
    design: Design
    kind: str = SINGLE  # or the template of a branched one


def branch_count(channel: Channel) -> int:
    """The number of ways side by side: 1 for a plain channel, and the rungs of a ladder."""
    graph = channel.network.graph
    return len(graph.starts) - len(graph.junctions)
