"""Leading lines around whatever is in their way.

A piece that leaves the free area is replaced by a piece of that area's boundary. If the detour comes too near other
lines, it becomes an obstacle itself and they go around it in turn, so that several detours nest.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, as_columns
from heatgui.geometry.templates.polylines import (
    SAME_PLACE,
    NoRoom,
    along_ring,
    connected,
    ends_of,
    is_among,
    length_of,
    nearest_on,
    point,
    split,
)

_MOST_DETOURS = 600
_LEAVING = 2.2  # gaps: a line that sets out from a detour at 30° or more is clear of it within this distance


class Detours:
    """Lines that keep to the free area. `anchors` are places on them that must stay connected."""

    def __init__(self, lines: Sequence[Points], anchors: Points, free: shapely.Geometry, gap: float) -> None:
        self._loose = list(lines)
        self._settled: list[Points] = []  # detours that others have made way for, and what is joined to them there
        self._anchors = anchors
        self._free = free
        self._gap = gap
        self._clear()

    @property
    def lines(self) -> list[Points]:
        return self._settled + self._loose

    def add(self, lines: list[Points]) -> None:
        """Adds lines that stay as they are. The others make way."""
        if lines:
            self._lay(lines, for_good=True)
            self._clear()

    def _clear(self) -> None:
        for _ in range(_MOST_DETOURS):
            inside, outside = split(self._loose, self._free) if self._loose else ([], [])
            blocked = [group for group in connected(outside) if sum(map(length_of, group)) > SAME_PLACE]
            if not blocked:
                return
            joints = np.append(ends_of(inside + self._settled), self._anchors)
            entries = [ends_of(group)[is_among(ends_of(group), joints)] for group in blocked]
            detours = [self._detour(places) for places in entries]
            deepest = int(np.argmax([sum(map(length_of, detour)) for detour in detours]))
            self._loose = inside + [line for group in blocked if group is not blocked[deepest] for line in group]
            if detours[deepest]:
                self._settled += self._spurs(entries[deepest])
                self._lay(detours[deepest])
        raise NoRoom

    def _spurs(self, entries: Points) -> list[Points]:
        """The lines that join the entries which a settled detour has shut in to the free area."""
        spurs = [np.array([entry, nearest_on(self._free.boundary, entry)]) for entry in entries]
        return [spur for spur in spurs if length_of(spur) > SAME_PLACE]

    def _detour(self, entries: Points) -> list[Points]:
        """The shortest piece of the boundary that joins all places at which some blocked lines meet the others."""
        if len(entries) < 2:
            return []
        rings = shapely.get_rings(shapely.get_parts(self._free))
        ring = rings[shapely.distance(rings, point(entries[0])).argmin()]
        positions = np.sort([ring.project(point(entry)) for entry in entries])
        distances = np.diff(positions, append=positions[0] + ring.length)
        pieces = [along_ring(ring, start, distance) for start, distance in zip(positions, distances, strict=True)]
        taken = shapely.points(as_columns(ends_of(self._settled)))
        is_barred = [shapely.dwithin(contact.line(piece), taken, SAME_PLACE).any() for piece in pieces]
        pieces.pop(np.lexsort((distances, is_barred))[-1])
        return [piece for piece in pieces if length_of(piece) > 0]

    def _lay(self, lines: list[Points], for_good: bool = False) -> None:
        shapes = shapely.buffer(
            [contact.line(line) for line in lines], self._gap, cap_style="square", join_style="mitre"
        )
        zone = shapely.union_all(shapes)
        near, far = split(self._loose, zone) if self._loose else ([], [])
        joints = np.append(ends_of(lines + self._settled), self._anchors)
        own: list[Points] = []
        others: list[Points] = []
        for group in connected(near):
            (own if self._only_leaves(group, joints) else others).extend(group)
        if not others and not for_good:
            self._loose += lines
            return
        self._free = self._free.difference(zone)
        if self._free.is_empty:
            raise NoRoom
        self._settled += lines + own
        self._loose = far + others

    def _only_leaves(self, group: list[Points], joints: Points) -> bool:
        """Whether some lines near a detour are joined to it and lead away from it, and do not run alongside."""
        ends = ends_of(group)
        distances = abs(np.concatenate(group)[:, None] - ends[is_among(ends, joints)])
        return bool(distances.min(1, initial=np.inf).max() < _LEAVING * self._gap)
