"""The limits of a design with their defaults filled in, and how its channels measure up to them."""

from collections.abc import Iterator
from math import ceil, inf
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from heatgui.design import Design
from heatgui.flow import flow_of
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, Reals, as_columns, as_points

NEIGHBOURS = 1.7  # points under so many spacings apart along one channel need not keep the spacing
PORT_WAIVER = 2  # the edge clearance is waived within so many times its value of a port

LABELS = {
    "max_length": "Length",
    "max_pressure_drop": "Pressure drop",
    "min_bend_radius": "Bend radius",
    "min_spacing": "Spacing",
    "edge_clearance": "Edge clearance",
    "keep_out": "Keep-outs",
}
_ROUNDING = 1e-3  # a limit that is missed by less than this share holds
_MOST_SAMPLES = 20_000


class EffectiveLimits(NamedTuple):
    """In metres. `margin` is kept from keep-outs."""

    length: float
    radius: float
    spacing: float
    clearance: float
    margin: float


class LimitStatus(NamedTuple):
    key: str  # the field of Limits
    label: str
    unit: str
    limit: float
    value: float
    held: bool
    binding: bool  # it holds, with next to nothing to spare
    default: bool  # the user has not set it
    places: Points  # where it is broken


def detail_scale(design: Design) -> float:
    """The length that small defaults are a share of: the plate's size, or less on a slender plate."""
    box = design.plate.box
    return min(box.size, 2 * box.width, 2 * box.height)


def effective_limits(design: Design) -> EffectiveLimits:
    limits, scale, box = design.limits, detail_scale(design), design.plate.box
    width = max((channel.width for channel in design.channels), default=0.0)
    wanted = max(design.length, 1.5 * (design.optimizer.L0 or 0))
    defaults = (max(10 * box.area / scale, wanted), max(scale / 50, width), max(scale / 50, 1.2 * width))
    given = (limits.max_length, limits.min_bend_radius, limits.min_spacing, limits.edge_clearance, None)
    pairs = zip(given, (*defaults, max(scale / 100, 0.6 * width), width / 2 or scale / 200), strict=True)
    return EffectiveLimits(*(default if value is None else value for value, default in pairs))


def check_limits(design: Design) -> tuple[LimitStatus, ...]:
    """The default length and bend radius only guide the optimizer, so they always count as held."""
    if not design.channels:
        return ()
    statuses, limits = [], effective_limits(design)
    # What the optimizer keeps in hand for the stretches between its samples, roughly
    bend = max(limits.radius, limits.spacing / 2)
    in_hand = {"keep_out": 0.12 * bend, "edge_clearance": 0.02 * bend, "min_spacing": 0.02 * bend}
    for key, limit, z, values in _measurements(design, limits):
        at_most, default = key.startswith("max"), getattr(design.limits, key) is None
        spare, rounding = limit - values if at_most else values - limit, _ROUNDING * limit
        broken = (spare < -rounding) & (not default or key not in ("max_length", "min_bend_radius"))
        value = float(values.max() if at_most else values.min(initial=inf))
        binding = bool(-rounding <= spare.min(initial=inf) <= limit * (0.01 if at_most else 0.07) + in_hand.get(key, 0))
        unit, places = "Pa" if key == "max_pressure_drop" else "m", z[broken] if len(z) else z
        statuses.append(LimitStatus(key, LABELS[key], unit, limit, value, not broken.any(), binding, default, places))
    return tuple(statuses)


def binding_limits(design: Design) -> tuple[str, ...]:
    """The labels of the limits that an optimized design lies against. Only sqp heeds any."""
    statuses = check_limits(design) if design.optimizer.method == "sqp" else ()
    return tuple(status.label + " (default)" * status.default for status in statuses if status.binding)


def _measurements(design: Design, limits: EffectiveLimits) -> Iterator[tuple[str, float, Points, Reals]]:
    """Each limit, and values of what it bounds, with their places if they have any."""
    curves = [channel.curve for channel in design.channels]
    box = design.plate.box
    nowhere = np.empty(0, complex)
    yield "max_length", limits.length, nowhere, np.array([design.length])
    drops = [flow_of(channel, channel.coolant.inlet).pressure_drop for channel in design.channels if channel.duct]
    if design.limits.max_pressure_drop and drops:
        yield "max_pressure_drop", design.limits.max_pressure_drop, nowhere, np.array(drops)

    step = max(min(limits.spacing / 6 or inf, box.size / 50), limits.spacing / 40, design.length / _MOST_SAMPLES)
    t = [curve.sample(ceil(curve.length / step), np.radians(6)) for curve in curves]
    z = np.concatenate([curve(at) for curve, at in zip(curves, t, strict=True)])
    channel = np.arange(len(curves)).repeat([len(at) for at in t])
    s = np.concatenate([np.interp(at, *curve.table[:2]) for curve, at in zip(curves, t, strict=True)])
    length, closed = (np.array(row)[channel] for row in zip(*((c.length, c.closed) for c in curves), strict=True))

    corners = np.concatenate([curve(curve.corners[0]) for curve in curves])
    curvature = np.concatenate([abs(curve.curvature(at)) for curve, at in zip(curves, t, strict=True)])
    radii = np.append(1 / np.maximum(curvature, 1e-6 / box.size), np.zeros(len(corners)))
    radii[radii > 1e5 * box.size] = inf
    yield "min_bend_radius", limits.radius, np.append(z, corners), radii

    # Nothing on one channel is farther apart than NEIGHBOURS spacings by this rule, so the search ends there.
    i, j = KDTree(as_columns(z)).query_pairs(NEIGHBOURS * limits.spacing, output_type="ndarray").T
    apart = np.where(closed[i], np.minimum(abs(s[i] - s[j]), length[i] - abs(s[i] - s[j])), abs(s[i] - s[j]))
    counted = (channel[i] != channel[j]) | (apart > NEIGHBOURS * limits.spacing)
    gaps = np.full(len(z), NEIGHBOURS * limits.spacing)
    for first, second in ((i[counted], j[counted]), (j[counted], i[counted])):
        np.minimum.at(gaps, first, abs(z[first] - z[second]))
    yield "min_spacing", limits.spacing, z, gaps

    away = z[closed | (np.minimum(s, length - s) > PORT_WAIVER * limits.clearance)]
    yield "edge_clearance", limits.clearance, away, box.depths(away).min(0)

    if design.limits.keep_out:
        holes = shapely.union_all([contact.polygon(as_points(corners)) for corners in design.limits.keep_out])
        nearest = shapely.shortest_line([contact.line(z[channel == i]) for i in range(len(curves))], holes)
        shapely.prepare(holes)
        points = shapely.points(as_columns(z))
        close = shapely.dwithin(holes, points, limits.margin)
        places = np.append(z[close], as_points(shapely.get_coordinates(nearest)[::2]))
        distances = np.append(shapely.distance(holes, points[close]), shapely.length(nearest))
        yield "keep_out", limits.margin, places, distances


def listed(labels: list[str]) -> str:
    """For the middle of a sentence."""
    return " and ".join(filter(None, [", ".join(labels[:-1]), labels[-1]])).lower()
