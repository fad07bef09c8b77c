"""Triangles over half a cross-section. A point is (distance from the duct's middle) + i (depth under the face)."""

from enum import IntEnum

import numpy as np
from scipy.spatial import Delaunay

from heatgui.design import Section
from heatgui.geometry.arrays import Indices, Points, Reals, as_columns

_ACROSS = 11  # intervals between two walls, across the duct
_DOWN = 7  # and into the depth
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
        across = _lines([0, section.width / 2, section.outer_width / 2, self.half_width], _ACROSS)
        down = _lines([0, section.cover, top, bottom, bottom + section.shell, section.thickness], _DOWN)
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


def _lines(walls: list[float], count: int) -> Reals:
    """Grid lines on the walls and between them, closer towards each wall, where the heat turns corners."""
    stops = np.unique(walls)
    stops = stops[np.append(True, np.diff(stops) > 1e-6 * stops[-1])]
    lines = [stops[:1]]
    for start, width in zip(stops, np.diff(stops), strict=False):
        intervals = count if width > 0.1 * stops[-1] else count // 2
        lines.append(start + width * (1 - np.cos(np.arange(1, intervals + 1) * np.pi / intervals)) / 2)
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
