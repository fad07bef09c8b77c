"""The end of an imported channel, brought to the outline of the plate."""

from dataclasses import replace

import numpy as np
import shapely

from heatgui.formats.drawings.stroke import Stroke
from heatgui.geometry import contact
from heatgui.geometry.arrays import as_points
from heatgui.geometry.sheet import Sheet

# Both are shares of the plate's size.
NEAR = 0.1  # an end this close to an edge is meant to be on it
ON_THE_EDGE = 1e-4

_LONGEST_DETOUR = 3  # times the distance to the edge: if it is further straight ahead, the end takes the shortest way


def carried(stroke: Stroke, outline: Sheet, reach: float) -> Stroke:
    """The stroke with its last point run on to the outline if that is within reach, or cut off where it sticks out."""
    nearest = outline.nearest(stroke.points[-1])
    depth = nearest.depth[0]
    if abs(depth) <= ON_THE_EDGE * outline.size:
        return replace(stroke, points=np.append(stroke.points[:-1], nearest.foot))
    if depth < 0:
        return _cut_off(stroke, outline)
    if depth > reach:
        return stroke
    end = stroke.points[-1]
    ray = contact.line(end + _heading(stroke) * np.array([0, outline.box.width + outline.box.height]))
    hits = as_points(shapely.get_coordinates(ray.intersection(outline.polygon.exterior)))
    ahead = abs(hits - end)
    if ahead.min(initial=np.inf) >= max(_LONGEST_DETOUR * depth, reach / 2):
        return stroke.extended(nearest.foot[0])
    port = outline.nearest(hits[ahead.argmin()]).foot[0]
    return stroke.with_end(port) if stroke.joints[-2] else stroke.extended(port)


def _heading(stroke: Stroke) -> complex:
    """The unit tangent at the stroke's end."""
    z = stroke.points
    heading = (z[-1] - z[-2]) / abs(z[-1] - z[-2])
    if stroke.joints[-2]:
        return heading
    # A chord lags the tangent by half its turn.
    return heading * np.exp(1j * np.angle(heading / (z[-2] - z[-3])) * abs(z[-1] - z[-2]) / abs(z[-1] - z[-3]))


def _cut_off(stroke: Stroke, outline: Sheet) -> Stroke:
    """The stroke up to where it last leaves the plate, or all of it if it never is on the plate."""
    crossings = shapely.points(shapely.get_coordinates(stroke.linestring.intersection(outline.polygon.exterior)))
    along = shapely.line_locate_point(stroke.linestring, crossings).max(initial=0)
    if along <= ON_THE_EDGE * outline.size:
        return stroke
    stroke, last = stroke.with_point(along)
    stroke = stroke.part(0, last)
    return replace(stroke, points=np.append(stroke.points[:-1], outline.nearest(stroke.points[-1]).foot))
