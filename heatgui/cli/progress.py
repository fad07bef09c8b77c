"""Runs the optimizer or the search in a terminal: progress on standard error, and Ctrl-C to stop."""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Event, current_thread, main_thread
from time import monotonic
from typing import NamedTuple

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.optimize import Iterate, Stop, optimize, search
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import binding_limits
from heatgui.solver import solve

_SECONDS_PER_LINE = 0.5


class Run(NamedTuple):
    design: Design
    J_start: float
    iterations: int
    evaluations: int
    stop: Stop | None
    binding: Sequence[str]
    notes: Sequence[str]
    history: Sequence[Iterate]


def run_with_progress(design: Design) -> Run:
    with _stopped_by_ctrl_c() as cancelled:
        return (_searched if design.optimizer.starts > 1 else _optimized)(design, cancelled)


def _optimized(design: Design, cancelled: Cancelled) -> Run:
    history, lines = [], _Lines()
    for last in optimize(design, cancelled):
        history.append(last)
        lines.say(f"iteration {last.index}: objective {last.objective:.6g}, length {last.length:.4g} m")
    first = history[0]
    return Run(last.design, first.J, last.index, last.evaluations, last.stop, last.binding, first.notes, history)


def _searched(design: Design, cancelled: Cancelled) -> Run:
    lines = _Lines()
    for progress in search(design, cancelled):
        leader = f", best {progress.best[0].objective:.6g}" if progress.best else ""
        lines.say(f"searching: {progress.fraction:.0%}{leader}")
    if not progress.best:
        raise InfeasibleError("The search was stopped before any start was within the limits.")
    name, best, *_ = progress.best[0]
    counts, notes = (progress.iterations, progress.evaluations), [f"The best start: {name}."]
    return Run(best, solve(design).J, *counts, progress.stop, binding_limits(best), notes, ())


class _Lines:
    def __init__(self) -> None:
        self._due = 0.0

    def say(self, text: str) -> None:
        if monotonic() >= self._due:
            print(text, file=sys.stderr, flush=True)
            self._due = monotonic() + _SECONDS_PER_LINE


@contextmanager
def _stopped_by_ctrl_c() -> Iterator[Cancelled]:
    pressed = Event()
    if current_thread() is not main_thread():
        yield pressed.is_set
        return
    before = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)
