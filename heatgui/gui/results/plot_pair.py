"""Two plots, one over the other, that share their x."""

from PySide6.QtWidgets import QWidget

from heatgui.gui.model.units import round_step
from heatgui.gui.widgets.basic import STRETCH, column, label, row
from heatgui.gui.widgets.plot import Plot

_AXIS_LETTERS = "00000"  # the upright axes are this wide, so that both plots begin and end together
_MOST_TICKS = 5


class PlotPair(QWidget):
    """Each plot has a caption over its left and its right end."""

    def __init__(self, upper_name: str, lower_name: str) -> None:
        super().__init__()
        self.upper_plot = Plot(upper_name)
        self.lower_plot = Plot(lower_name)
        self.upper_left = label(role="accent")
        self.upper_right = label(role="warning")
        self.lower_left = label(role="good")
        self.lower_right = label(role="muted")
        self.upper_plot.axes["bottom"].setStyle(showValues=False)
        for plot in (self.upper_plot, self.lower_plot):
            for side in ("left", "right"):
                plot.axes[side].setWidth(self.fontMetrics().horizontalAdvance(_AXIS_LETTERS))
        self.parts = column(
            row(self.upper_left, STRETCH, self.upper_right),
            self.upper_plot,
            row(self.lower_left, STRETCH, self.lower_right),
            self.lower_plot,
            spacing=0,
        )
        self.parts.setStretchFactor(self.upper_plot, 1)
        self.parts.setStretchFactor(self.lower_plot, 1)
        self.setLayout(self.parts)

    def set_x_end(self, end: float) -> None:
        for plot in (self.upper_plot, self.lower_plot):
            plot.view.setXRange(0, end, padding=0.01)
            plot.axes["bottom"].setTickSpacing(levels=[(round_step(end / _MOST_TICKS), 0)])
