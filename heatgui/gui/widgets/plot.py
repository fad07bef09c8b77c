"""A quiet pyqtgraph plot in the theme's colours, without the stock menu or mouse handling."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame

from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import scaled_font

_SIDES = ("left", "bottom", "right")
_MOST_DECADE_LABELS = 6


class Plot(pg.PlotWidget):
    """Curves name their colours from the theme, and keep up with it. A logarithmic axis takes log₁₀ of the data."""

    def __init__(self, name: str, x_label: str = "", y_label: str = "") -> None:
        super().__init__(enableMenu=False)
        self.axes: dict[str, pg.AxisItem] = {side: self.getAxis(side) for side in _SIDES}
        self.view: pg.ViewBox = self.getViewBox()
        self._pens: list[tuple[Any, str, dict[str, Any]]] = []
        self.axis_colours = dict.fromkeys(_SIDES, "muted")
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumHeight(60)
        self.setAntialiasing(True)
        self.setAcceptDrops(False)
        self.hideButtons()
        self.view.setMouseEnabled(False, False)
        self.getPlotItem().layout.setContentsMargins(0, 7, 8, 0)
        self.axes["bottom"].setLabel(x_label or None)
        self.axes["left"].setLabel(y_label or None)
        for axis in self.axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setTickFont(scaled_font(self, 0.85))
            axis.setStyle(tickLength=3, tickTextOffset=3, hideOverlappingLabels=False, maxTickLevel=1, maxTextLevel=1)
        self.recolour()

    def add_right_view(self) -> pg.ViewBox:
        """Adds a view with the same x and a scale of its own, on the right axis."""
        view = pg.ViewBox(enableMenu=False, enableMouse=False)
        self.scene().addItem(view)
        self.showAxis("right")
        self.axes["right"].linkToView(view)
        view.setXLink(self.view)
        self.view.sigResized.connect(lambda: view.setGeometry(self.view.sceneBoundingRect()))
        return view

    def curve(self, colour: str, view: pg.ViewBox | None = None, width: float = 1.6) -> pg.PlotCurveItem:
        """Adds a curve. `colour` is the name of one of the theme's, or any other colour."""
        curve = pg.PlotCurveItem(antialias=True, connect="finite")
        (view or self.view).addItem(curve)
        self.set_pen(curve, colour, width=width * self.devicePixelRatio())
        return curve

    def set_decades(self, side: str, decades: float | None) -> None:
        """Makes an axis logarithmic, for data that span so many decades, or with None linear."""
        axis = self.axes[side]
        axis.setLogMode(decades is not None)
        axis.setTickSpacing(levels=None if decades is None else [(math.ceil(decades / _MOST_DECADE_LABELS), 0)])
        axis.setStyle(maxTextLevel=1 if decades is None else 0)

    def set_pen(self, item: Any, colour: str, **style: Any) -> None:
        self._pens.append((item, colour, style))
        item.setPen(pg.mkPen(_colour(colour), **style))

    def recolour(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.panel)
        for side, axis in self.axes.items():
            axis.setPen(colours.faint)
            axis.setTextPen(_colour(self.axis_colours[side]))
        for item, colour, style in self._pens:
            item.setPen(pg.mkPen(_colour(colour), **style))

    def changeEvent(self, event: QEvent) -> None:
        is_built = "axis_colours" in vars(self)
        if is_built and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.recolour()
        super().changeEvent(event)

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()

    def sizeHint(self) -> QSize:
        return QSize(200, self.minimumHeight())


def _colour(name: str) -> QColor:
    return QColor(getattr(theme.colours(), name, name))
