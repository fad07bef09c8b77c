"""The trade-off between a limit and the objective. A click on the curve opens that design."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QListWidget, QProgressBar, QSpinBox, QWidget

from heatgui.design import Design
from heatgui.editing.layouts import rounded
from heatgui.errors import HeatguiError
from heatgui.gui.dialogs.base import MARGINS, Dialog
from heatgui.gui.model.session import Session
from heatgui.gui.model.units import figure
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import STRETCH, Choice, column, configured, label, row
from heatgui.gui.widgets.number_field import NumberField
from heatgui.gui.widgets.plot import Plot
from heatgui.optimize import SweepPoint, sweep

_LIMITS = {"max_length": ("Length", "m"), "max_pressure_drop": ("Pressure drop", "Pa")}
_OBJECTIVES = {"target": "Misfit J", "peak": "Peak, °C", "mean": "Mean, °C", "uniformity": "Deviation, K"}


class SweepDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Sweep a limit")
        self._session, self._document = session, session.document
        self.points: list[SweepPoint] = []
        self._unit = "m"  # of the points
        has_duct = any(channel.duct for channel in self._document.design.channels)
        self.limit = Choice({key: name for key, (name, unit) in _LIMITS.items() if has_duct or unit == "m"})
        self.limit.setMinimumContentsLength(11)
        self.low = NumberField()
        self.high = NumberField()
        self.steps = QSpinBox(minimum=2, maximum=40, value=6)
        self.plot = Plot("Objective against the limit")
        self.rows = configured(QListWidget(), accessibleName="Designs")
        self.rows.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 26))
        self._curve = self.plot.curve("accent", width=2)
        self.dots = pg.ScatterPlotItem(size=12, pen=None, hoverable=True, hoverSize=16, tip=None)
        self.plot.addItem(self.dots)
        self._progress = QProgressBar()
        self.message = label("Each point is optimized in full.", "muted", wrap=True)
        self.go = self.add_button("Run", default=True)
        self.add_button("Close", closes=True)
        settings = {"Limit": self.limit, "from": self.low, "to": self.high, "points": self.steps}
        for name, editor in settings.items():
            editor.setAccessibleName(name)
        head = row(*(part for name, editor in settings.items() for part in (label(name), editor)), STRETCH, spacing=8)
        foot = row(self.message, self.buttons)
        foot.setStretch(0, 1)
        self.setLayout(
            column(head, row(self.plot, self.rows, spacing=12), self._progress, foot, spacing=10, margins=MARGINS)
        )
        self.fit_to_screen(720, 440)
        self.limit.chosen.connect(self._suggest)
        self.go.clicked.connect(self._start_or_stop)
        self.dots.sigClicked.connect(self._pick)
        self.rows.currentRowChanged.connect(self._open)
        self.task.produced.connect(self._receive)
        self.task.failed.connect(self._fail)
        self.task.ended.connect(self._follow_task)
        self._document.opened.connect(self.reject)
        self._suggest()

    def _suggest(self) -> None:
        design, frame, key = self._document.design, self._session.live.frame, self.limit.value()
        pressure = frame.figures.values["pressure"] if frame and frame.figures else None
        now = design.length if key == "max_length" else pressure or 1e4
        limit = getattr(design.limits, key)
        ends = (limit / 2, 1.5 * limit) if limit else (now, 3 * now)
        for field, value in zip((self.low, self.high), ends, strict=True):
            field.set_unit(*self._session.units.shown(_LIMITS[key][1]))
            field.set_value(rounded(value))
        if not self.points:
            self._label_axes(design, key)

    def _label_axes(self, design: Design, key: str) -> None:
        name, self._unit = _LIMITS[key]
        shown, self._scale = self._session.units.shown(self._unit)
        self.plot.axes["bottom"].setLabel(f"{name} limit, {shown}")
        self.plot.axes["left"].setLabel(_OBJECTIVES[design.objective])
        low, high = (field.value() or 0.0 for field in (self.low, self.high))
        self.plot.view.setXRange(low / self._scale, high / self._scale, padding=0.06)

    def _start_or_stop(self) -> None:
        low, high = self.low.value() or 0.0, self.high.value() or 0.0
        if self.task.is_running:
            self.task.cancel()
        elif not 0 < low < high or self.low.property("invalid") or self.high.property("invalid"):
            self._say("The range must run from a positive number to a larger one.", "error")
        else:
            self._document.interrupt()
            design = self._document.design
            key = self.limit.value()
            values = np.linspace(low, high, self.steps.value())
            self.points = []
            self.rows.clear()
            self._label_axes(design, key)
            self._progress.setRange(0, len(values))
            self._draw()
            self._say("Click a point to open its design.")
            self.task.start(lambda cancelled: sweep(design, key, values.tolist(), cancelled))
        self._follow_task()

    def _follow_task(self) -> None:
        self.go.setText("Stop" if self.task.is_running else "Run")

    def _receive(self, point: SweepPoint) -> None:
        place = sum(other.value < point.value for other in self.points)
        self.points.insert(place, point)
        result = "no design" if point.objective is None else figure(point.objective)
        self.rows.blockSignals(True)
        self.rows.insertItem(place, f"{self._session.units.text(point.value, self._unit)}  →  {result}")
        self.rows.blockSignals(False)
        self._draw()

    def _draw(self) -> None:
        found = [(index, point) for index, point in enumerate(self.points) if point.objective is not None]
        x, y = [point.value / self._scale for _, point in found], [point.objective for _, point in found]
        colours = theme.colours()
        brushes = [pg.mkBrush(colours.warning if i == self.rows.currentRow() else colours.accent) for i, _ in found]
        self._curve.setData(np.array(x), np.array(y))
        self.dots.setData(x=x, y=y, data=[index for index, _ in found], brush=brushes or None)
        self._progress.setValue(len(self.points))

    def _pick(self, dots: object, picked: Any) -> None:
        self.rows.setCurrentRow(picked[0].data())

    def _open(self, index: int) -> None:
        if 0 <= index < len(self.points):
            design, note = self.points[index].design, self.points[index].note
            self._say(note, "muted" if design else "error")
            self._draw()
            if design:
                self._document.edit("Open a design of the sweep", lambda _: design, merge=True)

    def _fail(self, error: HeatguiError) -> None:
        self._say(self._session.explain(error), "error")

    def _say(self, text: str, role: str = "muted") -> None:
        self.message.setText(text)
        theme.mark(self.message, "role", role)
