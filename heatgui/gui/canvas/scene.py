"""Paints a design: its field, its channels and the other shapes. The canvas and the thumbnails share this."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from heatgui.design import Channel, Design
from heatgui.editing.arranging import items_of
from heatgui.editing.items import HeatItem
from heatgui.geometry.arrays import as_points
from heatgui.geometry.box import INWARD, Box
from heatgui.gui.canvas import ink
from heatgui.gui.canvas.viewport import Viewport
from heatgui.gui.model.picture import VIEWS, Picture
from heatgui.gui.widgets import theme

_FLOW_ARROWS_APART = 110  # pixels


def paint_field(painter: QPainter, viewport: Viewport, box: Box, picture: Picture | None) -> None:
    if picture is None:
        painter.fillRect(viewport.rect(box), QColor(theme.colours().line))
        return
    painter.save()
    painter.setTransform(viewport.transform, True)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.drawImage(QRectF(box.x0, box.y0, box.width, box.height), picture.image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    hairline = ink.pen(ink.RIM if VIEWS[picture.view].centred else ink.WHITE, 0)
    colour = hairline.color()
    colour.setAlphaF(0.26 if painter.device().devicePixelRatio() < 1.5 else 0.42)
    hairline.setColor(colour)
    painter.strokePath(picture.contours, hairline)
    painter.restore()


def paint_areas(painter: QPainter, viewport: Viewport, design: Design) -> None:
    """The region and the keep-outs."""
    if design.target.region:
        corners = design.target.region.corners
        ink.line(painter, viewport.polygon(np.append(corners, corners[0])), ink.REGION, dashed=True)
    for keep_out in design.limits.keep_out:
        polygon = viewport.polygon(as_points(keep_out))
        painter.setPen(ink.NO_PEN)
        painter.setBrush(ink.faded("#20252d", 0.88))
        painter.drawPolygon(polygon)
        painter.setPen(ink.pen(ink.WHITE, 1.2, 0.9))
        painter.setBrush(QBrush(ink.faded(ink.WHITE, 0.5), Qt.BrushStyle.BDiagPattern))
        painter.drawPolygon(polygon)


def paint_heaters(painter: QPainter, viewport: Viewport, design: Design) -> None:
    painter.setPen(ink.pen(ink.WHITE, 1, 0.55, dashed=True))
    for item in _heaters(design):
        painter.drawPolyline(viewport.polygon(item.outline(design)))


def paint_powers(painter: QPainter, viewport: Viewport, design: Design) -> None:
    for item in _heaters(design):
        centre = viewport.pixel(item.outline(design)[1:].mean())
        ink.tag(painter, centre, f"{item.value(design).power:.4g} W", viewport.rect(design.plate.box))


def _heaters(design: Design) -> list[HeatItem]:
    return [item for item in items_of(design) if isinstance(item, HeatItem)]


def paint_start(painter: QPainter, viewport: Viewport, start: Design) -> None:
    for channel in start.channels:
        painter.setPen(ink.pen(ink.COOLANT, 1, 0.75, dashed=True))
        painter.drawPolyline(viewport.polygon(channel.curve.outline))


def width_of(channel: Channel, viewport: Viewport, thinnest: float = 4.0) -> float:
    """In pixels: the true width, unless that would be too thin to see."""
    return max(channel.width * viewport.scale, thinnest)


def paint_channel(painter: QPainter, viewport: Viewport, channel: Channel, small: bool = False) -> None:
    """Filled between its walls, which is several times as quick as a wide pen. A small one has no flow arrows."""
    width = width_of(channel, viewport, 3.2 if small else 4.6)
    walls = viewport.walls(channel.curve.outline, width - 1)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the rim hides the steps
    painter.fillPath(walls, QColor(ink.COOLANT))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(walls, ink.pen(ink.RIM, 0))
    if not small:
        _paint_flow(painter, viewport, channel, width)


def _paint_flow(painter: QPainter, viewport: Viewport, channel: Channel, width: float) -> None:
    curve = channel.curve
    count = int(np.clip(curve.length * viewport.scale / _FLOW_ARROWS_APART, 2, 60))
    grid, lengths, _ = curve.table
    t = np.interp((np.arange(count) + 0.5) * curve.length / count, lengths, grid)
    inside = width > 6
    painter.setPen(ink.NO_PEN if inside else ink.pen(ink.RIM))
    painter.setBrush(ink.faded(ink.RIM, 0.7) if inside else QColor(ink.COOLANT))
    for place, heading in zip(curve(t), curve(t, 1), strict=True):
        ink.arrowhead(painter, viewport.pixel(place), heading, min(max(0.33 * width, 3.4), 7) if inside else 5.5)


def paint_ports(painter: QPainter, viewport: Viewport, design: Design) -> None:
    """Arrows outside the plate, which carry the channel's number if there are several."""
    box, colour = design.plate.box, QColor(theme.colours().accent)
    for number, channel in enumerate(design.channels, 1):
        for end, sign in () if channel.closed else ((0, 1), (-1, -1)):
            port = complex(*channel.points[end])
            inward = INWARD[box.nearest_edge(port)]
            painter.setPen(ink.NO_PEN)
            painter.setBrush(colour)
            ink.arrowhead(painter, viewport.pixel(port - inward * 13 / viewport.scale), sign * inward, 6)
        if len(design.channels) > 1:
            place = channel.curve(min(28 / viewport.scale, channel.curve.length / 4))
            ink.tag(painter, viewport.pixel(complex(place)), str(number), viewport.rect(box))
