"""Runs the optimizer or the search on the document's design. A whole run is one step of undo."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from heatgui.errors import HeatguiError, InputError
from heatgui.gui.model.document import Document, Preview
from heatgui.gui.model.live import LiveSolver
from heatgui.gui.model.state import State
from heatgui.gui.model.task import Task
from heatgui.optimize import Iterate, SearchProgress, optimize, search

USUAL_STARTS = 12
_SHOW_EVERY = 70  # ms at least
_SHARE = 0.25  # of the time that pictures may take from the optimizer
_STOPPED = "Stopped. The best design so far is kept."


class Runner(QObject):
    """The worker reports every iterate; the slot only records it, and a timer shows the newest."""

    changed = Signal()  # it began, went on, paused or ended
    began = Signal()
    searched = Signal(tuple)  # the best candidates, to pick from
    failed = Signal(HeatguiError)

    def __init__(self, document: Document, live: LiveSolver) -> None:
        super().__init__(document)
        self._document, self._live = document, live
        self.is_running = self.is_searching = False
        self.progress: SearchProgress | None = None
        self._iterates: list[Iterate] = []
        self._began = 0.0
        self._task = Task(self)
        self._task.produced.connect(self._record)
        self._task.failed.connect(self._fail)
        self._task.ended.connect(self._finish)
        self._timer = QTimer(self, interval=_SHOW_EVERY)
        self._timer.timeout.connect(self._show)
        self._preview = Preview(document, self._interrupt)
        document.scrubbed.connect(self._pause_to_look)

    @property
    def is_paused(self) -> bool:
        return self._task.is_paused

    @property
    def name(self) -> str:
        """Of the step of undo that the run will be; empty without a run."""
        return "" if not self.is_running else "Search" if self.is_searching else "Optimize"

    def optimize(self) -> None:
        """As on the command line, a design that asks for several starts gets a search."""
        self._start(self._document.design.optimizer.starts)

    def search(self) -> None:
        starts = self._document.design.optimizer.starts
        self._start(starts if starts > 1 else USUAL_STARTS)

    def set_paused(self, paused: bool) -> None:
        self._task.set_paused(paused)
        self._show()

    def stop(self) -> None:
        self._task.cancel()
        self._finish()

    def _pause_to_look(self) -> None:
        self._task.set_paused(True)
        self.changed.emit()

    def _interrupt(self) -> None:
        """Something else wants the design, so the user is not asked to pick."""
        self._task.cancel()
        self._finish(offer=False)

    def _start(self, starts: int) -> None:
        design = self._preview.hold().design
        if not design.channels:
            self._preview.drop()
            self.failed.emit(InputError("there is no channel to optimize; draw one, or take a template"))
            return
        self.is_running, self.is_searching = True, starts > 1
        self._iterates, self.progress, self._began = [], None, time.perf_counter()
        if self.is_searching:
            asked = design.replace(optimizer=design.optimizer.replace(starts=starts))
            self._task.start(lambda cancelled: search(asked, cancelled))
        else:
            self._task.start(lambda cancelled: optimize(design, cancelled))
        self._timer.start()
        self.began.emit()
        self.changed.emit()

    def _record(self, news: Iterate | SearchProgress) -> None:
        if isinstance(news, SearchProgress):
            self.progress = news
        else:
            self._iterates.append(news)

    def _fail(self, error: HeatguiError) -> None:
        self._finish(offer=False)
        self.failed.emit(error)

    def _reached(self) -> State | None:
        before = self._document.state
        if self.progress and self.progress.best:
            design = before.design.replace_unchecked(channels=self.progress.best[0].design.channels)
            return State(design, before.design, pins=before.pins)
        if self._iterates:
            history = tuple(self._iterates)
            return State(history[-1].design, before.design, history, len(history) - 1, pins=before.pins)
        return None

    def _show(self) -> None:
        is_scrubbed = self.is_paused and self._document.shown.is_rewound
        reached = self._reached() if self.is_running and self._live.is_current and not is_scrubbed else None
        if reached and reached.design != self._document.design:
            self._preview.show_state(reached)
        self._timer.setInterval(max(_SHOW_EVERY, round(1000 * self._live.draft_cost / _SHARE)))
        self.changed.emit()

    def _finish(self, offer: bool = True) -> None:
        if not self.is_running:
            return
        self._timer.stop()
        name, self.is_running = self.name, False
        if reached := self._reached():
            self._preview.keep(name, reached._replace(outcome=self._outcome()))
        self._preview.drop()
        self.changed.emit()
        if offer and self.progress and self.progress.best:
            self.searched.emit(self.progress.best)

    def _outcome(self) -> str:
        last = self.progress or self._iterates[-1]
        if not last.stop:
            return _STOPPED
        took = f"{time.perf_counter() - self._began:.1f} s"
        if isinstance(last, SearchProgress):
            return f"{last.stop} It took {took}."
        binding = f" Limits that bind: {', '.join(last.binding).lower()}." if last.binding else ""
        return f"{last.stop}{binding} {last.index} iterations in {took}."
