"""What all the tubes of one run share: the design, the bend radius, and how their ports may move."""

from functools import cached_property

import numpy as np
import shapely

from heatgui.design import Channel, Design
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, as_pairs
from heatgui.optimize.limits import detail_scale, effective_limits
from heatgui.optimize.starts import side_of_port

SHARPEST_TURN = np.radians(150)  # the corner of a sharper bend would lie over three radii beyond the tube
_LEEWAY = 0.7  # of the bend radius
_LEAST_RADIUS = 0.005  # of the plate's size: what a bend radius of 0 is taken for


class Bending:
    def __init__(self, design: Design) -> None:
        assert design.limits.max_bends is not None
        self.design = design
        self.sheet = design.plate.sheet
        self.most_bends = design.limits.max_bends
        self.scale = detail_scale(design)
        unsized = design.limits.replace(min_width=None, max_width=None)
        self.limits = effective_limits(design.replace_unchecked(limits=unsized))
        self.radius = self.limits.radius or _LEAST_RADIUS * self.scale
        self.closed = [channel.closed for channel in design.channels]
        self.port_sides = [self._port_sides(channel) for channel in design.channels]
        """For each channel, the sides of the sheet along which its inlet and its outlet slide, if they do."""
        self.has_square_ports = True
        """Whether tubes must meet the edge square, as fittings want. It is given up where it cannot be had."""

    def _port_sides(self, channel: Channel) -> tuple[int, ...]:
        if channel.closed or channel.ports != "sliding":
            return ()
        z = channel.curve.outline
        return side_of_port(self.sheet, z[0], z[1] - z[0]), side_of_port(self.sheet, z[-1], z[-2] - z[-1])

    @cached_property
    def room(self) -> shapely.Geometry:
        """Where a tube may lie for small steps to bring it back: hardly off the plate, and not across a hole."""
        obstacles = [*self.sheet.holes, *(area.contour for area in self.design.limits.keep_out_areas)]
        leeway = _LEEWAY * self.radius
        cores = [contour.polygon.buffer(-min(leeway, contour.area / contour.length)) for contour in obstacles]
        room = self.sheet.outline.polygon.buffer(leeway).difference(shapely.union_all(cores))
        shapely.prepare(room)
        return room

    def allows(self, channel: Channel) -> bool:
        """Whether a channel is a polyline of no more corners than are allowed."""
        return channel.shape == "polyline" and len(channel.points) - 2 * (not channel.closed) <= self.most_bends

    def lines_through(self, polylines: list[Points]) -> list[shapely.LineString]:
        return [contact.line(np.append(z, z[:closed])) for z, closed in zip(polylines, self.closed, strict=True)]

    def design_with(self, polylines: list[Points]) -> Design:
        """The design with tubes through these points, which are trusted to be valid."""
        shape = {"shape": "polyline", "corners": (), "fillet": self.radius}
        pairs = zip(self.design.channels, polylines, strict=True)
        channels = tuple(channel.replace_unchecked(points=as_pairs(z), **shape) for channel, z in pairs)
        return self.design.replace_unchecked(channels=channels)
