"""The panel to the right of the canvas, put together."""

from itertools import cycle

from PySide6.QtCore import QTimer

from heatgui.gui.panels.section import Fold, SidePanel
from heatgui.gui.results.charts import ProfileChart, RunChart
from heatgui.gui.results.tables import FigureTable, LimitTable
from heatgui.gui.session import Session
from heatgui.gui.widgets import column

_ROOMY = 100  # the stretch of a part with a plot
_PLOT_EVERY = 100  # ms. A plot takes longer to paint than the canvas, so during a preview they take turns.


class ResultsPanel(SidePanel):
    def __init__(self, session: Session) -> None:
        figures, limits, run, profile = FigureTable(), LimitTable(), RunChart(session), ProfileChart(session)
        parts = {"Results": figures, "Against the limits": limits, "Run": run, "Along the channel": profile}
        folds = [
            Fold(title, part, session.preferences, title, unfolded=True) for title, part in parts.items()
        ]
        layout = column(*folds, spacing=0)
        layout.addStretch(1)
        layout.setStretchFactor(folds[3], _ROOMY)
        super().__init__(layout, letters=35)
        self.figures, self.limits, self.run, self.profile = figures, limits, run, profile
        self._session, self._column, self._run_fold = session, layout, folds[2]
        self._timer = QTimer(self, singleShot=True, interval=_PLOT_EVERY)
        self._turns = cycle((self._plot_run, profile.refresh))
        self._timer.timeout.connect(self._plot_one)
        for signal in (session.live.solved, session.preferences.changed):
            signal.connect(self._refresh)
        for signal in (session.document.committed, session.document.selected):
            signal.connect(self._plot)
        self._refresh()

    def _refresh(self) -> None:
        frame, units = self._session.live.frame, self._session.units
        self.figures.display(frame, units)
        self.limits.display(frame, units)
        if not (frame and frame.request.draft):
            self._plot()
        elif not self._timer.isActive():
            self._timer.start()

    def _plot(self) -> None:
        self._plot_run()
        self.profile.refresh()

    def _plot_one(self) -> None:
        next(self._turns)()
        if self._session.document.is_previewing:
            self._timer.start()

    def _plot_run(self) -> None:
        shown = self._session.document.shown
        self._run_fold.setVisible(bool(shown.history or shown.outcome))
        self._column.setStretchFactor(self._run_fold, _ROOMY * bool(shown.history))
        self.run.refresh()
