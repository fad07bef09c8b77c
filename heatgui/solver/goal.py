"""The target temperature and its region, set up once so that integrals over them act on amplitudes."""

from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from heatgui.design import Target, TemperatureMap
from heatgui.design.formula import Formula, parse
from heatgui.design.pixels import Pixels
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, Reals, as_points
from heatgui.geometry.box import Box
from heatgui.solver.modes import Modes, Shape, lowest
from heatgui.solver.quadrature import Quadrature, pixel_moments


class Goal:
    """The region A has the `area`, the `bounds`, and the `rings` as its outlines unless it is the whole plate.

    `inside` holds the moments of 1 on A, `wanted` those of ū on A, and `wanted_square` is ∫ū² over A.
    """

    def __init__(self, modes: Modes, target: Target) -> None:
        self.modes, box = modes, modes.box
        self._polygon = contact.polygon(box.corners)
        self.rings: list[Points] = []
        if target.region:
            self._polygon = self._polygon.intersection(contact.polygon(target.region.corners))
            parts = [orient(part) for part in shapely.get_parts(self._polygon) if part.area]
            self.rings = [as_points(ring.coords) for ring in shapely.get_rings(parts)]
        x0, y0, x1, y1 = self._polygon.bounds
        self.bounds = Box(x0, x1, y0, y1)
        self._polygon = self._polygon.buffer(1e-9 * box.size)

        field = _field(target)
        quadrature = Quadrature(modes, field, self.rings)
        if self.rings:  # a product of two fields has modes of twice the order
            self.inside = quadrature.moments(1.0, (2 * modes.finest[0], 2 * modes.finest[1]))
        else:
            self.inside = np.zeros(modes.finest)
            self.inside[0, 0] = box.area
        self.area = float(self.inside[0, 0])
        if isinstance(target.temperature, float):
            self.wanted, square = target.temperature * self.inside, target.temperature**2 * self.area
        elif isinstance(field, Pixels) and not self.rings:
            self.wanted, square = pixel_moments(modes, field), np.square(field.rows).mean() * self.area
        elif field is not None:
            values = quadrature.sample(field, "target.temperature")
            self.wanted = quadrature.moments(values, modes.finest)
            square = np.vdot(values**2, quadrature.weights)
        self.wanted_square = float(square)
        self._grid = lru_cache(maxsize=6)(self._weighted_grid)

    def contains(self, z: Points) -> Reals:
        return shapely.intersects_xy(self._polygon, z.real, z.imag)

    def moments(self, amplitudes: Reals) -> Reals:
        """Of the field with these amplitudes on A, and 0 elsewhere."""
        if not self.rings:
            return amplitudes / lowest(self.modes.norms, amplitudes.shape)
        along_x, along_y, weights = self._grid(amplitudes.shape)
        return along_y @ (weights * (along_y.T @ amplitudes @ along_x)) @ along_x.T

    def _weighted_grid(self, shape: Shape) -> tuple[Reals, Reals, Reals]:
        """A grid whose weights integrate the product of any two such fields over A exactly."""
        rows, columns = 2 * shape[0], 2 * shape[1]
        x, y = self.modes.box.pixel_centres(columns, rows)
        along_x, along_y = self.modes.cosines(0, x, columns), self.modes.cosines(1, y, rows)
        amplitudes = lowest(self.inside, (rows, columns)) * (4 / (rows * columns))
        amplitudes[0] /= 2
        amplitudes[:, 0] /= 2
        return along_x[: shape[1]], along_y[: shape[0]], along_y.T @ amplitudes @ along_x


goal_of = lru_cache(maxsize=4)(Goal)


def _field(target: Target) -> Formula | Pixels | None:
    if isinstance(target.temperature, TemperatureMap):
        return target.temperature.values
    return parse(target.temperature) if isinstance(target.temperature, str) else None
