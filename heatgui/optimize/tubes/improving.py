"""Improving tubes: their corners move, idle ones go, and new ones come where they pay."""

from collections import deque
from collections.abc import Generator
from contextlib import suppress
from itertools import islice
from math import inf

import numpy as np

from heatgui.errors import InfeasibleError
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.tubes import corners
from heatgui.optimize.tubes.bending import Bending
from heatgui.optimize.tubes.evaluation import Evaluation, Evaluator
from heatgui.optimize.tubes.projection import repaired
from heatgui.optimize.tubes.rows import Constraints
from heatgui.optimize.tubes.shape import Tubes
from heatgui.optimize.tubes.stepper import Stepper
from heatgui.solver.problem import ROUGH

Improvements = Generator[Evaluation, None, Evaluation]
"""Yields tubes that may be the best so far, and returns those from which to go on."""

# Of an extreme, as shares of its scale
_SOFT = 0.04
_FIRM = 0.01
_SHARP = 0.003

_WINDOW = 4  # the gain that decides on stopping is the mean over so many steps
_ROUGH_TOLERANCE = 1e-3
_USUAL_TOLERANCE = 1e-4
_SHOWN_EVERY = 5  # steps on drafts
_TRIAL_STEPS = 14  # for a change of corners to show its worth
_WORTH_A_BEND = 2e-3  # of the objective's scale: a bend that gains less is not made
_FAILURES = 3  # changes of corners in a row that did not pay, after which they stay as they are
_SHARE_FOR_THE_START = 0.3  # of the iterations
_SHARE_FOR_POLISH = 0.25


class Improver:
    """`steps_left` counts down from the design's most iterations."""

    def __init__(self, bending: Bending, cancelled: Cancelled) -> None:
        design = bending.design
        self._fine = Evaluator(design)
        # The course and the corners are chosen on drafts, where a built duct makes the solver slow.
        self._rough = Evaluator(design, ROUGH) if design.is_built else self._fine
        self._constraints = Constraints(bending, self._fine.problem)
        self._cancelled = cancelled
        self._settings = design.optimizer
        self.steps_left = self._settings.max_iterations

    @property
    def evaluations(self) -> int:
        return sum(evaluator.count for evaluator in {self._fine, self._rough})

    def within_limits(self, tubes: Tubes, evaluate: Evaluator | None = None) -> Evaluation:
        """Raises InfeasibleError if the tubes cannot be repaired."""
        return (evaluate or self._rough)(repaired(self._constraints, tubes, self._cancelled))

    def _closely(self, evaluation: Evaluation) -> Evaluation:
        return evaluation if evaluation.evaluator is self._fine else self._fine(evaluation.rows)

    def improve(self, starts: list[Evaluation]) -> Improvements:
        """Gives each start some steps, and takes the best to the end."""
        most = self._settings.max_iterations
        raced = []
        yield self._closely(starts[0])
        for start in starts:
            steps = round(_SHARE_FOR_THE_START * most / len(starts))
            raced.append((yield from self._settle(start, _SOFT, _ROUGH_TOLERANCE, min(steps, 2 * _TRIAL_STEPS))))
        best = min(raced, key=lambda evaluation: evaluation.rank)
        best = yield from self._settle(best, _FIRM, _ROUGH_TOLERANCE, min(most // 4, 2 * _TRIAL_STEPS))
        best = yield from self._change_corners(best, round(_SHARE_FOR_POLISH * most))
        tolerance = self._settings.tol_J or _USUAL_TOLERANCE
        best = yield from self._settle(self._closely(best), _FIRM, tolerance, self.steps_left // 2)
        return (yield from self._settle(best, _SHARP, tolerance, self.steps_left))

    def _settle(
        self, start: Evaluation, softness: float, tolerance: float, most_steps: int, is_shown: bool = True
    ) -> Improvements:
        """Steps until the gains are small, and then drops the corners that hardly turn."""
        stepper = Stepper(self._constraints, start, softness)
        gains = deque([inf], maxlen=_WINDOW)
        for step in range(min(most_steps, self.steps_left)):
            if self._cancelled() or not gains[-1] or sum(gains) < _WINDOW * tolerance:
                break
            self.steps_left -= 1
            gains.append(stepper.advance())
            is_due = start.evaluator is self._fine or (is_shown and step % _SHOWN_EVERY == 0)
            if is_due and gains[-1] and not corners.without_idle_corners(stepper.here.tubes):
                yield self._closely(stepper.here)
        reached = stepper.here
        if fewer := corners.without_idle_corners(reached.tubes):
            with suppress(InfeasibleError):
                reached = self.within_limits(fewer, start.evaluator)
        if is_shown:
            yield self._closely(reached)
        return reached

    def _change_corners(self, best: Evaluation, steps_kept: int) -> Improvements:
        """Adds corners while more are allowed, and then tries to move one to where it does more."""
        failures = 0
        while failures < _FAILURES and self.steps_left > steps_kept and not self._cancelled():
            try:
                changed = self._changed(best, failures)
            except InfeasibleError:
                failures += 1
                continue
            if changed is None:
                break
            tried = _result_of(self._settle(changed, _FIRM, _ROUGH_TOLERANCE / 2, _TRIAL_STEPS, is_shown=False))
            if _pays(tried, best):
                best = tried
                yield self._closely(best)
                failures = 0
            else:
                failures += 1
        return best

    def _changed(self, best: Evaluation, attempt: int) -> Evaluation | None:
        """The next change of corners to try, after so many have failed; None if there is none."""
        tubes = best.tubes
        if corners.open_straights(tubes):
            return self._with_new_corners(best, skipped=attempt)
        tube = attempt % len(tubes.polylines)
        fewer = next(islice(corners.with_one_less(tubes, tube), attempt // len(tubes.polylines), None), None)
        if fewer is None:
            return None
        spared = self.within_limits(fewer)
        return self._with_new_corners(spared, skipped=0) or spared

    def _with_new_corners(self, base: Evaluation, skipped: int) -> Evaluation | None:
        """Every long straight gets a corner on trial, and those stay which the next step would bend most."""
        if len(straights := corners.open_straights(base.tubes)) <= skipped:
            return None
        trial = self._rough(self._constraints(corners.with_corners_on(base.tubes, straights)))
        step = Stepper(self._constraints, trial, _FIRM).proposal()
        bulges = abs(trial.tubes.pieces.d_turn[corners.new_bends(straights)] @ step)
        bulges *= base.tubes.pieces.length[straights] ** 2
        spare = base.tubes.bending.most_bends - max(base.tubes.bend_counts)
        count = 1 if skipped else max(min(spare, len(straights)) // 2, 1)
        chosen = [straights[i] for i in np.argsort(-bulges)[skipped : skipped + count]]
        return self.within_limits(corners.with_corners_on(base.tubes, chosen))


def _result_of(improvements: Improvements) -> Evaluation:
    while True:
        try:
            next(improvements)
        except StopIteration as end:
            return end.value


def _pays(tried: Evaluation, best: Evaluation) -> bool:
    """Whether a change of corners gains enough for the bends that it adds."""
    if best.excess > 0 or tried.excess > 0:
        return tried.rank < best.rank
    added = sum(tried.tubes.bend_counts) - sum(best.tubes.bend_counts)
    return tried.objective < best.objective - _WORTH_A_BEND * best.scale * max(added, 0.1)
