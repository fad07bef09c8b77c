"""Paints channels: their ducts in true width, the flow's direction and split, and the ports."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from heatgui.design import Channel, Design
from heatgui.editing import junctions
from heatgui.geometry.arrays import Points, Reals, as_points
from heatgui.geometry.curve import Curve
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.painting.tags import FLOWING, Tags
from heatgui.gui.canvas.projection import Projection, as_polygon
from heatgui.gui.model.units import Units
from heatgui.gui.widgets import theme
from heatgui.solver import ChannelResult

# In pixels
THINNEST = 4.6  # a duct that is narrower is drawn so wide
_ARROWS_APART = 110
_SHORTEST_WITH_ARROW = 16
_HOLDS_AN_ARROW = 6  # the width of a duct inside which an arrow can be seen
_PORT_ARROW_OUT = 13
_NUMBER_FROM_INLET = 28

_ON_THE_EDGE = 1e-3  # of the plate's size: an end that is farther away is a fault of a draft, and no port


def paint_ducts(painter: QPainter, projection: Projection, channel: Channel, thinnest: float = THINNEST) -> None:
    """Fills the channel between its walls, which is several times as quick as a wide pen."""
    own = channel.duct.breadth if channel.duct else 0.0
    sizes = [own, *(branch.width or branch.diameter or own for branch in channel.branches)]
    widths = tuple(max(size * projection.scale, thinnest) - 1 for size in sizes)
    walls = projection.transform.map(_walls(junctions.curves_of(channel), widths, projection.scale))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the rim hides the steps
    painter.fillPath(walls, QColor(pens.COOLANT))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(walls, pens.pen(pens.RIM, 0))


@lru_cache(maxsize=16)
def _walls(curves: tuple[Curve, ...], widths: tuple[float, ...], scale: float) -> QPainterPath:
    """The path, in metres, around bands along the curves that are so many pixels wide."""
    lines = shapely.simplify([curve.linestring for curve in curves], 0.1 / scale, preserve_topology=False)
    bands = shapely.buffer(lines, np.array(widths) / 2 / scale, quad_segs=6)
    path = QPainterPath()
    for ring in shapely.get_rings(shapely.get_parts(bands if len(bands) == 1 else shapely.union_all(bands))):
        path.addPolygon(as_polygon(as_points(shapely.get_coordinates(ring))))
    return path


def flow_shares(channel: Channel, result: ChannelResult | None) -> Reals | None:
    """Each stretch's share of the flow, negative against the direction in which it is drawn; None if not known."""
    if not channel.branches:
        return np.ones(1)
    stretches = channel.network.stretches
    if result is None or len(result.stretches) != len(stretches) or channel.duct is None:
        return None
    drawn = np.array([stretch.curve.ends[1] - stretch.curve.ends[0] for stretch in stretches])
    solved = np.array([complex(*each.end) - complex(*each.start) for each in result.stretches])
    rates = np.array([each.flow_rate for each in result.stretches])
    return np.copysign(rates / channel.duct.flow_rate, (solved * drawn.conj()).real)


def paint_flow(painter: QPainter, projection: Projection, channel: Channel, shares: Reals) -> None:
    """Draws arrows along each stretch."""
    for curve, size, share in zip(channel.network.curves, channel.sizes, shares, strict=True):
        length, width = curve.length * projection.scale, max(size * projection.scale, THINNEST)
        if length < _SHORTEST_WITH_ARROW:
            continue
        is_inside = width > _HOLDS_AN_ARROW
        painter.setPen(pens.NO_PEN if is_inside else pens.pen(pens.RIM))
        painter.setBrush(pens.faded(pens.RIM, 0.7) if is_inside else QColor(pens.COOLANT))
        count = 1 if length < _ARROWS_APART / 3 else 2 * int(np.clip(length / _ARROWS_APART / 2 + 0.5, 1, 30))
        arrow_size = min(max(0.33 * width, 3.4), 7) if is_inside else 5.5
        for place, heading in zip(*_spread_along(curve, count), strict=True):
            pens.arrowhead(painter, projection.pixel(place), heading * np.copysign(1, share), arrow_size)


@lru_cache(maxsize=1024)
def _spread_along(curve: Curve, count: int) -> tuple[Points, Points]:
    """The places and headings in the middles of so many equal parts."""
    grid, lengths, _ = curve.table
    t = np.interp((np.arange(count) + 0.5) * curve.length / count, lengths, grid)
    return curve(t), curve(t, 1)


def tag_stretches(tags: Tags, projection: Projection, channel: Channel, shares: Reals, units: Units) -> None:
    """Labels the stretches with their shares and widths, the longest first, as far as there is room."""
    curves: Sequence[Curve] = channel.network.curves
    for i in sorted(range(len(curves)), key=lambda i: -curves[i].length):
        percent = 100 * abs(shares[i])
        share = f"{percent:.1f} %" if percent < 9.95 else f"{percent:.0f} %"
        at = projection.pixel(_spread_along(curves[i], 1)[0][0])
        for text in (f"{share} · {units.number(channel.sizes[i], 'm', 3)} {units.length}", share):
            stamp = tags.stamp(text, tags.usual_size - 1, FLOWING)
            is_long_enough = curves[i].length * projection.scale > 1.5 * stamp.deviceIndependentSize().width()
            if is_long_enough and tags.put_if_free(at, stamp):
                break


def paint_ports(painter: QPainter, tags: Tags, projection: Projection, design: Design) -> None:
    """Draws arrows outside the plate, or rings for ports in the face, and numbers the channels if there are several."""
    sheet = design.plate.sheet
    for number, channel in enumerate(design.channels, 1):
        places = np.array([junctions.place_of(channel, *port) for port in junctions.ports_of(channel)], complex)
        nearest = sheet.nearest(places)
        for i, (place, inward, depth) in enumerate(zip(places, nearest.inward, nearest.depth, strict=True)):
            if channel.ports == "face":
                width = channel.duct.breadth * projection.scale if channel.duct else 0.0
                _paint_fitting(painter, tags, projection.pixel(place), max(0.7 * width, 8), is_inlet=i == 0)
            elif abs(depth) <= _ON_THE_EDGE * sheet.size:
                painter.setPen(pens.NO_PEN)
                painter.setBrush(QColor(theme.colours().accent))
                outside = projection.pixel(place - inward * _PORT_ARROW_OUT / projection.scale)
                pens.arrowhead(painter, outside, -inward if i else inward, 6)
        if len(design.channels) > 1:
            curve = junctions.curve_of(channel, 0)
            place = curve(min(_NUMBER_FROM_INLET / projection.scale, curve.length / 4))
            tags.put(projection.pixel(complex(place)), str(number))


def _paint_fitting(painter: QPainter, tags: Tags, at: QPointF, radius: float, is_inlet: bool) -> None:
    painter.setPen(pens.pen(pens.WHITE, 1.6))
    painter.setBrush(QColor(pens.CHOSEN))
    painter.drawEllipse(at, radius, radius)
    tags.put(at, "In" if is_inlet else "Out", gap=radius + 2)
