"""The panel to the right of the canvas, put together."""

from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QTimer

from heatgui.gui.model.session import Session
from heatgui.gui.results.charts import ProfileChart, RunChart
from heatgui.gui.results.tables import FigureTable, LimitTable
from heatgui.gui.widgets.basic import column
from heatgui.gui.widgets.folds import Fold, SidePanel

_ROOMY = 100  # the stretch of a part with a plot
_TURN, _PREVIEW_TURN = 35, 100  # ms from one plot to the next


class ResultsPanel(SidePanel):
    def __init__(self, session: Session) -> None:
        figures, limits, run, profile = FigureTable(), LimitTable(), RunChart(session), ProfileChart(session)
        parts = {"Results": figures, "Against the limits": limits, "Run": run, "Along the channel": profile}
        folds = [Fold(title, part, session.preferences, title, unfolded=True) for title, part in parts.items()]
        layout = column(*folds, spacing=0)
        layout.addStretch(1)
        layout.setStretchFactor(folds[3], _ROOMY)
        super().__init__(layout, letters=35)
        self.figures, self.limits, self.run, self.profile = figures, limits, run, profile
        self._session, self._column, self._run_fold = session, layout, folds[2]
        self._due: deque[Callable[[], None]] = deque()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._plot_one)
        for signal in (session.live.solved, session.preferences.changed):
            signal.connect(self._refresh)
        for signal in (session.document.committed, session.document.selected):
            signal.connect(self._plot_soon)
        self._run_fold.hide()
        self._refresh()

    @property
    def is_current(self) -> bool:
        return not self._due

    def _refresh(self) -> None:
        frame, units = self._session.live.frame, self._session.units
        self.figures.display(frame, units)
        self.limits.display(frame, units)
        self._plot_soon()

    def _plot_soon(self) -> None:
        """A plot takes as long to paint as the canvas, so they take turns, and the window answers in between."""
        self._due.extend([plot for plot in (self._plot_run, self.profile.refresh) if plot not in self._due])
        if not self._timer.isActive():
            self._wait()

    def _wait(self) -> None:
        self._timer.start(_PREVIEW_TURN if self._session.document.is_previewing else _TURN)

    def _plot_one(self) -> None:
        self._due.popleft()()
        if self._due:
            self._wait()

    def _plot_run(self) -> None:
        shown = self._session.document.shown
        self._run_fold.setVisible(bool(shown.history or shown.outcome))
        self._column.setStretchFactor(self._run_fold, _ROOMY * bool(shown.history))
        self.run.refresh()
