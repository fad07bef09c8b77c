"""Triangles over half a cross-section. A point is (distance from the duct's middle) + i (depth under the face)."""

from enum import IntEnum
from itertools import pairwise
from math import ceil

import numpy as np
from scipy.spatial import Delaunay

from heatgui.design import Section
from heatgui.geometry.arrays import Indices, Points, Reals, as_columns

_FIRST_STEP = 0.05  # of the duct's smaller size: the grid's spacing at a wall, where the heat turns corners
_GROWTH = 0.35  # of the distance from the nearest wall: how much wider the spacing is there
_FEWEST_STEPS = 3  # between two walls
_AROUND = 36  # half of a round duct


class Material(IntEnum):
    NONE = 0
    FLUID = 1
    PLATE = 2
    TUBE = 3


def material_at(section: Section, z: Points) -> Indices:
    offset = z - 1j * section.centre
    if section.is_round:
        beyond = abs(offset) - section.width / 2
    else:
        beyond = np.maximum(abs(offset.real) - section.width / 2, abs(offset.imag) - section.height / 2)
    shell = Material.TUBE if section.build == "tube" else Material.PLATE
    conditions = [beyond < 0, beyond < section.shell, z.imag < section.thickness]
    return np.select(conditions, [Material.FLUID, shell, Material.PLATE], Material.NONE)


class Mesh:
    """It reaches `land` beyond the duct's outside. `materials` holds what each of the `triangles` is made of."""

    def __init__(self, section: Section, land: float) -> None:
        self.half_width = section.outer_width / 2 + land
        top = section.centre - section.height / 2
        bottom = section.centre + section.height / 2
        first = _FIRST_STEP * min(section.width, section.height)
        across = _lines([0, section.width / 2, section.outer_width / 2, self.half_width], first)
        down = _lines([0, section.cover, top, bottom, bottom + section.shell, section.thickness], first)
        grid = (across + 1j * down[:, None]).ravel()
        self.points = _around_a_circle(section, grid, self.half_width) if section.is_round else grid
        self.delaunay = Delaunay(as_columns(self.points) / self.half_width)
        self.triangles: Indices = self.delaunay.simplices
        self.materials = material_at(section, self.points[self.triangles].mean(1))

    def edges_between(self, first: Material, second: Material) -> Indices:
        """The two points of each edge that has these materials on its sides: shape (edges, 2)."""
        neighbours = self.delaunay.neighbors
        facing = (self.materials[:, None] == first) & (neighbours >= 0) & (self.materials[neighbours] == second)
        triangle, corner = facing.nonzero()
        return self.triangles[triangle[:, None], (corner[:, None] + [1, 2]) % 3]


def _lines(walls: list[float], first: float) -> Reals:
    """Grid lines on the walls and between them, with about the spacing `first` beside each wall."""
    stops = np.unique(walls)
    stops = stops[np.append(True, np.diff(stops) > 1e-6 * stops[-1])]
    lines = [stops[:1]]
    for start, stop in pairwise(stops):
        half = (stop - start) / 2
        folds = np.log1p(_GROWTH * half / first)
        t = np.linspace(-1, 1, max(ceil(2 * folds / _GROWTH), _FEWEST_STEPS) + 1)[1:-1]
        from_wall = np.expm1(folds * (1 - abs(t))) * first / _GROWTH
        lines += [np.where(t < 0, start + from_wall, stop - from_wall), np.array([stop])]
    return np.concatenate(lines)


def _around_a_circle(section: Section, grid: Points, half_width: float) -> Points:
    """Rings of points on a round duct's walls, and the points of the grid that keep clear of them."""
    centre = 1j * section.centre
    radii = np.unique(np.linspace(section.width, section.outer_width, 3)) / 2
    rings = centre + radii[:, None] * np.exp(1j * np.pi * np.linspace(-0.5, 0.5, _AROUND + 1))
    rings.real[:, [0, -1]] = 0
    gap = abs(grid - centre) - radii[-1]
    on_a_face = (grid.imag == 0) | np.isclose(grid.imag, section.thickness, 1e-9, 0) | (grid.real > 0.999 * half_width)
    clear = gap > radii[-1] * np.where(on_a_face, 1e-3, 0.5 * np.pi / _AROUND)
    return np.concatenate([grid[clear], rings.ravel()])
