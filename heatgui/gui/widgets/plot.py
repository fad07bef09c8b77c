"""A quiet pyqtgraph plot in the theme's colours, without the stock menu or mouse handling."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame

from heatgui.geometry.arrays import Reals
from heatgui.gui.model.units import figure, multiples, round_step
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import scaled_font


class Axis(pg.AxisItem):
    """A few round ticks. On a `logarithmic` one, the data are the logarithms to base 10."""

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=3)
        self.logarithmic = self.whole = False
        self.enableAutoSIPrefix(False)
        self.setStyle(tickTextOffset=3, hideOverlappingLabels=False, textFillLimits=[(0, 1.0)])

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        room = max(size / (46 if self.orientation == "bottom" else 16 if size < 100 else 30), 2)
        if not high > low:
            return []
        if not self.logarithmic:
            return [(1.0, _round_values(low, high, room, least=self.whole).tolist())]
        if high - low < 0.8:
            values = np.log10(_round_values(10**low, 10**high, room))
        elif 3 * (high - low) <= min(room + 1, 8):
            values = np.log10(np.outer(10.0 ** np.arange(math.floor(low), high), [1, 2, 5]).ravel())
        elif 2 * (high - low) <= min(room + 1, 8):
            values = np.log10(np.outer(10.0 ** np.arange(math.floor(low), high), [1, 3]).ravel())
        else:
            values = multiples(math.ceil((high - low) / room), low, high)
        return [(1.0, [value for value in values.tolist() if low <= value <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logarithmic and min(values, default=0) < -3.5 and not any(value % 1 for value in values):
            return [f"1e{figure(value)}" if value else "1" for value in values]
        return [figure(10**value) if self.logarithmic else figure(value, 6) for value in values]


class Plot(pg.PlotWidget):
    """Curves name their colours from the theme, and keep up with it."""

    def __init__(self, name: str, x_label: str = "", y_label: str = "") -> None:
        axes = {side: Axis(side) for side in ("left", "bottom", "right")}
        super().__init__(axisItems=axes, enableMenu=False)
        self.axes, self.view = axes, self.getViewBox()
        self._inked: list[tuple[Any, str, dict[str, Any]]] = []
        self.axis_colours = dict.fromkeys(axes, "muted")
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumHeight(80)
        self.setAntialiasing(True)
        self.setAcceptDrops(False)
        self.hideButtons()
        self.hideAxis("right")
        self.view.setMouseEnabled(False, False)
        self.getPlotItem().layout.setContentsMargins(0, 7, 8, 0)
        for side, text in (("bottom", x_label), ("left", y_label)):
            axes[side].setLabel(text or None)
        for axis in axes.values():
            axis.setTickFont(scaled_font(self, 0.85))
        self.recolour()

    def curve(self, colour: str, view: pg.ViewBox | None = None, width: float = 1.6) -> pg.PlotCurveItem:
        """`colour` is the name of one of the theme's, or any other colour."""
        curve = pg.PlotCurveItem(antialias=True, connect="finite")
        (view or self.view).addItem(curve)
        self.ink(curve, colour, width=width * self.devicePixelRatio())
        return curve

    def ink(self, item: Any, colour: str, **pen: Any) -> None:
        self._inked.append((item, colour, pen))
        item.setPen(pg.mkPen(_colour(colour), **pen))

    def recolour(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.panel)
        for side, axis in self.axes.items():
            axis.setPen(colours.faint)
            axis.setTextPen(_colour(self.axis_colours[side]))
        for item, colour, pen in self._inked:
            item.setPen(pg.mkPen(_colour(colour), **pen))

    def changeEvent(self, event: QEvent) -> None:
        is_built = "axis_colours" in vars(self)
        if is_built and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.recolour()
        super().changeEvent(event)

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()

    def sizeHint(self) -> QSize:
        return QSize(200, self.minimumHeight())


def _round_values(low: float, high: float, room: float, least: float = 0) -> Reals:
    """About as many as there is room for, and two or more, as one alone gives no scale."""
    usual, finer = (multiples(round_step(max((high - low) / count, least)), low, high) for count in (room, 5))
    return usual if len(usual) > 1 else finer


def _colour(name: str) -> QColor:
    return QColor(getattr(theme.colours(), name, name))
