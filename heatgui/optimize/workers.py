"""A pool of processes that run the optimizer, and that can be told to stop."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor
from multiprocessing.connection import wait
from multiprocessing.sharedctypes import Synchronized
from multiprocessing.synchronize import Event
from types import ModuleType
from typing import NamedTuple, Self

from heatgui.design import Design
from heatgui.optimize.run import iterates
from heatgui.solver import use_one_thread

# In a worker
_stop: Event
_steps: "Synchronized[int]"


class Outcome(NamedTuple):
    design: Design
    objective: float
    iterations: int
    evaluations: int


class Workers:
    """Leaving the `with` block stops the runs and waits for the processes."""

    def __init__(self, most: int) -> None:
        # Forking a process that has threads, as the window has, is unsafe.
        context = multiprocessing.get_context("spawn")
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._stop, self._steps = context.Event(), context.Value("q")
        self._pool = ProcessPoolExecutor(min(most, cores, 60), context, _set_up, (self._stop, self._steps))

    @property
    def iterations(self) -> int:
        """Of all runs so far, ended or not. It is read without the lock, which a killed process might hold."""
        return int(self._steps.get_obj().value)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._pool.shutdown(cancel_futures=True)

    def stop(self) -> None:
        """Runs end soon, with their best design so far."""
        self._stop.set()

    def submit(self, design: Design, may_replace: bool) -> Future[Outcome]:
        # A new process would run the caller's script again, which needs a guard that few scripts have.
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            return self._pool.submit(_run, design, may_replace)
        finally:
            sys.modules["__main__"] = main


def _set_up(stop: Event, steps: "Synchronized[int]") -> None:
    global _stop, _steps
    _stop, _steps = stop, steps
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    use_one_thread()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)


def _run(design: Design, may_replace: bool) -> Outcome:
    for last in iterates(design, _stop.is_set, may_replace):
        with _steps.get_lock():
            _steps.value += last.index > 0
    return Outcome(last.design, last.objective, last.index, last.evaluations)
