"""Paints the plate: its isotherms, its edges, the grid, and the areas that lie on it."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from heatgui.design import Design, Plate
from heatgui.editing.area_items import PatchItem, SpotItem
from heatgui.editing.junctions import curves_of
from heatgui.gui.canvas.painting import pens
from heatgui.gui.canvas.painting.tags import Tags
from heatgui.gui.canvas.projection import Projection
from heatgui.gui.model.field import VIEWS, ShownField
from heatgui.gui.model.units import multiples, round_step
from heatgui.gui.widgets import theme

_DOTS_APART = 9  # pixels at least


def paint_isotherms(painter: QPainter, projection: Projection, field: ShownField) -> None:
    opacity = 0.26 if painter.device().devicePixelRatio() < 1.5 else 0.42  # a hairline is thinner on a fine screen
    painter.save()
    painter.setTransform(projection.transform, True)
    painter.strokePath(field.contours, pens.pen(pens.RIM if VIEWS[field.view].centred else pens.WHITE, 0, opacity))
    painter.restore()


def paint_edges(painter: QPainter, projection: Projection, plate: Plate, background: str) -> None:
    """Covers all that is not metal with the background, and draws the outline and the holes."""
    if plate.is_rectangle:
        return
    sheet = plate.sheet
    outline, holes = projection.path([sheet.outline]), projection.path(sheet.holes)
    painter.strokePath(outline, pens.pen(theme.colours().muted, 0))
    if plate.outline:
        outline.addRect(projection.rect(plate.box).adjusted(-2, -2, 2, 2))
        painter.fillPath(outline, QColor(background))
    painter.fillPath(holes, QColor(background))
    painter.strokePath(holes, pens.pen(theme.colours().muted, 0))


def paint_grid(painter: QPainter, projection: Projection, seen: QRectF, step: float) -> None:
    """Draws the grid as dots. Of one that is too fine to see, only some are shown."""
    step *= round_step(max(_DOTS_APART / (step * projection.scale), 1))
    low, high = projection.place(seen.bottomLeft()), projection.place(seen.topRight())
    dots = multiples(step, low.real, high.real) + 1j * multiples(step, low.imag, high.imag)[:, None]
    painter.setPen(pens.pen(pens.WHITE, 1, 0.75))
    painter.drawPoints(projection.polygon(dots.ravel()))


def paint_region_and_keep_outs(painter: QPainter, projection: Projection, design: Design) -> None:
    if design.target.region:
        pens.line(painter, projection.path([design.target.region.contour]), pens.REGION, dashed=True)
    for keep_out in design.limits.keep_out_areas:
        path = projection.path([keep_out.contour])
        painter.fillPath(path, pens.faded("#20252d", 0.88))
        painter.fillPath(path, QBrush(pens.faded(pens.WHITE, 0.5), Qt.BrushStyle.BDiagPattern))
        painter.strokePath(path, pens.pen(pens.WHITE, 1.2, 0.9))


def paint_heaters(painter: QPainter, projection: Projection, design: Design) -> None:
    borders = projection.path(item.area(design).contour for item in _heaters(design))
    painter.strokePath(borders, pens.pen(pens.WHITE, 1, 0.55, dashed=True))


def tag_powers(tags: Tags, projection: Projection, design: Design) -> None:
    for item in _heaters(design):
        tags.put(projection.pixel(item.box(design).centre), f"{item.value(design).power:.4g} W")


def paint_start(painter: QPainter, projection: Projection, start: Design) -> None:
    """Draws the centre lines of an earlier design, faintly."""
    painter.setPen(pens.pen(pens.COOLANT, 1, 0.75, dashed=True))
    for channel in start.channels:
        for curve in curves_of(channel):
            painter.drawPolyline(projection.polygon(curve.outline))


def _heaters(design: Design) -> list[PatchItem | SpotItem]:
    source = design.source
    return [*map(PatchItem, range(len(source.patches))), *map(SpotItem, range(len(source.spots)))]
