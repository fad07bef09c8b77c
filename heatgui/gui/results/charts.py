"""The plots of a run, and of the temperatures along the channel."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from heatgui.gui.model.session import Session
from heatgui.gui.model.units import Units
from heatgui.gui.panels.heat import OBJECTIVES
from heatgui.gui.widgets.basic import STRETCH, column, label, row, say
from heatgui.gui.widgets.plot import Plot
from heatgui.solver import ChannelResult

_TALLEST = 300


class RunChart(QWidget):
    """The objective on the left axis and the length on the right one, against the iteration."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.outcome, self.notes = label(wrap=True), label(role="warning", wrap=True)
        self._left, self._right = label(role="accent"), label(role="good")
        self.plot = plot = Plot("Objective and length by iteration")
        plot.setMaximumHeight(_TALLEST)
        plot.showAxis("right")
        plot.axes["bottom"].whole = True
        plot.axis_colours |= {"left": "accent", "right": "good"}
        plot.getPlotItem().layout.setContentsMargins(0, 7, 0, 0)
        self._twin = pg.ViewBox(enableMenu=False, enableMouse=False)
        plot.scene().addItem(self._twin)
        plot.axes["right"].linkToView(self._twin)
        plot.view.sigResized.connect(self._align)
        self.objective, self.length = plot.curve("accent"), plot.curve("good", self._twin)
        self._cursor = pg.InfiniteLine()
        plot.ink(self._cursor, "muted", style=Qt.PenStyle.DashLine)
        plot.addItem(self._cursor, ignoreBounds=True)
        plot.recolour()
        self._legend = QWidget()
        self._legend.setLayout(row(self._left, STRETCH, self._right))
        self.setLayout(column(self.outcome, self.notes, self._legend, plot, spacing=3))

    def _align(self) -> None:
        self._twin.setGeometry(self.plot.view.sceneBoundingRect())

    def refresh(self) -> None:
        shown, units = self._session.document.shown, self._session.units
        history = shown.history
        say(self.outcome, shown.outcome)
        say(self.notes, " ".join(dict.fromkeys(note for iterate in history for note in iterate.notes)))
        for part in (self.plot, self._legend):
            part.setVisible(bool(history))
        if not history:
            return
        design, values = shown.design, np.array([iterate.objective for iterate in history])
        self.plot.axes["left"].logarithmic = logarithmic = design.objective == "target" and values.min() > 0
        self._left.setText(OBJECTIVES[design.objective] + (" + penalty" if design.optimizer.alpha else ""))
        self._right.setText(f"Length, {units.length}")
        self.objective.setData(np.log10(values) if logarithmic else values)
        self.length.setData(np.array([iterate.length for iterate in history]) / units.scale)
        for view in (self.plot.view, self._twin):
            view.setXRange(0, max(len(history) - 1, 1), padding=0.01)
        self._cursor.setValue(shown.position)
        self._cursor.setVisible(shown.is_rewound)


class ProfileChart(QWidget):
    """The current channel, from its inlet."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.plot = Plot("Plate and coolant temperature along the channel")
        self.plot.setMaximumHeight(_TALLEST)
        self.plate, self.coolant = self.plot.curve("warning"), self.plot.curve("accent")
        self._axes, self.summary = label(role="muted"), label(wrap=True)
        legend = row(label("Plate", "warning"), label("Coolant", "accent"), STRETCH, self._axes, spacing=10)
        self.setLayout(column(self.summary, legend, self.plot, spacing=3))

    def refresh(self) -> None:
        frame = self._session.live.frame
        index = self._session.document.channel_index
        units = self._session.units
        self._axes.setText(f"°C against {units.length}")
        several = frame.channels if frame and index < len(frame.channels) > 1 else ()
        say(self.summary, _summary(index, several[index], units) if several else "")
        if frame and index < len(frame.profiles):
            s, profile = frame.profiles[index]
            self.plate.setData(s / units.scale, profile.temperature)
            self.coolant.setData(s / units.scale, profile.coolant)
            self.plot.view.setXRange(0, s[-1] / units.scale, padding=0.01)
        else:
            self.plate.clear()
            self.coolant.clear()


def _summary(index: int, result: ChannelResult, units: Units) -> str:
    drop = "" if result.pressure_drop is None else f", Δp {units.text(result.pressure_drop, 'Pa')}"
    heat, outlet = units.text(result.heat, "W"), units.text(result.outlet, "°C")
    return f"Channel {index + 1}: {units.text(result.length, 'm')}, takes up {heat}, leaves at {outlet}{drop}."
