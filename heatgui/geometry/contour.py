"""A closed loop of straight sides and circular arcs."""

from functools import cached_property, lru_cache
from typing import Self

import numpy as np
import shapely

from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, Reals, cross, running_sum
from heatgui.geometry.box import Box
from heatgui.geometry.sides import Sides

_SAGITTA = 5e-5  # of the loop's extent: how far its polygon may lie from an arc
_WIDEST_STEP = np.radians(15)  # between two corners of the polygon of an arc


class Contour:
    """The side that starts at each of the `corners` has a bulge: tan(angle/4), positive counter-clockwise."""

    def __init__(self, corners: Points, bulges: Reals | None = None) -> None:
        self.corners = corners
        self.bulges = np.zeros(len(corners)) if bulges is None else bulges

    @classmethod
    def circle(cls, centre: complex, diameter: float) -> Self:
        return cls(centre + np.array([0.5, -0.5]) * complex(diameter), np.ones(2))

    @cached_property
    def sides(self) -> Sides:
        return Sides(self.corners, np.concatenate([self.corners[1:], self.corners[:1]]), 4 * np.arctan(self.bulges))

    @cached_property
    def signed_area(self) -> float:
        """It is positive if the loop runs counter-clockwise."""
        sides = self.sides
        straight = cross(sides.start - self.corners[0], sides.end - self.corners[0]).sum()
        turn = sides.turn[sides.is_arc]
        segments = (sides.lengths[sides.is_arc] / turn) ** 2 @ (turn - np.sin(turn))
        return float(straight + segments) / 2

    @property
    def area(self) -> float:
        return abs(self.signed_area)

    @property
    def length(self) -> float:
        return float(self.sides.lengths.sum())

    @cached_property
    def box(self) -> Box:
        return Box.around(self.sides.extremes() if self.bulges.any() else self.corners)

    def reversed(self) -> "Contour":
        return self._reversed

    @cached_property
    def _reversed(self) -> "Contour":
        return Contour(np.roll(self.corners[::-1], 1), -self.bulges[::-1])

    def counter_clockwise(self) -> "Contour":
        return self if self.signed_area >= 0 else self.reversed()

    def points(self, tolerance: float | None = None) -> Points:
        """A polyline within `tolerance` of the loop, which holds its corners and repeats its first point."""
        if not self.bulges.any():
            return np.append(self.corners, self.corners[0])
        return _polyline(self, tolerance or _SAGITTA * max(self.box.width, self.box.height))

    @cached_property
    def polygon(self) -> shapely.Polygon:
        return contact.polygon(self.points())


@lru_cache(maxsize=512)  # while one hole is dragged, the others stay as they are
def _polyline(contour: Contour, tolerance: float) -> Points:
    sides = contour.sides
    needed = np.maximum(np.sqrt(abs(sides.turn) * sides.lengths / (8 * tolerance)), abs(sides.turn) / _WIDEST_STEP)
    counts = np.maximum(np.ceil(needed), 1).astype(int)
    side = np.arange(len(sides)).repeat(counts)
    t = (np.arange(len(side)) - running_sum(counts)[side]) / counts[side]
    z = np.append(sides.at(side, t), contour.corners[0])
    z.flags.writeable = False
    return z
