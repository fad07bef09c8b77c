"""From a design's channels to a shape, and back."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from heatgui.design import Branch, Channel, Design
from heatgui.design.line import Line
from heatgui.geometry import interpolation
from heatgui.geometry.arrays import Points, Reals, as_pairs, running_sum, subdivide
from heatgui.geometry.curve import Curve
from heatgui.optimize.shape.plan import Plan
from heatgui.optimize.shape.shape import Shape

_RINGING = 1.3  # radians a span: a spline that turns faster was led through a corner
_NEAR_END = (0.1, 0.2, 0.38, 0.64, 1.45)  # more points, in steps from an end: there a cubic spline errs most
_OVERSHOOT = 0.01  # of the greatest curvature: half of what the constraints keep in hand
_FEWEST_POINTS = 45  # of a stretch: a fine solve takes a spline through fewer to be rough, and breaks it at each
_MOST_REFINEMENTS = 4


def fitted(plan: Plan, span: float) -> Shape:
    """The shape that follows the plan's channels. Corners are rounded off, and ports on an edge made square."""
    counts = plan.span_counts(np.array([curve.length for curve in plan.curves]), span)
    points = [
        curve(curve.parameter(np.linspace(0, curve.length, count + 1)))[: count + (not curve.closed)]
        for curve, count in zip(plan.curves, counts, strict=True)
    ]
    sizes = plan.resized(plan.sizes, np.zeros(len(plan.sized)))
    through = Shape.through(plan, points, sizes)
    # A spline through the points rings at a corner, where one that they only control does not.
    rings = abs(through.samples.curvature * through.samples.speed).max() > _RINGING
    return Shape.over(plan, points, sizes) if rings else through


def design_with(shape: Shape) -> Design:
    """The plan's design, with the channels of this shape."""
    plan = shape.plan
    curvature = abs(shape.samples.curvature).max()
    points = [_points_on(*stretch, curvature) for stretch in zip(shape.curves, shape.places[plan.nodes], strict=True)]
    channels = []
    for channel, own in zip(plan.design.channels, plan.of_channels, strict=True):
        runs = runs_of_one_size(channel, shape.sizes[own])
        lines = [_joined([points[own][i] for i in run]) for run in runs]
        channels.append(channel_of(channel, lines, shape.sizes[own][[run[0] for run in runs]]))
    return plan.design.replace_unchecked(channels=tuple(channels))


def runs_of_one_size(channel: Channel, sizes: Reals) -> list[list[int]]:
    """The stretches that make up each line. A line has one size, so it is cut where that changes."""
    stretches = channel.network.stretches
    return [list(run) for _, run in groupby(range(len(stretches)), lambda i: (stretches[i].line, sizes[i]))]


def channel_of(like: Channel, lines: Sequence[Line], sizes: Reals) -> Channel:
    """The channel with these lines, each of its own size. The first line starts at the inlet."""
    first, *others = ({name: getattr(line, name) for name in Line.model_fields} for line in lines)
    if not like.duct:
        return like.replace_unchecked(**first)
    key = "diameter" if like.duct.diameter else "width"
    for fields, size in zip(others, sizes[1:].tolist(), strict=True):
        fields[key] = None if size == sizes[0] else size
    branches = tuple(Branch.model_construct(**fields) for fields in others)
    duct = like.duct if sizes[0] == like.duct.breadth else like.duct.sized(sizes[0])
    return like.replace_unchecked(**first, branches=branches, duct=duct)


def _joined(parts: Sequence[Points]) -> Line:
    """One smooth line through the points of some stretches, with a corner at each junction between them."""
    z = np.concatenate([parts[0], *(part[1:] for part in parts[1:])])
    corners = running_sum(np.array([len(part) - 1 for part in parts]))[1:-1]
    return Line.model_construct(points=as_pairs(z), corners=tuple(corners.tolist()))


def _points_on(curve: Curve, ends: Points, curvature: float) -> Points:
    """So many of a curve's points that a cubic spline through them hardly bends more tightly than `curvature`."""
    span = curve.length / (len(curve.knots) - 1)
    curvature = max(curvature, 0.01 / span)
    t = curve.divide(min(span / 2, curve.length / _FEWEST_POINTS), np.clip(0.1 * span * curvature, 0.01, 0.12))
    if not curve.closed:
        t = np.union1d(t, [np.interp(_NEAR_END, range(3), row) for row in (t[:3], t[:-4:-1])])
    for _ in range(_MOST_REFINEMENTS):
        z = curve(t[:-1]) if curve.closed else np.concatenate([ends[:1], curve(t[1:-1]), ends[1:]])
        cubic = interpolation.spline(z, curve.closed)
        is_tight = abs(cubic.curvature(cubic.knots)) > (1 + _OVERSHOOT) * curvature
        if not is_tight.any():
            break
        t = subdivide(t, 1 + (np.convolve(is_tight, np.ones(6))[3:-3] > 0))
    return z
