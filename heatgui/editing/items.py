"""The shapes of a design that the mouse can take hold of, all handled as lists of points.

An item is an address, such as "the second keep-out". Methods whose name begins with `points` only propose
points; `with_points` makes the design, and checks it.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from heatgui.design import Design, Region
from heatgui.editing import paths
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points, as_pairs, as_points

MOST_HANDLES = 80  # a shape with more points than this is pulled, not edited point by point
Mapping = Callable[[Points], Points]


@dataclass(frozen=True)
class Item:
    """By default a polygon."""

    index: int = 0
    noun: ClassVar[str]
    home: ClassVar[paths.Path]

    @property
    def path(self) -> paths.Path:
        return (*self.home, self.index)

    def value(self, design: Design) -> Any:
        """None if the design has no such item."""
        return paths.get(design, self.path)

    def points(self, design: Design) -> Points:
        return as_points(self.value(design))

    def value_through(self, design: Design, z: Points) -> Any:
        return as_pairs(z)

    def with_points(self, design: Design, z: Points) -> Design:
        return paths.put(design, self.path, self.value_through(design, z))

    def outline(self, design: Design) -> Points:
        return self.outline_through(design, self.points(design))

    def outline_through(self, design: Design, z: Points) -> Points:
        """What the points would look like, valid or not."""
        return np.append(z, z[0])

    def handles(self, design: Design) -> list[int]:
        """The points that can be dragged one by one."""
        count = len(self.points(design))
        return list(range(count)) if count <= MOST_HANDLES else []

    def neighbours(self, design: Design, index: int) -> list[int]:
        count = len(self.points(design))
        return [(index - 1) % count, (index + 1) % count]

    def is_corner(self, design: Design, index: int) -> bool:
        return True

    def points_with_one_at(self, design: Design, index: int, place: complex) -> Points:
        z = self.points(design).copy()
        z[index] = place
        return z

    def points_mapped(self, design: Design, mapping: Mapping) -> Points:
        return mapping(self.points(design))

    def with_point_added(self, design: Design, place: complex) -> tuple[Design, int]:
        """On the side nearest to `place`. Also gives the new point's index."""
        z = self.points(design)
        index = nearest_side(np.append(z, z[0]), place) + 1
        return self.with_points(design, np.insert(z, index, place)), index

    def without_point(self, design: Design, index: int) -> Design:
        return self.with_points(design, np.delete(self.points(design), index))

    def removed(self, design: Design) -> Design:
        return paths.without(design, self.path)

    def copied(self, design: Design, z: Points) -> tuple[Design, Self]:
        """With a second one like it, through z."""
        twin = replace(self, index=len(paths.get(design, self.home)))
        return paths.put(design, twin.path, self.value_through(design, z)), twin


@dataclass(frozen=True)
class KeepOutItem(Item):
    noun = "keep-out"
    home = ("limits", "keep_out")


@dataclass(frozen=True)
class RegionItem(Item):
    """A rectangle stays one while its corners are dragged, and becomes a polygon when it gains or loses one."""

    noun = "region"
    path = ("target", "region")

    def points(self, design: Design) -> Points:
        return self.value(design).corners

    def value_through(self, design: Design, z: Points) -> Region:
        sides = z - np.roll(z, 1)
        if len(z) == 4 and (sides.real * sides.imag == 0).all():
            return Region(**_extents(z))
        return Region(polygon=as_pairs(z))

    def points_with_one_at(self, design: Design, index: int, place: complex) -> Points:
        if self.value(design).polygon:
            return super().points_with_one_at(design, index, place)
        return rectangle(self.points(design)[index - 2], place)

    def copied(self, design: Design, z: Points) -> tuple[Design, Self]:
        raise InputError("a design has one region; add corners to it to cover more")


@dataclass(frozen=True)
class HeatItem(Item):
    def removed(self, design: Design) -> Design:
        """The source must not be left empty, so the last heater leaves a flux of 0."""
        source = design.source
        if source.formula is None and source.values is None and len(source.patches + source.spots) == 1:
            design = paths.put(design, ("source", "formula"), "0")
        return super().removed(design)

    def with_point_added(self, design: Design, place: complex) -> tuple[Design, int]:
        raise InputError(f"a {self.noun} keeps its shape; draw another one beside it")


@dataclass(frozen=True)
class PatchItem(HeatItem):
    noun = "heat patch"
    home = ("source", "patches")

    def points(self, design: Design) -> Points:
        patch = self.value(design)
        return rectangle(complex(patch.x[0], patch.y[0]), complex(patch.x[1], patch.y[1]))

    def value_through(self, design: Design, z: Points) -> Any:
        return self.value(design).replace(**_extents(z))

    def points_with_one_at(self, design: Design, index: int, place: complex) -> Points:
        return rectangle(self.points(design)[index - 2], place)


@dataclass(frozen=True)
class SpotItem(HeatItem):
    """Its points are its centre, and one at a distance of σ."""

    noun = "hot spot"
    home = ("source", "spots")

    def points(self, design: Design) -> Points:
        spot = self.value(design)
        return complex(spot.x, spot.y) + np.array([0, spot.sigma])

    def value_through(self, design: Design, z: Points) -> Any:
        return self.value(design).replace(x=z[0].real, y=z[0].imag, sigma=abs(z[1] - z[0]))

    def outline_through(self, design: Design, z: Points) -> Points:
        return circle(z[0], z[1])

    def points_with_one_at(self, design: Design, index: int, place: complex) -> Points:
        z = self.points(design)
        return np.array([z[0], place]) if index else z + (place - z[0])


def rectangle(corner: complex, opposite: complex) -> Points:
    """Counter-clockwise from the bottom left."""
    (x0, x1), (y0, y1) = _extents(np.array([corner, opposite])).values()
    return np.array([complex(x0, y0), complex(x1, y0), complex(x1, y1), complex(x0, y1)])


def bounds(z: Points) -> Points:
    """The corners of the smallest upright rectangle around z."""
    return rectangle(complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max()))


def circle(centre: complex, rim: complex, sides: int = 48) -> Points:
    """It repeats its first point."""
    return centre + abs(rim - centre) * np.exp(2j * np.pi * (np.arange(sides + 1) % sides) / sides)


def feet(path: Points, place: complex) -> Points:
    """The point closest to `place` on each side of a polyline."""
    sides = np.diff(path)
    along = ((place - path[:-1]) * sides.conj()).real / np.maximum(abs(sides) ** 2, 1e-300)
    return path[:-1] + along.clip(0, 1) * sides


def nearest_side(path: Points, place: complex) -> int:
    return int(abs(feet(path, place) - place).argmin())


def _extents(z: Points) -> dict[str, tuple[float, float]]:
    return {"x": (z.real.min(), z.real.max()), "y": (z.imag.min(), z.imag.max())}
