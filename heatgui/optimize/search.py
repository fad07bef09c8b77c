"""Optima are local: many starts get a few iterations each, and the better half goes on, round after round."""

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait
from typing import NamedTuple

from heatgui.design import Design
from heatgui.errors import HeatguiError
from heatgui.optimize.iterate import Cancelled, Stop, never
from heatgui.optimize.limits import check_limits
from heatgui.optimize.starts import Start, generated_starts
from heatgui.optimize.workers import Outcome, Workers
from heatgui.solver import solve

FINALISTS = 4
_HEATS = (20, 30)  # the iterations of the rounds before the last
_FINAL = 80  # about as many as the last takes, for the progress
_PATIENCE = 0.1  # seconds between reports


class Candidate(NamedTuple):
    name: str
    design: Design
    objective: float


class SearchProgress(NamedTuple):
    fraction: float  # of the work, roughly
    best: tuple[Candidate, ...]  # the best first
    stop: Stop | None = None  # on the last
    iterations: int = 0  # of all starts together
    evaluations: int = 0


def search(design: Design, cancelled: Cancelled = never) -> Iterator[SearchProgress]:
    """Optimizes `design.optimizer.starts` starts, the design itself among them, on all cores.

    It reports several times a second. The result depends on the seed, and not on the number of cores.
    """
    own = Candidate("Yours", design, solve(design).objective)
    yield SearchProgress(0.0, ())
    race = _Race(design, [Start(own.name, design), *generated_starts(design, design.optimizer.starts - 1)])
    with Workers(len(race.starts)) as workers:
        try:
            yield from race.run(workers, cancelled)
        except BrokenExecutor:
            raise HeatguiError("A process of the search ended early; free some memory, or use one start.") from None
    best = race.best() or (own,) * all(status.held for status in check_limits(design))
    if not best and not cancelled():
        raise race.failures[min(race.failures)]
    yield race.progress()._replace(fraction=1.0, best=best, stop=Stop.CANCELLED if cancelled() else Stop.SEARCHED)


class _Race:
    def __init__(self, design: Design, starts: list[Start]) -> None:
        self.starts, self._settings = starts, design.optimizer
        self.failures: dict[int, HeatguiError] = {}
        self._outcomes: dict[int, Outcome] = {}
        self._runners = [max(len(starts) >> lap, min(FINALISTS, len(starts))) for lap in range(len(_HEATS))]
        self._runners.append(min(FINALISTS, len(starts)))
        self._work = sum(count * cost for count, cost in zip(self._runners, (*_HEATS, _FINAL), strict=True))
        self._done = self._iterations = self._evaluations = 0
        self._fraction = 0.0

    def run(self, workers: Workers, cancelled: Cancelled) -> Iterator[SearchProgress]:
        most, running = self._settings.max_iterations, list(range(len(self.starts)))
        for runners, heat in zip(self._runners, (*_HEATS, None), strict=True):
            # The user's own start always goes on: a plain sketch begins far behind a layout of full length.
            running = sorted(running, key=lambda i: i != 0)[:runners]
            settings = self._settings.replace(max_iterations=min(heat or most, most))
            most -= settings.max_iterations
            waiting = {
                workers.submit(self._latest(i).replace_unchecked(optimizer=settings), may_replace=i == 0): i
                for i in running
            }
            while waiting:
                if cancelled():
                    workers.stop()
                    waiting = {future: i for future, i in waiting.items() if not future.cancel()}
                for future in wait(waiting, _PATIENCE, FIRST_COMPLETED).done:
                    i = waiting.pop(future)
                    self._done += heat or _FINAL
                    try:
                        self._record(i, future.result())
                    except HeatguiError as failure:
                        self.failures[i] = failure
                under_way = workers.iterations - self._iterations
                self._fraction = max(self._fraction, min((self._done + under_way) / self._work, 0.99))
                yield self.progress()
            if cancelled():
                return
            running = [i for i in self._ranking() if i in running]

    def _latest(self, i: int) -> Design:
        return (self._outcomes.get(i) or self.starts[i]).design

    def _record(self, i: int, outcome: Outcome) -> None:
        self._iterations += outcome.iterations
        self._evaluations += outcome.evaluations
        if outcome.iterations:  # or else it was stopped before it was within the limits
            self._outcomes[i] = outcome._replace(design=outcome.design.replace_unchecked(optimizer=self._settings))

    def _ranking(self) -> list[int]:
        return sorted(self._outcomes, key=lambda i: (self._outcomes[i].objective, i))

    def best(self) -> tuple[Candidate, ...]:
        found = ((self.starts[i].name, self._outcomes[i]) for i in self._ranking()[:FINALISTS])
        return tuple(Candidate(name, outcome.design, outcome.objective) for name, outcome in found)

    def progress(self) -> SearchProgress:
        return SearchProgress(self._fraction, self.best(), None, self._iterations, self._evaluations)
