"""The paper's κ(ε) test of the gradient, as a plot."""

from itertools import cycle

import numpy as np
from PySide6.QtWidgets import QWidget

from heatgui.design import Design
from heatgui.errors import HeatguiError
from heatgui.gui.dialogs.base import MARGINS, Dialog
from heatgui.gui.model.units import Units, figure
from heatgui.gui.widgets import theme
from heatgui.gui.widgets.basic import column, label, row
from heatgui.gui.widgets.plot import Plot
from heatgui.optimize import GradientCheck, check_gradient

_MEANING = (
    "κ(ε) is the change of the objective by finite differences of step ε, over the change that the adjoint "
    "gradient predicts. A right gradient shows a deep valley, with truncation on its right and rounding on its left."
)
_DECADES = 12  # roughly, of the steps and of the errors
_COLOURS = ("#2f8fe8", "#e8842f", "#2faa66", "#d9508f", "#9a6fe0", "#8a9099")


class GradientDialog(Dialog):
    def __init__(self, parent: QWidget, design: Design, units: Units) -> None:
        super().__init__(parent, "Test of the gradient")
        self._units = units
        self.plot = Plot("κ test", "Step ε", "|κ(ε) − 1|")
        for side in ("left", "bottom"):
            self.plot.set_decades(side, _DECADES)
        self._legend = self.plot.addLegend(offset=(-10, -10), labelTextColor=theme.colours().text)
        self.verdict = label("Working…", "heading", wrap=True)
        self.add_button("Close", closes=True)
        foot = row(label(_MEANING, "muted", wrap=True), self.buttons, spacing=16)
        foot.setStretch(0, 1)
        layout = column(self.verdict, self.plot, foot, spacing=10, margins=MARGINS)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.fit_to_screen(700, 480)
        self.task.produced.connect(self._draw)
        self.task.failed.connect(self._fail)
        self.task.start(lambda cancelled: [check_gradient(design)])

    def _draw(self, check: GradientCheck) -> None:
        for name, errors, colour in zip(check.labels, check.curves, cycle(_COLOURS), strict=False):
            curve = self.plot.curve(colour, width=2)
            curve.setData(np.log10(check.steps), np.log10(np.maximum(errors, 1e-16)))
            self._legend.addItem(curve, name)
        self.verdict.setText(f"At its best ε, each perturbation agrees to {figure(max(check.errors), 2)} or better.")

    def _fail(self, error: HeatguiError) -> None:
        self.verdict.setText(self._units.explain(error))
        theme.mark(self.verdict, "role", "error")
