"""Sets of polylines that are joined at their ends, on a plate that is scaled to a size of 1."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from heatgui.geometry import contact
from heatgui.geometry.arrays import Indices, Points, as_points

SAME_PLACE = 1e-5  # ends that are this near each other are joined
IN_LINE = 1e-4  # a point that is this near the straight line between its neighbours is left out


class NoRoom(Exception):
    """A template cannot be fitted."""


def points_of(shape: shapely.Geometry) -> Points:
    return as_points(shapely.get_coordinates(shape))


def point(z: complex) -> shapely.Point:
    return shapely.Point(z.real, z.imag)


def nearest_on(shape: shapely.Geometry, z: complex) -> complex:
    return complex(points_of(shapely.shortest_line(shape, point(z)))[0])


def ahead(direction: complex, offset: complex) -> float:
    """How far an offset leads in a direction of length 1."""
    return (offset * direction.conjugate()).real


def aside(direction: complex, offset: complex) -> float:
    """How far an offset leads to either side of a direction of length 1."""
    return abs((offset * direction.conjugate()).imag)


def length_of(line: Points) -> float:
    return float(abs(np.diff(line)).sum())


def ends_of(lines: Sequence[Points]) -> Points:
    """The start and the end of each line, in one row."""
    return np.array([line[end] for line in lines for end in (0, -1)], complex)


def is_among(z: Points, places: Points) -> Indices:
    """Whether each z is one of the places."""
    return abs(z[:, None] - places).min(1, initial=np.inf) < SAME_PLACE


def nodes_of(lines: Sequence[Points]) -> Indices:
    """A number for each end, in shape (lines, 2). Ends that are joined share theirs."""
    ends = ends_of(lines)
    first, second = (abs(ends[:, None] - ends) < SAME_PLACE).nonzero()
    return _linked(first, second, len(ends)).reshape(-1, 2)


def connected(lines: Sequence[Points]) -> list[list[Points]]:
    """The lines in groups that hang together."""
    if not lines:
        return []
    starts, ends = nodes_of(lines).T
    group = _linked(starts, ends, 2 * len(lines))[starts]
    return [[lines[i] for i in np.flatnonzero(group == number).tolist()] for number in np.unique(group)]


def split(lines: Sequence[Points], area: shapely.Geometry) -> tuple[list[Points], list[Points]]:
    """The pieces of the lines within the area, its boundary included, and those outside it."""
    area = area.buffer(SAME_PLACE / 10, join_style="mitre")
    shapely.prepare(area)
    shapes = np.array([contact.line(line) for line in lines], object)
    is_cut = ~shapely.covers(area, shapes)
    inside = [line for line, cut in zip(lines, is_cut, strict=True) if not cut]
    inside += _pieces(shapely.intersection(shapes[is_cut], area))
    return inside, _pieces(shapely.difference(shapes[is_cut], area))


def stretches(lines: Sequence[Points], ports: Points) -> list[Points]:
    """The same lines from junction to junction, without dead ends other than the ports, and without idle points."""
    lines = [line for line in lines if length_of(line) >= SAME_PLACE]
    while lines:
        nodes = nodes_of(lines)
        is_dead = (np.bincount(nodes.ravel())[nodes] == 1) & ~is_among(ends_of(lines), ports).reshape(-1, 2)
        if not is_dead.any():
            break
        lines = [line for line, dead in zip(lines, is_dead.any(1), strict=True) if not dead]
    if not lines:
        raise NoRoom
    places = np.empty(nodes.max() + 1, complex)
    places[nodes.ravel()] = ends_of(lines)
    pinned = [np.r_[places[a], line[1:-1], places[b]] for line, (a, b) in zip(lines, nodes, strict=True)]
    merged = shapely.line_merge(shapely.multilinestrings([contact.line(line) for line in pinned]))
    return _pieces(shapely.simplify(shapely.get_parts(merged), IN_LINE))


def along_ring(ring: shapely.LinearRing, start: float, distance: float) -> Points:
    """The piece of a ring from a position on it, over a distance that is negative for backwards."""
    z = points_of(ring)
    lengths = np.append(0, abs(np.diff(z)).cumsum())
    sense = -1 if distance < 0 else 1
    to_corners = np.sort(sense * (lengths[:-1] - start) % ring.length)
    passed = to_corners[(to_corners > SAME_PLACE) & (to_corners < abs(distance) - SAME_PLACE)]
    return np.interp((start + np.r_[0, sense * passed, distance]) % ring.length, lengths, z)


def largest(area: shapely.Geometry) -> shapely.Polygon:
    """The largest of the separate parts of an area."""
    parts = [part for part in shapely.get_parts(area) if part.area > SAME_PLACE**2]
    if not parts:
        raise NoRoom
    return max(parts, key=lambda part: part.area)


def _pieces(shapes: np.ndarray) -> list[Points]:
    return [points_of(part) for part in shapely.get_parts(shapes) if part.length > 0]


def _linked(first: Indices, second: Indices, count: int) -> Indices:
    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1]
