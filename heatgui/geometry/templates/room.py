"""The part of a plate that a template may use."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import shapely

from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, as_columns, as_points, dot
from heatgui.geometry.box import Box
from heatgui.geometry.templates.patterns import box_of
from heatgui.geometry.templates.polylines import SAME_PLACE, largest, points_of

_COARSENESS = 0.15  # of the margin: how far the few sides that stand for an arc may lie off it
_FILLS_ITS_OCTAGON = 0.6  # an obstacle that covers less of its octagon, as a slanted slot does, keeps its own shape
_OCTAGON = np.exp(0.25j * np.pi * np.arange(8))  # the outward normals of its sides


class Port(NamedTuple):
    """A port that a template keeps: on an edge, or in the face."""

    place: complex
    track: Points | None = None  # the piece of the edge along which it may slide


class Turn(NamedTuple):
    """A turn or a mirror image of the plate about its centre, which also scales it to a size of 1."""

    centre: complex
    size: float
    x_axis: complex  # the direction on the plate that becomes +x
    y_axis: complex

    def forth(self, z: Points) -> Points:
        offset = (z - self.centre) / self.size
        return dot(np.array(self.x_axis), offset) + 1j * dot(np.array(self.y_axis), offset)

    def back(self, z: Points) -> Points:
        return self.centre + self.size * (z.real * self.x_axis + z.imag * self.y_axis)

    def shape(self, shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda xy: as_columns(self.forth(as_points(xy))))


class Space(NamedTuple):
    """A room as a template sees it: turned, and scaled to a size of 1."""

    metal: shapely.Polygon
    inner: shapely.Polygon  # the outline, less the margin
    free: shapely.Polygon  # and less the holes and obstacles with their margins
    open_edge: shapely.Geometry  # where the boundaries of those two are one
    margin: float
    gap: float


class Room:
    """Lines keep `margin` from the edges of the metal, and `gap` from each other where that fits.

    They keep `berth` from holes and obstacles, or else the margin. With a `part`, they stay within that.
    """

    def __init__(
        self,
        metal: shapely.Polygon,
        margin: float,
        gap: float,
        obstacles: Sequence[shapely.Geometry] = (),
        berth: float | None = None,
        part: Box | None = None,
    ) -> None:
        self.metal = metal
        self.margin = margin
        self.gap = gap
        self.obstacles = obstacles
        self.berth = margin if berth is None else berth
        self.part = part
        self.box = box_of(metal)
        self.space = cache(self._space)

    @cached_property
    def _inner(self) -> shapely.Polygon:
        outline = shapely.Polygon(self.metal.exterior).simplify(_COARSENESS * self.margin)
        if self.part:
            outline = outline.intersection(contact.polygon(self.part.corners))
        return largest(outline.buffer(-self.margin, join_style="mitre"))

    @cached_property
    def _free(self) -> shapely.Geometry:
        shapes = [*map(shapely.Polygon, self.metal.interiors), *self.obstacles]
        return self._inner.difference(shapely.union_all([_grown(shape, self.berth) for shape in shapes]))

    def _space(self, turn: Turn, band: tuple[float, float]) -> Space:
        """Only the band is used, which runs between two shares of the turned plate's height."""
        metal, inner, free = map(turn.shape, (self.metal, self._inner, self._free))
        margin = self.margin / turn.size
        if band != (0, 1):
            box = box_of(metal)
            low, high = (box.y0 + share * box.height for share in band)
            strip = shapely.box(box.x0, low, box.x1, high).buffer(-margin, join_style="mitre")
            inner = largest(inner.intersection(strip))
            free = free.intersection(inner)
        free = largest(free)
        open_edge = free.exterior.intersection(inner.exterior.buffer(SAME_PLACE / 10, join_style="mitre"))
        return Space(metal, inner, free, open_edge, margin, self.gap / turn.size)


def _grown(shape: shapely.Geometry, berth: float) -> shapely.Geometry:
    """A shape with its berth, and with few corners, since a line that goes around it gets them all."""
    reach = dot(_OCTAGON[:, None], points_of(shape)).max(1) + berth
    corners = _OCTAGON * (reach + 1j * (np.sqrt(2) * np.roll(reach, -1) - reach))
    octagon = shapely.polygons(as_columns(corners))
    close_fit = shape.simplify(_COARSENESS * berth).buffer((1 + _COARSENESS) * berth, quad_segs=2)
    return octagon if close_fit.area > _FILLS_ITS_OCTAGON * octagon.area else close_fit
