"""A field as coloured pixels and contour lines."""

from functools import cache
from typing import NamedTuple

import contourpy
import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QImage, QPainterPath

from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box
from heatgui.gui.model.units import multiples, round_step

Scale = tuple[float, float]
_SHADES = 1024


class View(NamedTuple):
    label: str
    unit: str
    help: str
    colours: str
    needs_solution: bool = False
    centred: bool = False  # on 0


VIEWS = {
    "temperature": View("Temperature", "°C", "The plate's temperature u", "inferno", needs_solution=True),
    "heat": View("Heat", "W/m²", "The heat flux q that goes into the plate", "magma"),
    "target": View("Target", "°C", "The temperature ū that is wanted", "inferno"),
    "error": View("Error", "K", "Temperature minus target", "CET-D1", needs_solution=True, centred=True),
}


class Picture(NamedTuple):
    view: str
    box: Box
    values: Reals  # at pixel centres, row 0 at the bottom
    scale: Scale
    image: QImage  # the same way up as `values`
    contours: QPainterPath  # in metres

    def value_at(self, z: complex) -> float | None:
        if self.box.depths(z).min() < 0:
            return None
        x, y = self.box.pixel_centres(*self.values.shape[::-1])
        row = int(np.clip(y.searchsorted(z.imag), 1, len(y) - 1))
        pair = [np.interp(z.real, x, self.values[near]) for near in (row - 1, row)]
        return float(np.interp(z.imag, y[row - 1 : row + 1], pair))


def scale_for(view: str, ranges: list[Scale]) -> Scale:
    """Covers the ranges. A field that is the same everywhere lies in the middle."""
    low, high = float(np.min(ranges)), float(np.max(ranges))
    if VIEWS[view].centred:
        low, high = -max(-low, high), max(-low, high)
    if high - low <= 1e-7 * max(abs(low), abs(high), 1e-30):
        half = abs(low) if view == "heat" and low else max(1.0, 1e-3 * abs(low))
        return low - half, high + half
    return low, high


def coloured(shares: Reals, view: str) -> QImage:
    """A matrix of numbers from 0 to 1 in the view's colours."""
    pixels = _palette(view).take((shares * (_SHADES - 1) + 0.5).astype(np.intp), mode="clip")
    rows, columns = pixels.shape
    return QImage(pixels.data, columns, rows, QImage.Format.Format_RGB32).copy()


def picture_of(values: Reals, box: Box, view: str, scale: Scale, contours: bool) -> Picture:
    low, high = scale
    values = np.nan_to_num(values, nan=low, posinf=high, neginf=low)
    lines = _contours(values, box, scale) if contours and view != "heat" else QPainterPath()
    image = coloured(np.clip((values - low) / (high - low), 0, 1), view)
    return Picture(view, box, values, scale, image, lines)


@cache
def _palette(view: str) -> Reals:
    """The darkest shades are left out: on them a dark line cannot be seen."""
    start = 0.0 if VIEWS[view].centred else 0.1
    table = pg.colormap.get(VIEWS[view].colours).getLookupTable(start, 0.98, _SHADES, alpha=False)
    red, green, blue = table.astype(np.uint32).T
    return 0xFF000000 | red << 16 | green << 8 | blue


def _contours(values: Reals, box: Box, scale: Scale) -> QPainterPath:
    """At round values that hold still with the scale, unless the field fills little of it, or far more."""
    span, spread = scale[1] - scale[0], float(np.ptp(values))
    if spread <= 1e-6 * span:
        return QPainterPath()
    levels = multiples(round_step(np.clip(span, spread / 2, 2 * spread) / 16), values.min(), values.max())
    x, y = box.pixel_centres(*values.shape[::-1])
    skip = 2 if values.size > 20_000 else 1
    x, y, values = x[::skip], y[::skip], values[::skip, ::skip]
    x[[0, -1]], y[[0, -1]] = box[:2], box[2:]
    generator = contourpy.contour_generator(x, y, values, line_type="ChunkCombinedNan")
    chunks = [generator.lines(level)[0][0] for level in levels]
    pieces = [part for chunk in chunks if chunk is not None for part in (chunk, [[np.nan, np.nan]])]
    return pg.arrayToQPath(*np.vstack(pieces).T, connect="finite") if pieces else QPainterPath()
