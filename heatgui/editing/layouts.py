"""New channels, drawn or from a template, and the sizes that are suggested for them."""

import numpy as np

from heatgui.design import Branch, Channel, Design
from heatgui.editing import junctions, paths
from heatgui.geometry.arrays import Pairs, Points, as_pairs
from heatgui.geometry.templates import Route, Side, Template
from heatgui.optimize.starts import room_of

_STRAIGHT_ON = 1e-6  # radians
_USUAL_PASSES = 4
_PASSES_TRIED = range(2, 13)
_LEADS = 0.05  # of the length limit: left for the ways to the ports, which an estimate leaves out


def rounded(value: float) -> float:
    """The value to two digits, as a suggestion should be."""
    return float(f"{value:.2g}")


def bend_radius(design: Design) -> float:
    """The radius to which new corners are rounded."""
    return design.limits.min_bend_radius or rounded(design.plate.box.size / 25)


def usual_margin(design: Design) -> float:
    box = design.plate.sheet.box
    return max(design.limits.edge_clearance or 0, rounded(min(box.width, box.height) / 10))


def usual_passes(design: Design, side: Side) -> int:
    """The most passes of a serpentine that the length limit allows."""
    if (longest := design.limits.max_length) is None:
        return _USUAL_PASSES
    room = room_of(design, usual_margin(design))
    fitting = (
        n for n in _PASSES_TRIED if Template("Serpentine", n, side).length_and_pitch(room)[0] <= (1 - _LEADS) * longest
    )
    return max(fitting, default=2)


def with_route(design: Design, index: int, like: Channel, route: Route, fillet: float) -> Design:
    """The unchecked design with channel `index` replaced or added. All but its shape is taken from `like`."""
    branches = tuple(Branch.model_construct(points=_bends(z), shape="polyline") for z in route.branches)
    bare = like.replace_unchecked(closed=route.closed, shape=route.shape, corners=(), fillet=0.0, branches=branches)
    channel = sharp = junctions.with_line(
        bare, 0, points=_bends(route.points) if route.branches else as_pairs(route.points)
    )
    for line, own in enumerate(sharp.lines):
        if own.shape == "polyline":
            channel = junctions.with_line(channel, line, fillet=fillet)
    return paths.put_unchecked(design, ("channels", index), junctions.rejoined(sharp, channel))


def _bends(z: Points) -> Pairs:
    """Leaves out the points at which a polyline goes straight on, which would pin the junctions there."""
    steps = np.diff(z)
    turns = abs(np.angle(steps[1:] * steps[:-1].conj())) > _STRAIGHT_ON
    return as_pairs(z[np.concatenate([[True], turns, [True]])])


def with_ports(channel: Channel, in_the_face: bool) -> Channel:
    """The channel with its ports in the face, or on the edge. There they stay as they were, or are fixed."""
    if in_the_face == (channel.ports == "face"):
        return channel
    return channel.replace_unchecked(ports="face" if in_the_face else "fixed")
