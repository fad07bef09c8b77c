"""Colours and strokes for what lies on the plate. They are the same in both themes, as the field is."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

COOLANT = "#8fe3ff"
RIM = "#0a2438"
WHITE = "#ffffff"
CHOSEN = "#1e90ff"
BROKEN = "#ff2d2d"
REGION = "#7dffb0"
NO_PEN = Qt.PenStyle.NoPen
NO_BRUSH = Qt.BrushStyle.NoBrush


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def pen(colour: str, width: float = 1.0, opacity: float = 1.0, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(faded(colour, opacity), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def line(
    painter: QPainter, shape: QPolygonF | QPainterPath, colour: str, width: float = 1.5, dashed: bool = False
) -> None:
    """Draws a line on a dark bed, so that it shows on every colour."""
    for each in (pen(RIM, width + 1.6, 0.55), pen(colour, width, dashed=dashed)):
        if isinstance(shape, QPainterPath):
            painter.strokePath(shape, each)
        else:
            painter.setPen(each)
            painter.drawPolyline(shape)


def handle(painter: QPainter, at: QPointF, radius: float = 4.5, fill: str = WHITE, square: bool = False) -> None:
    painter.setPen(pen(RIM if fill in (WHITE, REGION) else WHITE, 1.4))
    painter.setBrush(QColor(fill))
    box = QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius)
    if square:
        painter.drawRect(box.adjusted(0.5, 0.5, -0.5, -0.5))
    else:
        painter.drawEllipse(box)


def arrowhead(painter: QPainter, at: QPointF, heading: complex, size: float) -> None:
    """Draws an arrowhead centred on `at`, in the current brush. `heading` is a direction on the plate."""
    along = size * heading.conjugate() / (abs(heading) or 1)
    corners = (along * corner for corner in (1, -0.8 + 0.85j, -0.35, -0.8 - 0.85j))
    painter.drawPolygon(QPolygonF([at + QPointF(corner.real, corner.imag) for corner in corners]))
