"""Joining a pattern to its ports.

A line enters square to the edge as far as the margin, where its doorstep is. From there its lead follows the boundary
of the free area to the gate, which is where a line out of the pattern's end meets that boundary.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import orient

from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, dot
from heatgui.geometry.box import Box
from heatgui.geometry.templates.patterns import End, Pattern, box_of
from heatgui.geometry.templates.polylines import (
    SAME_PLACE,
    NoRoom,
    ahead,
    along_ring,
    aside,
    largest,
    length_of,
    nearest_on,
    point,
    points_of,
)
from heatgui.geometry.templates.room import Port, Space

_FACING = 0.7  # the least cosine between two directions that count as the same
_MOST_SHIFT = 0.45  # of the pitch: a pass moves by up to this much to be in line with its port
_MOST_SQUEEZE = 0.25  # of its extent: a pattern gives up this much to meet a port in the face, or to pass a hole
_ON_EDGE = 1e-3  # a port that is farther from every edge is in the face
_DOORSTEP_DEPTH = 1.25  # margins: the boundary of the free area that is this near an edge runs along it


class Lead(NamedTuple):
    """The way from a port to one end of a pattern."""

    port: complex
    along: Points  # from the doorstep to the gate
    exit: complex  # the direction from the pattern's end to the gate
    in_line: bool = False  # the pattern's end is to be moved in line with the doorstep, which is then the gate
    shift: float = 0.0  # what that costs, as a length

    @property
    def length(self) -> float:
        return abs(self.along[0] - self.port) + length_of(self.along) + self.shift


def leads_of(pattern: Pattern, ports: Sequence[Port] | None, space: Space) -> tuple[Lead, Lead]:
    """The shortest two leads that do not meet. Without ports, each ends on an edge that its end faces."""
    inlet, outlet = pattern.ends
    choices = [
        list(_leads(end, port, pattern, space)) for end, port in zip(pattern.ends, ports or (None, None), strict=True)
    ]
    pairs = [
        (first, second)
        for first, second in product(*choices)
        if not _meet(first, second) and (pattern.ends_slide or not _pull_one_pass_apart(inlet, first, outlet, second))
    ]
    if not pairs:
        raise NoRoom
    return min(pairs, key=lambda pair: sum(lead.length + SAME_PLACE * (not lead.in_line) for lead in pair))


def beside_leads(area: shapely.Polygon, leads: Sequence[Lead], gap: float) -> shapely.Polygon:
    """The area less a lane on each side of its box that a lead runs along."""
    box = box_of(area)
    lanes = np.zeros(4)
    for lead in leads:
        middles = (lead.along[1:] + lead.along[:-1]) / 2
        steps = np.diff(lead.along)
        run_along = abs(np.array([steps.imag, steps.imag, steps.real, steps.real]))
        lanes[(run_along * (box.depths(middles) < gap / 2)).sum(1) > gap / 2] = gap
    left, right, bottom, top = lanes
    if left + right >= box.width or bottom + top >= box.height:
        raise NoRoom
    return largest(area.intersection(shapely.box(box.x0 + left, box.y0 + bottom, box.x1 - right, box.y1 - top)))


def up_to_gates(pattern: Pattern, leads: Sequence[Lead]) -> list[Points]:
    """The pattern's lines, stretched so that its ends are in line with their leads, and carried on to the gates."""
    lines = [*pattern.lines, np.array([end.place for end in pattern.ends])]  # the ends move with the lines
    for i, lead in enumerate(leads):
        if not lead.in_line:
            continue
        gate = lead.along[-1]
        lines = (_slid if pattern.ends_slide else _stretched)(lines, i, gate, 1j * lead.exit)
        port_inside_by = _inside_by(lines[-1][i], lead.exit, lead.port)
        if lead.port != gate or port_inside_by <= 0:
            continue
        if port_inside_by > _may_cut(pattern, lead.exit):
            lines = _stretched(lines, i, gate - lead.exit * pattern.pitch / 2, lead.exit)
        else:
            lines[0][-i] = lines[-1][i] = gate
    *lines, ends = lines
    return lines + [np.array([lead.along[-1], end]) for lead, end in zip(leads, ends, strict=True)]


def _slid(lines: list[Points], end: int, place: complex, direction: complex) -> list[Points]:
    """Moves one of the ends that the last line holds in a direction, until it is level with the place."""
    old = lines[-1][end]
    new = old + direction * ahead(direction, place - old)
    return [np.where(abs(line - old) < SAME_PLACE, new, line) for line in lines]


def _stretched(lines: list[Points], end: int, place: complex, direction: complex) -> list[Points]:
    """Stretches lines in a direction, until one of the ends that the last of them holds is level with the place.

    The other end and the outermost points stay where they are, unless they are level with that end.
    """
    axis = np.array(direction)
    levels = dot(axis, np.concatenate(lines))
    old = dot(axis, lines[-1][end])
    staying = np.array([levels.min(), levels.max(), dot(axis, lines[-1][1 - end])])
    knots = np.sort(np.append(staying[abs(staying - old) > SAME_PLACE], old))
    shifts = (knots == old) * (dot(axis, np.array(place)) - old)
    return [line + direction * np.interp(dot(axis, line), knots, shifts) for line in lines]


def _inside_by(end: complex, exit_: complex, place: complex) -> float:
    return ahead(exit_, end - place)


def _leads(end: End, port: Port | None, pattern: Pattern, space: Space) -> Iterator[Lead]:
    ring = space.free.exterior
    box = box_of(space.inner)
    is_fixed = port is not None and port.track is None
    for direction in end.exits if port else end.exits[:1]:
        ideal = _gate(end.place, direction, space.inner)
        gate = _gate(end.place, direction, space.free)
        if port and is_fixed:
            place = port.place
            doorstep = nearest_on(ring, place)
        else:
            track = (
                contact.line(port.track) if port and port.track is not None else _edges_facing(direction, space.metal)
            )
            open_part = space.open_edge.intersection(track.buffer(_DOORSTEP_DEPTH * space.margin, cap_style="flat"))
            doorstep = nearest_on(ring if open_part.is_empty else open_part, ideal)
            place = nearest_on(track, doorstep)
        if _is_in_the_face(place, space):
            if _is_within_reach(place, end.place, direction, pattern, box):
                yield Lead(place, np.array([place]), direction, in_line=True, shift=abs(place - end.place) / 2)
        elif ahead(direction, place - doorstep) > _FACING * abs(place - doorstep):
            is_clear = abs(_gate(doorstep, direction, space.free) - doorstep) < SAME_PLACE
            most_shift = _most_squeeze(direction, pattern, box)
            if is_fixed:  # a lead that is shorter than the gap would have no room for its two bends
                most_shift = min(most_shift, max(_MOST_SHIFT * pattern.pitch, space.gap))
            if is_clear and aside(direction, doorstep - end.place) < most_shift:
                yield Lead(place, np.array([doorstep]), direction, in_line=True)
        start = ring.project(point(doorstep))
        distance = (ring.project(point(gate)) - start) % ring.length
        for way in (distance, distance - ring.length):
            yield Lead(place, along_ring(ring, start, way), direction)


def _is_in_the_face(place: complex, space: Space) -> bool:
    return bool(space.metal.boundary.distance(point(place)) > _ON_EDGE and space.free.covers(point(place)))


def _is_within_reach(port: complex, end: complex, direction: complex, pattern: Pattern, box: Box) -> bool:
    """Whether a pattern can be squeezed or cut short so that its end meets a port in the face."""
    is_beside = aside(direction, port - end) < _most_squeeze(direction, pattern, box)
    most_inside = max(_may_cut(pattern, direction), _most_squeeze(1j * direction, pattern, box))
    return is_beside and _inside_by(end, direction, port) < most_inside


def _most_squeeze(direction: complex, pattern: Pattern, box: Box) -> float:
    """How far an end that leaves in this direction may be moved sideways."""
    return max(_MOST_SHIFT * pattern.pitch, _MOST_SQUEEZE * (box.height if direction.real else box.width))


def _may_cut(pattern: Pattern, direction: complex) -> float:
    """By how much an end may be cut short to meet its port. A lone pass can be, but a junction cannot."""
    if len(pattern.lines) > 1:
        return 0.0
    (line,) = pattern.lines
    is_along_passes = aside(direction, line[1] - line[0]) < SAME_PLACE
    return 0.7 * min(abs(line[1] - line[0]), abs(line[-1] - line[-2])) if is_along_passes else 0.0


def _gate(place: complex, direction: complex, area: shapely.Polygon) -> complex:
    """The area's farthest point in the direction on the straight line through the place, or else its nearest."""
    box = box_of(area)
    ends = 2 * (box.width + box.height) * np.array([-1, 1, 1, -1])
    widths = SAME_PLACE / 10 * np.array([-1j, -1j, 1j, 1j])  # the line may run along the area's boundary
    met = points_of(contact.polygon(place + direction * (ends + widths)).intersection(area))
    distance = dot(np.array(direction), met - place).max() if len(met) else 0.0
    return nearest_on(area.exterior, place + distance * direction)


def _edges_facing(direction: complex, metal: shapely.Polygon) -> shapely.Geometry:
    z = points_of(orient(metal).exterior)
    squareness = dot(np.array(direction), -1j * np.diff(z)) / np.maximum(abs(np.diff(z)), SAME_PLACE**2)
    sides = np.stack([z[:-1], z[1:]], 1)[squareness >= _FACING * squareness.max()]
    return shapely.line_merge(shapely.multilinestrings(shapely.linestrings(sides.real, sides.imag)))


def _meet(first: Lead, second: Lead) -> bool:
    one, other = (contact.line(np.append(lead.port, lead.along)) for lead in (first, second))
    return bool(shapely.dwithin(one, other, SAME_PLACE))


def _pull_one_pass_apart(inlet: End, first: Lead, outlet: End, second: Lead) -> bool:
    """Whether both ends lie in one line, which cannot be moved to two places."""
    if not ((first.in_line or second.in_line) and aside(first.exit, second.exit) < SAME_PLACE):
        return False
    are_level = aside(first.exit, inlet.place - outlet.place) < SAME_PLACE
    return bool(are_level and aside(first.exit, first.along[-1] - second.along[-1]) > SAME_PLACE)
