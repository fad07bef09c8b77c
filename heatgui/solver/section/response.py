"""How a built duct differs from a line on a thin plate, from linear finite elements on half of its cross-section.

Some way from the duct, the plate is a thin one again, with the temperature ū + w|y|/2K − q y²/2K. Here w is the heat
that the duct takes up, q the flux on the face, and y the distance from its middle. All is measured against that.
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import eigh, orth
from scipy.sparse import coo_array, csc_array, diags_array
from scipy.sparse.linalg import splu

from heatgui.design import Section
from heatgui.geometry.arrays import Indices, Reals, cross, dot
from heatgui.solver.section.mesh import Material, Mesh

_FILM_TERMS = 5  # of the Krylov basis that gives the resistance for any film


class Response:
    """The profiles hold for the film `gamma`, in W/(m·K).

    `by_uptake` and `by_flux` are what the heated face has more than the thin plate, at the distances `y`, for w = 1
    and for q = 1. Across the duct, the plate conducts as if it were `extra_width` wider, and
    `by_crossing` is the part of that which the face shows within each y. Along it, the duct adds
    `extra_conductance`, in W·m/K. On a bend of curvature κ, it takes up its heat `bow` × κ outside its middle.
    """

    def __init__(self, section: Section, land: float, gamma: float) -> None:
        self.section = section
        self.mesh = mesh = Mesh(section, land)
        self._gamma = gamma
        self._K = K = section.k * section.thickness
        half = mesh.half_width
        self._number_the_unknowns()

        perimeter = np.pi * section.width if section.is_round else 2 * (section.width + section.height)
        wall = Material.TUBE if section.build == "tube" else Material.PLATE
        film = self._lengths(mesh.edges_between(wall, Material.FLUID), wall) / perimeter
        stiffness, conductance = self._stiffness()
        joint = self._joint()
        matrix = csc_array(stiffness + joint + diags_array(gamma * film))
        factors = splu(matrix)

        z = self._places
        face = self._in_order(z.imag == 0, z.real)
        side = self._weights(self._in_order(z.real > (1 - 1e-9) * half, z.imag)) / section.thickness
        self.of_uptake = factors.solve(side / 2)
        """The temperature of each unknown over the coolant's, for w = 1 that comes in from the sides."""
        self.of_flux = factors.solve(self._weights(face) - half * side)
        """The same for q = 1 that leaves by the sides."""

        self.y = y = z.real[face]
        self.by_uptake = self.of_uptake[face] - side @ self.of_uptake + (half - y) / (2 * K)
        slab = section.thickness / (3 * section.k)
        self.by_flux = self.of_flux[face] - side @ self.of_flux - (half**2 - y**2) / (2 * K) - slab
        self.extra_conductance = 2 * (conductance - K * half)

        free = np.flatnonzero(z.real > 0)  # heat that crosses the duct leaves its middle at the coolant's temperature
        across = np.zeros(len(z))
        across[free] = splu(matrix[free][:, free]).solve(side[free])
        self.extra_width = 2 * (K * float(side @ across) - half)
        self.by_crossing = 2 * (K * across[face] - y)
        self.by_crossing += (self.extra_width - self.by_crossing[-1]) * y / half

        # On a bend, all that lies at y counts 1 + κy times. To first order, that couples uptake and crossing.
        links = coo_array(stiffness + joint)
        drops = [field[links.row] - field[links.col] for field in (self.of_uptake, across)]
        in_metal = -(links.data * (z.real[links.row] + z.real[links.col]) / 2) @ (drops[0] * drops[1])
        in_film = 2 * gamma * (film * z.real) @ (self.of_uptake * across)
        self.bow = K * float(in_metal + in_film) - half**2 / 2

        columns = [np.ones(len(z)), self.of_uptake]
        for _ in range(_FILM_TERMS):
            columns.append(factors.solve(film * (columns[-1] - film @ columns[-1] / film.sum())))
        basis = orth(np.array([column / abs(column).max() for column in columns]).T, 1e-9)
        self._poles, vectors = eigh(basis.T @ (film[:, None] * basis), basis.T @ (matrix @ basis))
        self._residues = (side @ basis @ vectors) ** 2 / 2

    def metal_resistance(self, gamma: Reals) -> tuple[Reals, Reals]:
        """(ū − the coolant's temperature)/w less the film's own 1/γ, for any γ; and its derivative by γ."""
        inverse = 1 / (1 + (gamma[:, None] - self._gamma) * self._poles)
        resistance = inverse @ self._residues - self.mesh.half_width / (2 * self._K)
        return resistance - 1 / gamma, 1 / gamma**2 - inverse**2 @ (self._residues * self._poles)

    def _number_the_unknowns(self) -> None:
        """A point on a joint has two unknowns: one in the plate, and one in the tube."""
        mesh = self.mesh
        self.is_metal = mesh.materials >= Material.PLATE
        keys = 2 * mesh.triangles + (mesh.materials == Material.TUBE)[:, None]
        self._keys = np.unique(keys[self.is_metal])
        self._places = mesh.points[self._keys // 2]
        self.unknowns: Indices = self._keys.searchsorted(keys).clip(max=len(self._keys) - 1)
        """Those of each triangle's corners, where it is metal."""

    def _stiffness(self) -> tuple[coo_array, float]:
        """The matrix of conduction, and the sum of k × area."""
        unknowns = self.unknowns[self.is_metal]
        k = np.where(self.mesh.materials[self.is_metal] == Material.TUBE, self.section.wall_k, self.section.k)
        corners = self._places[unknowns]
        sides = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
        areas = abs(cross(sides[:, 0], sides[:, 1])) / 2
        is_flat = areas < 1e-12 * abs(sides).max(1) ** 2
        entries = dot(sides[:, :, None], sides[:, None, :]) * (k / np.where(is_flat, np.inf, 4 * areas))[:, None, None]
        indices = unknowns.repeat(3, axis=1).ravel(), np.tile(unknowns, 3).ravel()
        return coo_array((entries.ravel(), indices), shape=(len(self._keys),) * 2), float(k @ areas)

    def _joint(self) -> coo_array:
        edges = self.mesh.edges_between(Material.PLATE, Material.TUBE)
        each = (self.section.joint / 2 * abs(np.diff(self.mesh.points[edges]))).repeat(2)
        plate, tube = (self._keys.searchsorted(2 * edges.ravel() + side) for side in (0, 1))
        indices = np.concatenate([plate, tube, plate, tube]), np.concatenate([plate, tube, tube, plate])
        return coo_array((np.concatenate([each, each, -each, -each]), indices), shape=(len(self._keys),) * 2)

    def _lengths(self, edges: Indices, material: Material) -> Reals:
        """The length of these edges that belongs to each unknown in the material."""
        halves = abs(np.diff(self.mesh.points[edges])).repeat(2) / 2
        return np.bincount(
            self._keys.searchsorted(2 * edges.ravel() + (material == Material.TUBE)), halves, len(self._keys)
        )

    def _in_order(self, chosen: Reals, along: Reals) -> Indices:
        found = np.flatnonzero(chosen)
        return found[along[found].argsort()]

    def _weights(self, row: Indices) -> Reals:
        """The trapezoidal rule along a row of unknowns."""
        halves = abs(np.diff(self._places[row])) / 2
        return np.bincount(np.append(row[:-1], row[1:]), np.tile(halves, 2), len(self._keys))


response_of = lru_cache(maxsize=64)(Response)

_FULL_LAND = 1.2  # thicknesses beside the duct, after which the plate is as thin as one needs
_LAND_STEP = 1.25  # a narrower land is rounded to a power of this, so that a drag seldom needs a new section


def land_beside(section: Section, pitch: float) -> float:
    """How much of the plate on each side of a duct belongs to its section, if the ducts are `pitch` apart."""
    full = _FULL_LAND * section.thickness
    land = min(max((pitch - section.outer_width) / 2, 0.1 * section.outer_width), full)
    return full * _LAND_STEP ** round(np.log(land / full) / np.log(_LAND_STEP))
