"""Between places on the plate and pixels on the screen."""

from typing import NamedTuple, Self

import shapely
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF, QTransform

from heatgui.geometry import contact
from heatgui.geometry.arrays import Points, as_columns, as_points
from heatgui.geometry.box import Box


class Viewport(NamedTuple):
    """A pixel is `origin + scale × conj(z)`, as y runs upwards on the plate and downwards on the screen."""

    origin: complex
    scale: float  # pixels per metre

    @classmethod
    def fitting(cls, box: Box, area: QRectF) -> Self:
        scale = min(max(area.width(), 10) / box.width, max(area.height(), 10) / box.height)
        return cls(complex(area.center().x(), area.center().y()) - scale * box.centre.conjugate(), scale)

    def zoomed(self, factor: float, about: QPointF) -> "Viewport":
        pixel = complex(about.x(), about.y())
        return Viewport(pixel + factor * (self.origin - pixel), factor * self.scale)

    def panned(self, by: QPointF) -> "Viewport":
        return Viewport(self.origin + complex(by.x(), by.y()), self.scale)

    def place(self, pixel: QPointF) -> complex:
        return (complex(pixel.x(), pixel.y()) - self.origin).conjugate() / self.scale

    def pixel(self, z: complex) -> QPointF:
        pixel = self.origin + self.scale * complex(z).conjugate()
        return QPointF(pixel.real, pixel.imag)

    def polygon(self, z: Points) -> QPolygonF:
        polygon = create_qpolygonf(len(z))
        if len(z):
            ndarray_from_qpolygonf(polygon)[:] = as_columns(self.origin + self.scale * z.conj())
        return polygon

    def walls(self, z: Points, width: float) -> QPainterPath:
        """The outline of a band along z that is so many pixels wide. It overshoots the ends, for slanting ports."""
        line = shapely.simplify(contact.line(z), 0.1 / self.scale, preserve_topology=False)
        band, path = shapely.buffer(line, width / 2 / self.scale, cap_style="square"), QPainterPath()
        for ring in shapely.get_rings(shapely.get_parts(band)):
            path.addPolygon(self.polygon(as_points(shapely.get_coordinates(ring))))
        return path

    def rect(self, box: Box) -> QRectF:
        return QRectF(self.pixel(complex(box.x0, box.y1)), self.pixel(complex(box.x1, box.y0)))

    @property
    def transform(self) -> QTransform:
        return QTransform(self.scale, 0, 0, -self.scale, self.origin.real, self.origin.imag)
