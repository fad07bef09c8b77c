"""Labels on dark pills. Each text is drawn once and then stamped, since a plate may have hundreds."""

from functools import lru_cache

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPixmap

from heatgui.gui.canvas.painting import pens

DARK = "#10141a"
ALARMING = "#b3202a"
FLOWING = "#0b5394"
_ON_THE_BORDER = QMarginsF(2, 2, 2, 2)  # pixels: a place that is farther out of view gets no label


class Tags:
    """The labels of one painting. They stay `within` a rectangle, and know of each other."""

    def __init__(self, painter: QPainter, within: QRectF) -> None:
        self._painter = painter
        self._within = within
        self._ratio = painter.device().devicePixelRatio()
        self._taken: list[QRectF] = []
        self.usual_size = painter.fontInfo().pixelSize()

    def stamp(self, text: str, size: int = 0, colour: str = DARK) -> QPixmap:
        """The label as a pixmap. `size` is that of its letters, in pixels."""
        return _stamp(text, size or self.usual_size, colour, self._ratio)

    def put(self, at: QPointF, text: str, gap: float = 0.0, colour: str = DARK) -> None:
        """Centres a label on `at`, or puts it `gap` above that, or below if there is no room."""
        if not self._within.marginsAdded(_ON_THE_BORDER).contains(at):
            return
        stamp = self.stamp(text, colour=colour)
        box = _centred(stamp, at)
        rise = gap and gap + box.height() / 2
        box.translate(0, -rise if box.top() - rise > self._within.top() else rise)
        box.moveLeft(max(min(box.left(), self._within.right() - box.width() - 3), self._within.left() + 3))
        self._draw(stamp, box)

    def put_if_free(self, at: QPointF, stamp: QPixmap) -> bool:
        box = _centred(stamp, at)
        if is_free := not any(map(box.intersects, self._taken)):
            self._draw(stamp, box)
        return is_free

    def _draw(self, stamp: QPixmap, box: QRectF) -> None:
        self._taken.append(box)
        self._painter.drawPixmap(box.topLeft().toPoint(), stamp)


def _centred(stamp: QPixmap, at: QPointF) -> QRectF:
    box = QRectF(QPointF(), stamp.deviceIndependentSize())
    box.moveCenter(at)
    return box


@lru_cache(maxsize=2048)
def _stamp(text: str, size: int, colour: str, ratio: float) -> QPixmap:
    font = QFont()
    font.setPixelSize(size)
    metrics = QFontMetrics(font)
    lines = text.splitlines()
    padding = max(2 * size - 12, 1)  # small labels are for small cells, and have none to spare
    extent = QSizeF(max(map(metrics.horizontalAdvance, lines)) + padding, len(lines) * metrics.height() + padding // 4)
    stamp = QPixmap((extent * ratio).toSize())
    stamp.setDevicePixelRatio(ratio)
    stamp.fill(Qt.GlobalColor.transparent)
    box = QRectF(QPointF(), extent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pens.NO_PEN)
        painter.setBrush(pens.faded(colour, 0.72 if colour == DARK else 0.95))
        painter.drawRoundedRect(box, 0.4 * size, 0.4 * size)
        painter.setFont(font)
        painter.setPen(QColor(pens.WHITE))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    return stamp
