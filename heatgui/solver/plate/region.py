"""The part of the metal in which the objective counts, set up so that integrals over it act on amplitudes."""

from functools import cached_property, lru_cache

import numpy as np
import shapely

from heatgui.design import Target, TemperatureMap
from heatgui.design.formula import Formula, parse
from heatgui.design.pixels import Pixels
from heatgui.geometry.arrays import Points, Reals, as_points
from heatgui.geometry.box import Box
from heatgui.geometry.sheet import Sheet
from heatgui.solver.plate.area_modes import boundary_terms, rings_of, sides_of
from heatgui.solver.plate.modes import Modes, Shape, lowest
from heatgui.solver.plate.quadrature import Quadrature, pixel_moments

_BOUNDARY_POINTS = 300  # along all boundaries together, besides their corners
_MOST_BOUNDARY_POINTS = 1200


class Region:
    """The region A has an `area` and `bounds`, and the target ū on it: `wanted_square` is ∫ū².

    `rings` are its boundaries, or none if it is the whole rectangle.
    """

    def __init__(self, modes: Modes, sheet: Sheet, target: Target) -> None:
        self.modes = modes
        self._polygon = sheet.polygon
        self._sides = sheet.sides
        self.rings = [] if sheet.fills(modes.box) else sheet.rings
        if target.region:
            self._polygon = sheet.polygon.intersection(target.region.contour.polygon)
            self.rings = rings_of(self._polygon)
            self._sides = sides_of(self.rings)
        self.bounds = Box.around(np.concatenate(self.rings)) if self.rings else modes.box
        self.inside = lru_cache(maxsize=8)(self._inside)
        self._grid = lru_cache(maxsize=6)(self._weighted_grid)

        self._temperature = target.temperature
        field = _field(target)
        self._quadrature = None if field is None else Quadrature(modes, field, self.rings)
        self.area = float(self.inside((1, 1))[0, 0])
        if isinstance(self._temperature, float):
            self.wanted_square = self._temperature**2 * self.area
        elif isinstance(field, Pixels) and not self.rings:
            self._wanted = pixel_moments(modes, field)
            self.wanted_square = float(np.square(field.rows).mean() * self.area)
        elif self._quadrature and field is not None:
            values = self._quadrature.sample(field, "target.temperature")
            self._wanted = self._quadrature.moments(values, modes.finest)
            self.wanted_square = float(np.vdot(values**2, self._quadrature.weights))

    def _inside(self, shape: Shape) -> Reals:
        """The moments of 1 on A."""
        if not self.rings:
            moments = np.zeros(shape)
            moments[0, 0] = self.modes.box.area
            return moments
        if self._quadrature:  # J is a small difference of large integrals, so they must all err alike
            return self._quadrature.moments(1.0, shape)
        return boundary_terms(self.modes, self._sides, np.zeros(len(self._sides), int), shape).moments(np.ones(1))

    def wanted(self, shape: Shape) -> Reals:
        """The moments of ū on A."""
        if isinstance(self._temperature, float):
            return self._temperature * self.inside(shape)
        return lowest(self._wanted, shape)

    def contains(self, z: Points) -> Reals:
        return shapely.intersects_xy(self._with_its_boundary, z.real, z.imag)

    @cached_property
    def _with_its_boundary(self) -> shapely.Geometry:
        grown = self._polygon.buffer(1e-9 * self.modes.box.size, join_style="mitre")
        shapely.prepare(grown)
        return grown

    @cached_property
    def boundary(self) -> Points:
        """Points all along the boundaries, the corners among them."""
        step = self._polygon.length / _BOUNDARY_POINTS
        corners = shapely.simplify(self._polygon, step / 100)
        z = as_points(shapely.get_coordinates(shapely.segmentize(corners, step)))
        z = z[self.contains(z)]
        return z[:: 1 + len(z) // _MOST_BOUNDARY_POINTS]

    def moments(self, amplitudes: Reals) -> Reals:
        """The moments of the field that has these amplitudes on A, and is 0 elsewhere."""
        if not self.rings:
            return amplitudes / lowest(self.modes.norms, amplitudes.shape)
        along_x, along_y, weights = self._grid(amplitudes.shape)
        return along_y @ (weights * (along_y.T @ amplitudes @ along_x)) @ along_x.T

    def _weighted_grid(self, shape: Shape) -> tuple[Reals, Reals, Reals]:
        """A grid whose weights integrate the product of any two such fields over A exactly."""
        rows, columns = 2 * shape[0], 2 * shape[1]  # a product has modes of twice the order
        x, y = self.modes.box.pixel_centres(columns, rows)
        along_x = self.modes.cosines(0, x, columns)
        along_y = self.modes.cosines(1, y, rows)
        amplitudes = self._inside((rows, columns)) * (4 / (rows * columns))
        amplitudes[0] /= 2
        amplitudes[:, 0] /= 2
        return along_x[: shape[1]], along_y[: shape[0]], along_y.T @ amplitudes @ along_x


region_of = lru_cache(maxsize=6)(Region)

_NO_REGION = Target.model_construct()


def whole_metal(modes: Modes, sheet: Sheet) -> Region:
    return region_of(modes, sheet, _NO_REGION)


def _field(target: Target) -> Formula | Pixels | None:
    if isinstance(target.temperature, TemperatureMap):
        return target.temperature.values
    return parse(target.temperature) if isinstance(target.temperature, str) else None
