"""The two walls of a channel that has a duct."""

from math import radians

import numpy as np
import shapely

from heatgui.design import Channel
from heatgui.formats.drawings import ports, smoothing
from heatgui.formats.drawings.stroke import Stroke, polygon
from heatgui.geometry import contact, interpolation
from heatgui.geometry.arrays import as_points
from heatgui.geometry.box import Box
from heatgui.geometry.curve import Curve


def walls(channel: Channel, box: Box) -> list[Curve]:
    """To the left and to the right of the flow, half the duct's width away, from edge to edge of the plate."""
    sides = (channel.width / 2, -channel.width / 2) if channel.width else ()
    strokes = (stroke for distance in sides for stroke in _offset(channel.curve, distance))
    # At an oblique port one wall stops short of the edge, and the other passes it.
    return [_curve(wall if wall.closed else ports.carried(wall, box, np.inf)) for wall in strokes]


def _offset(curve: Curve, distance: float) -> list[Stroke]:
    t = curve.sample(800, radians(1))
    z, beside = curve(t), curve(t) - distance * curve.normal(t)
    if curve.closed:
        z[-1], beside[-1] = z[0], beside[0]
    if not len(curve.corners[0]) and (curve.curvature(t) * distance).max() < 0.95:
        joints = np.isin(t, curve.breaks)
        joints[[0, -1]] = len(curve.breaks) > 2 or not curve.closed
        return [Stroke(beside, joints)]
    # Inside a corner or a tight bend the offset folds over itself, and the fold is cut out, as a mill would.
    if curve.closed:
        area = contact.polygon(z)
        lines = area.buffer(-distance if area.exterior.is_ccw else distance, quad_segs=45).boundary
    else:
        lines = shapely.line_merge(contact.line(z).offset_curve(distance, quad_segs=45))
    parts = (as_points(shapely.get_coordinates(part)) for part in shapely.get_parts(lines) if not part.is_empty)
    return [smoothing.smoothed(polygon(part).without_repeats(), smoothing.DRAWN_CORNER) for part in parts]


def _curve(stroke: Stroke) -> Curve:
    fields = smoothing.channel_fields(stroke)
    z = as_points(fields["points"])
    if fields["shape"] == "polyline":
        return interpolation.polyline(z, stroke.closed)
    return interpolation.spline(z, stroke.closed, fields["corners"])
