"""New channels: drawn, or from a template."""

from typing import Literal, NamedTuple

import numpy as np

from heatgui.design import Channel, Design
from heatgui.editing import junctions, paths
from heatgui.errors import InputError
from heatgui.geometry import templates
from heatgui.geometry.arrays import as_pairs
from heatgui.geometry.box import Box
from heatgui.geometry.templates import Layout

TEMPLATES = ("Serpentine", "Straight", "U-turn", "Double spiral", "Loop", "Ellipse")
Side = Literal["left", "right", "bottom", "top"]


class Template(NamedTuple):
    kind: str
    repeats: int  # of a serpentine's passes, or a spiral's turns
    side: Side  # of the inlet
    flipped: bool  # which end of that side the inlet is at
    margin: float
    band: tuple[float, float] = (0.0, 1.0)  # the part of the plate that is filled, along the inlet's side

    def layout(self, box: Box) -> Layout:
        vertical = self.side in ("bottom", "top")
        part = self._part(box, vertical)
        if self.kind != "Straight" and not 0 < self.margin < min(part.width, part.height) / 2:
            raise InputError("the margin must be over 0, and leave room between the edges")
        layout = self._plain(part, vertical)
        z = layout.points
        mirror_x, mirror_y = (self.flipped, self.side == "top") if vertical else (self.side == "right", self.flipped)
        x = part.x0 + part.x1 - z.real if mirror_x else z.real
        y = part.y0 + part.y1 - z.imag if mirror_y else z.imag
        return layout._replace(points=box.clip(x + 1j * y))

    def _part(self, box: Box, vertical: bool) -> Box:
        if not 0 <= self.band[0] < self.band[1] <= 1:
            raise InputError("the band must run from a lower to a higher share of the plate, within 0 to 100 %")
        low, high = self.band
        if vertical:
            return box._replace(x0=box.x0 + low * box.width, x1=box.x0 + high * box.width)
        return box._replace(y0=box.y0 + low * box.height, y1=box.y0 + high * box.height)

    def _plain(self, box: Box, vertical: bool) -> Layout:
        match self.kind:
            case "Straight":
                return templates.straight(box, vertical)
            case "U-turn":
                return templates.u_turn(box, self.margin, vertical)
            case "Serpentine":
                return templates.serpentine(box, self.repeats, self.margin, vertical)
            case "Double spiral":
                return templates.double_spiral(box, self.repeats, self.margin, vertical)
            case "Loop":
                return templates.loop(box, self.margin)
        return templates.ellipse(box, self.margin)


def rounded(value: float) -> float:
    """A suggestion, to two digits."""
    return float(f"{value:.2g}")


def bend_radius(design: Design) -> float:
    """What new corners are rounded to."""
    return design.limits.min_bend_radius or rounded(design.plate.box.size / 25)


def usual_passes(design: Design, margin: float, vertical: bool) -> int:
    """Of a serpentine: as many as the length limit allows."""
    if (longest := design.limits.max_length) is None:
        return 4
    tried = {passes: templates.serpentine(design.plate.box, passes, margin, vertical) for passes in range(2, 13)}
    return max((n for n, layout in tried.items() if abs(np.diff(layout.points)).sum() <= longest), default=2)


def with_route(design: Design, index: int, like: Channel, route: Layout, fillet: float) -> Design:
    """The unchecked design with channel `index` replaced or added. All but its shape is taken from `like`."""
    fillet = fillet if route.shape == "polyline" else 0.0
    bare = like.replace_unchecked(closed=route.closed, shape=route.shape, corners=(), fillet=fillet, branches=())
    return paths.put_unchecked(design, ("channels", index), junctions.with_line(bare, 0, points=as_pairs(route.points)))


def with_ports(channel: Channel, in_the_face: bool) -> Channel:
    """The channel with its ports in the face, or on the edge. There they stay as they were, or are fixed."""
    if in_the_face == (channel.ports == "face"):
        return channel
    return channel.replace_unchecked(ports="face" if in_the_face else "fixed")
