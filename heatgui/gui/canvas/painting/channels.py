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
from heatgui.geometry.sheet import Nearest, Sheet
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
_SHORTEST_WITH_LABEL = 45
_HOLDS_AN_ARROW = 6  # the width of a duct inside which an arrow can be seen
_PORT_ARROW_OUT = 13
_NUMBER_FROM_INLET = 28

_MOST_ARROWS = 60  # on one stretch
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
    rates = np.array([(each.flow_rate or 0.0) * (-1 if each.backwards else 1) for each in result.stretches])
    return rates / channel.duct.flow_rate


def paint_flow(painter: QPainter, projection: Projection, channel: Channel, shares: Reals) -> None:
    """Draws arrows along each stretch: dark ones inside a wide duct, and light ones astride a narrow one."""
    curves = channel.network.curves
    lengths = np.array([curve.length for curve in curves]) * projection.scale
    pairs = np.clip(lengths / _ARROWS_APART / 2 + 0.5, 1, _MOST_ARROWS / 2).astype(int)  # a label has the middle
    counts = np.where(lengths < _ARROWS_APART / 3, lengths >= _SHORTEST_WITH_ARROW, 2 * pairs)
    places, headings = np.hstack([_spread_along(*each) for each in zip(curves, counts.tolist(), strict=True)])
    headings *= np.copysign(1, shares).repeat(counts)
    widths = channel.sizes.repeat(counts) * projection.scale
    fit = widths > _HOLDS_AN_ARROW
    inside = pens.arrowheads(projection, places[fit], headings[fit], np.clip(0.33 * widths[fit], 3.4, 7))
    painter.fillPath(inside, pens.faded(pens.RIM, 0.7))
    if not fit.all():
        astride = pens.arrowheads(projection, places[~fit], headings[~fit], 5.5)
        painter.fillPath(astride, QColor(pens.COOLANT))
        painter.strokePath(astride, pens.pen(pens.RIM))


@lru_cache(maxsize=1024)
def _spread_along(curve: Curve, count: int) -> tuple[Points, Points]:
    """The places and headings in the middles of so many equal parts."""
    grid, lengths, _ = curve.table
    t = np.interp((np.arange(count) + 0.5) * curve.length / max(count, 1), lengths, grid)
    return curve(t), curve(t, 1)


def tag_stretches(tags: Tags, projection: Projection, channel: Channel, shares: Reals, units: Units) -> None:
    """Labels the stretches with their shares and widths, the longest first, as far as there is room."""
    curves: Sequence[Curve] = channel.network.curves
    for i in sorted(range(len(curves)), key=lambda i: -curves[i].length):
        if curves[i].length * projection.scale < _SHORTEST_WITH_LABEL:
            break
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
        if channel.ports == "face":
            width = channel.duct.breadth * projection.scale if channel.duct else 0.0
            for i, place in enumerate(places):
                _paint_fitting(painter, tags, projection.pixel(place), max(0.7 * width, 8), is_inlet=i == 0)
        elif len(places):
            _paint_port_arrows(painter, projection, sheet, places)
        if len(design.channels) > 1:
            curve = junctions.curve_of(channel, 0)
            place = curve(min(_NUMBER_FROM_INLET / projection.scale, curve.length / 4))
            tags.put(projection.pixel(complex(place)), str(number))


def _paint_port_arrows(painter: QPainter, projection: Projection, sheet: Sheet, ports: Points) -> None:
    """The first port is the inlet."""
    nearest = _nearest_edges(sheet, tuple(ports))
    outside = ports - nearest.inward * _PORT_ARROW_OUT / projection.scale
    headings = np.append(nearest.inward[:1], -nearest.inward[1:])
    is_port = abs(nearest.depth) <= _ON_THE_EDGE * sheet.size
    painter.fillPath(
        pens.arrowheads(projection, outside[is_port], headings[is_port], 6), QColor(theme.colours().accent)
    )


@lru_cache(maxsize=32)
def _nearest_edges(sheet: Sheet, ports: tuple[complex, ...]) -> Nearest:
    return sheet.nearest(np.array(ports))


def _paint_fitting(painter: QPainter, tags: Tags, at: QPointF, radius: float, is_inlet: bool) -> None:
    painter.setPen(pens.pen(pens.WHITE, 1.6))
    painter.setBrush(QColor(pens.CHOSEN))
    painter.drawEllipse(at, radius, radius)
    tags.put(at, "In" if is_inlet else "Out", gap=radius + 2)
