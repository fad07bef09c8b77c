"""Bringing a shape within the limits by geometry alone: after a step, and at the start."""

import numpy as np
import shapely

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, Reals, as_columns, as_points, running_sum
from heatgui.geometry.box import Box
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import LABELS, listed
from heatgui.optimize.metric import sobolev
from heatgui.optimize.quadratic import best_step, cholesky
from heatgui.optimize.shape import Ports, Shape, span_count

_PATIENCE = 40  # steps without progress, after which a repair is given up
_MOST_STEPS = 600


def fitted(design: Design, span: float, paths: list[Points] | None = None) -> Shape:
    """The shape that follows the design's channels, or polylines in their place. Corners are rounded off."""
    box = design.plate.box
    ports = [Ports.of(channel, box) for channel in design.channels]
    points = []
    for i, (channel, ends) in enumerate(zip(design.channels, ports, strict=True)):
        if paths is None:
            count = span_count(channel.curve.length, span)
            points.append(
                channel.curve(channel.curve.parameter(np.linspace(0, channel.curve.length, count + 1)))
            )
        else:
            along = running_sum(abs(np.diff(paths[i])))
            points.append(
                np.interp(np.linspace(0, along[-1], span_count(along[-1], span) + 1), along, paths[i])
            )
        points[-1] = points[-1] if ends else points[-1][:-1]
    through = Shape.through(box, ports, points)
    smooth = abs(through.samples.curvature * through.samples.speed).max() < 1.3 and paths is None
    return through if smooth else Shape(box, ports, points)


def uneven(shape: Shape, span: float, leeway: float = 1.0) -> bool:
    """Whether the knots have drifted so far from `span` apart that the shape should be resampled."""
    at = shape.samples
    for part, length, count in zip(at.spans, at.lengths, shape.counts, strict=True):
        speed, wanted = at.speed[part], length / span_count(length, span)
        if (
            max(speed.max() / 1.3, wanted * wanted * 0.65 / speed.min(), count * wanted**2 / length / 1.2)
            > leeway * wanted
        ):
            return True
    return False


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
    shape = fitted(design, constraints.span, _detours(design, constraints))
    least, since, conflicting = np.inf, 0, []
    for _ in range(_MOST_STEPS):
        if cancelled():
            return None
        if uneven(shape, constraints.span):
            shape = shape.resampled(shape.even_knots(constraints.span))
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
    raise InfeasibleError(
        f"No channel was found that holds {'these limits together' if len(names) > 1 else 'this limit'}: {listed(names)}. "
        f"Relax {'one of them' if len(names) > 1 else 'it'}, or draw a start that comes closer."
    )


def _detours(design: Design, constraints: Constraints) -> list[Points] | None:
    """The channels as polylines that go round the keep-outs which they cut; None if they cut none."""
    paths = [channel.curve(channel.curve.sample(1000)) for channel in design.channels]
    if not any(
        shapely.intersects(constraints.holes, contact.line(path)).any()
        for path in paths
        if len(constraints.holes)
    ):
        return None
    # Closing the gaps between the keep-outs also rounds their inner corners.
    grown = shapely.union_all(constraints.holes).buffer(constraints.margin + constraints.radius)
    for obstacle in shapely.get_parts(grown.buffer(-constraints.radius)):
        paths = [_around(path, obstacle, design.plate.box) for path in paths]
    return paths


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
