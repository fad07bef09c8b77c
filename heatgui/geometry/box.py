"""An upright rectangle, and distances to its edges."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Points, Reals

INWARD = (1 + 0j, -1 + 0j, 1j, -1j)  # the normals of the left, right, bottom and top edges


class Box(NamedTuple):
    x0: float
    x1: float
    y0: float
    y1: float

    @classmethod
    def around(cls, z: Points) -> "Box":
        return cls(float(z.real.min()), float(z.real.max()), float(z.imag.min()), float(z.imag.max()))

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def size(self) -> float:
        """The side of the square of equal area: the scale of defaults and tolerances."""
        return sqrt(self.area)

    @property
    def centre(self) -> complex:
        return complex(self.x0 + self.x1, self.y0 + self.y1) / 2

    @property
    def corners(self) -> Points:
        """Counter-clockwise from the bottom left."""
        x0, x1, y0, y1 = self
        return np.array([complex(x0, y0), complex(x1, y0), complex(x1, y1), complex(x0, y1)])

    def inset(self, margin: float) -> "Box":
        return Box(self.x0 + margin, self.x1 - margin, self.y0 + margin, self.y1 - margin)

    def depths(self, z: Points | complex) -> Reals:
        """The distance inside each edge, in the order of INWARD: shape (4, *z.shape), negative outside."""
        return np.array([z.real - self.x0, self.x1 - z.real, z.imag - self.y0, self.y1 - z.imag])

    def clip(self, z: Points) -> Points:
        return np.clip(z.real, self.x0, self.x1) + 1j * np.clip(z.imag, self.y0, self.y1)

    def nearest_edge(self, z: complex) -> int:
        return int(abs(self.depths(z)).argmin())

    def onto_edge(self, z: complex, edge: int | None = None) -> complex:
        """The closest point of the given edge, or of the nearest one."""
        z = complex(self.clip(np.array(z)))
        edge = self.nearest_edge(z) if edge is None else edge
        return complex(self[edge], z.imag) if edge < 2 else complex(z.real, self[edge])

    def pixel_centres(self, columns: int, rows: int) -> tuple[Reals, Reals]:
        """x and y, both rising, of the centres of a grid of pixels that covers the box."""
        return (
            self.x0 + (np.arange(columns) + 0.5) * (self.width / columns),
            self.y0 + (np.arange(rows) + 0.5) * (self.height / rows),
        )
