"""Bringing a shape within the limits by geometry alone: after a step, and at the start."""

import numpy as np
import shapely

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, Reals, as_columns, as_points, running_sum
from heatgui.geometry.box import INWARD, Box
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import LABELS, listed
from heatgui.optimize.metric import sobolev
from heatgui.optimize.quadratic import best_step, cholesky
from heatgui.optimize.resampling import Resampling, uneven
from heatgui.optimize.shape import Ports, Shape, span_count

_PATIENCE = 30  # steps without progress, after which a repair is given up
_MOST_STEPS = 600


def fitted(design: Design, span: float) -> Shape:
    """The shape that follows the design's channels. Corners are rounded off, and ports made square."""
    box = design.plate.box
    ports, points = [Ports.of(channel, box) for channel in design.channels], []
    for channel in design.channels:
        curve = channel.curve
        count = span_count(curve.length, span)
        points.append(curve(curve.parameter(np.linspace(0, curve.length, count + 1)))[: count + (not curve.closed)])
    through = Shape.through(box, ports, points)
    # A spline through the points rings at a corner, where one that they only control does not.
    return through if abs(through.samples.curvature * through.samples.speed).max() < 1.3 else Shape(box, ports, points)


def projected(constraints: Constraints, shape: Shape, factor: Reals, tries: int = 4) -> Linearized | None:
    """The nearest shape within the limits, in the metric with this factor; None if it is not near."""
    rows = constraints(shape)
    for _ in range(tries):
        if rows.violation <= 1:
            break
        step = best_step(factor, np.zeros(len(shape)), rows.matrix, rows.slack).step
        if not abs(step).max() < constraints.longest_step:
            return None
        rows = constraints(rows.shape.moved(step))
    return rows if rows.violation <= 1 else None


def repaired(design: Design, constraints: Constraints, cancelled: Cancelled) -> Linearized | None:
    """The design's channels within the limits; None if cancelled. Raises InfeasibleError, naming the limits."""
    shape = _rough_shape(design, constraints)
    least, since, conflicting = np.inf, 0, []
    for _ in range(_MOST_STEPS):
        if cancelled():
            return None
        if uneven(shape, constraints.span):
            shape = Resampling(shape, constraints.span).shape
        rows = constraints(shape)
        if rows.violation <= 1:
            return rows
        broken = float(np.maximum(-rows.slack, 0).sum())
        least, since = (broken, 0) if broken < 0.97 * least else (least, since + 1)
        if since > _PATIENCE:
            break
        factor = cholesky(sobolev(shape, 2 * constraints.span))
        # What is far off is mended a part at a time, since the rows hold for small steps only.
        slack = np.maximum(rows.slack, -np.maximum(120, 0.3 * abs(rows.slack)))
        step, multipliers = best_step(factor, np.zeros(len(shape)), rows.matrix, slack, give=1e-4)
        conflicting = rows.keys((rows.slack < -1) | (multipliers > 0.02 * multipliers.max()))
        shape = shape.moved(step / max(1, abs(step).max() / (0.35 * constraints.span)))
    names = [LABELS.get(key, "the fixed ports") for key in conflicting]
    what, which = ("these limits together", "one of them") if len(names) > 1 else ("this limit", "it")
    raise InfeasibleError(
        f"No channel was found that holds {what}: {listed(names)}. Relax {which}, or draw a start that comes closer."
    )


def _rough_shape(design: Design, constraints: Constraints) -> Shape:
    """Mends what small steps cannot: channels that cut a keep-out, and ports that are far from square."""
    shape, box = fitted(design, constraints.span), design.plate.box
    drawn = [channel.curve(channel.curve.sample(1000)) for channel in design.channels]
    paths = [_squared(path, ports, constraints.radius) for path, ports in zip(drawn, shape.ports, strict=True)]
    if any(shapely.intersects(hole, contact.line(path)) for hole in constraints.holes for path in paths):
        # Closing the gaps between the keep-outs also rounds their inner corners.
        grown = shapely.union_all(constraints.holes).buffer(constraints.margin + constraints.radius)
        for obstacle in shapely.get_parts(grown.buffer(-constraints.radius)):
            paths = [_around(path, obstacle, box) for path in paths]
    if all(np.array_equal(path, before) for path, before in zip(paths, drawn, strict=True)):
        return shape
    points = []
    for path, ports in zip(paths, shape.ports, strict=True):
        along = running_sum(abs(np.diff(path)))
        count = span_count(along[-1], constraints.span)
        points.append(np.interp(np.arange(count + bool(ports)) * (along[-1] / count), along, path))
    return Shape(box, shape.ports, points)


def _squared(path: Points, ports: Ports | None, radius: float) -> Points:
    """Leaves each oblique port square, and blends into the path over a few bend radii."""
    for edge in ports.edges if ports else ():
        along = running_sum(abs(np.diff(path)))
        ahead = np.interp(radius / 2, along, path) - path[0]
        if (angle := abs(np.angle(ahead / INWARD[edge]))) > 0.45:
            share = np.cos(np.pi / 2 * np.minimum(along / min(radius * (2 + 3 * angle), along[-1] / 2), 1)) ** 2
            path = path + share * (path[0] + INWARD[edge] * along - path)
        path = path[::-1]
    return path


def _around(path: Points, obstacle: shapely.Polygon, box: Box) -> Points:
    inside = np.concatenate([[False], shapely.contains_xy(obstacle, path.real, path.imag), [False]])
    ring = obstacle.exterior
    for first, last in np.flatnonzero(np.diff(inside)).reshape(-1, 2)[::-1]:
        if first == 0 or last == len(inside) - 2:
            continue
        enter, leave = shapely.line_locate_point(ring, shapely.points(as_columns(path[[first - 1, last]])))
        ways = []
        for distance in ((leave - enter) % ring.length, -((enter - leave) % ring.length)):
            along = (enter + np.linspace(0, distance, 60)) % ring.length
            way = as_points(shapely.get_coordinates(shapely.line_interpolate_point(ring, along)))
            ways.append((bool(box.depths(way).min() < 0), abs(distance), way))
        path = np.concatenate([path[:first], min(ways, key=lambda way: way[:2])[2], path[last:]])
    return path
