"""A fitted template, in the form in which a channel holds it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from heatgui.geometry.arrays import Points
from heatgui.geometry.templates.polylines import length_of

_STRAIGHT_ON = 1e-6  # radians


class Route(NamedTuple):
    """Points, and how a channel runs through them. The corners of polylines are meant to be filleted."""

    points: Points
    closed: bool = False
    shape: Literal["smooth", "polyline"] = "polyline"
    branches: tuple[Points, ...] = ()  # polylines

    @property
    def length(self) -> float:
        """The length of the straight lines through its points."""
        own = np.append(self.points, self.points[: self.closed])
        return sum(map(length_of, (own, *self.branches)))


def route_along(stretches: Sequence[Points], inlet: complex) -> Route:
    """Strings polylines that share their ends exactly into as few lines as fillets allow.

    A line goes on through a junction only if it goes straight on, since a fillet would take it off the junction.
    """
    left = list(stretches)
    first = min(range(len(left)), key=lambda i: abs(left[i][[0, -1]] - inlet).min())
    line = left.pop(first)
    lines = [_carried_on(line if abs(line[0] - inlet) <= abs(line[-1] - inlet) else line[::-1], left)]
    while left:
        line = _carried_on(left.pop(0), left)
        lines.append(_carried_on(line[::-1], left)[::-1])
    return Route(lines[0], branches=tuple(lines[1:]))


def _carried_on(line: Points, left: list[Points]) -> Points:
    """The line with all that goes straight on from its end, which is taken out of `left`."""
    for i, stretch in enumerate(left):
        for onward in (stretch, stretch[::-1]):
            goes_straight_on = abs(np.angle((onward[1] - onward[0]) / (line[-1] - line[-2]))) < _STRAIGHT_ON
            if onward[0] == line[-1] and goes_straight_on and onward[-1] not in line:
                del left[i]
                return _carried_on(np.append(line, onward[1:]), left)
    return line
