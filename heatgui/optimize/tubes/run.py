"""One run of the tube optimizer, as the user sees it."""

from collections.abc import Iterator
from functools import partial
from math import inf

from heatgui.design import Channel, Design
from heatgui.errors import Fault, InfeasibleError, InputError
from heatgui.messages import Complaint, Message, Quantity
from heatgui.optimize.evaluator import TooLarge
from heatgui.optimize.iterate import Cancelled, Iterate, Stop
from heatgui.optimize.limits import binding_limits, check_limits
from heatgui.optimize.limits.check import limited_temperature
from heatgui.optimize.results import best_solved, broken_limits, solved_iterate
from heatgui.optimize.tubes.bending import Bending
from heatgui.optimize.tubes.evaluation import Evaluation
from heatgui.optimize.tubes.improving import Improver
from heatgui.optimize.tubes.projection import no_tube
from heatgui.optimize.tubes.starts import FreeForm, tube_starts
from heatgui.solver import Solution, solve

_FEWEST_IN_A_LOOP = 3
_LEAST_GAIN = 1e-6  # of the objective's scale: less is rounding


def is_for_tubes(design: Design) -> bool:
    return design.limits.max_bends is not None and design.optimizer.method == "sqp"


def tube_iterates(design: Design, cancelled: Cancelled, may_replace: bool, free_form: FreeForm) -> Iterator[Iterate]:
    """With `may_replace`, other starts race against a design that is only a sketch."""
    _refuse_the_impossible(design)
    given = solve(design)
    bending = Bending(design)
    improver = Improver(bending, cancelled)
    record = _Record(bending, improver)
    if _is_finished_tube(given, bending):
        yield record.begin(given, is_changed=False)

    stop = None
    try:
        starts = tube_starts(bending, improver, cancelled, may_replace, free_form)
        for found in improver.improve(starts):
            if iterate := record.add(found):
                yield iterate
    except (InfeasibleError, TooLarge) as error:
        if not record.start and not cancelled():
            raise
        stop = Stop.TOO_LARGE if isinstance(error, TooLarge) else Stop.NO_ROOM

    if cancelled():
        yield record.end(Stop.CANCELLED) if record.start else solved_iterate(0, given, 0, stop=Stop.CANCELLED)
    else:
        yield record.end(stop or (Stop.CONVERGED if improver.steps_left else Stop.ITERATIONS))


class _Record:
    """The iterates so far. `start` is the solution of the first, which is the first tube that held every limit."""

    def __init__(self, bending: Bending, improver: Improver) -> None:
        self._bending = bending
        self._improver = improver
        self._iterates: list[Iterate] = []
        self._best: Evaluation | None = None
        self._rank = (inf, inf)  # of the best, when it was found
        self.start: Solution | None = None

    def begin(self, start: Solution, is_changed: bool) -> Iterate:
        self.start = start
        self._iterates.append(solved_iterate(0, start, self._improver.evaluations, notes=self._notes(is_changed)))
        return self._iterates[0]

    def add(self, found: Evaluation) -> Iterate | None:
        """The next iterate, if these tubes are cool enough and the best so far."""
        if found.rank >= self._rank:
            return None
        make_design = partial(self._bending.design_with, found.tubes.polylines)
        if -inf < found.excess <= 0:  # a fitted film errs on coarse panels by more than the limit allows
            found.evaluator.temperature_error = limited_temperature(solve(make_design())) - found.temperature
        if found.rank < self._rank:
            self._best = found
            self._rank = found.rank
        if found.excess > 0:
            return None
        if not self.start:
            solution = solve(make_design())
            return None if broken_limits(solution) else self.begin(solution, is_changed=True)
        if (objective := found.exact_objective) > self._iterates[-1].objective - _LEAST_GAIN * found.scale:
            return None
        figures = objective, found.J, found.tubes.length, self._improver.evaluations
        self._iterates.append(Iterate(len(self._iterates), *figures, make_design))
        return self._iterates[-1]

    def end(self, stop: Stop) -> Iterate:
        """Raises InfeasibleError if all tubes were too hot, or broke a limit that their shape cannot mend."""
        bending = self._bending
        if not self.start:
            nearest = bending.design_with(self._best.tubes.polylines) if self._best else bending.design
            raise no_tube(bending.most_bends, [status.label for status in check_limits(nearest) if not status.held])
        result = best_solved(self.start, self._iterates[1:], holds_limits=True)
        binding = binding_limits(result.design, result)
        return solved_iterate(len(self._iterates), result, self._improver.evaluations, stop=stop, binding=binding)

    def _notes(self, is_changed: bool) -> tuple[str, ...]:
        notes = []
        limits = self._bending.design.limits
        if is_changed:
            template = "The start was made into a tube that holds the limits, with bends of {radius} radius."
            notes.append(Message("made_a_tube", template, radius=Quantity(self._bending.radius, "m")))
        if limits.min_width or limits.max_width:
            notes.append(Message("tube_keeps_size", "A tube has one size, so the ducts keep theirs."))
        return tuple(notes)


def _refuse_the_impossible(design: Design) -> None:
    for i, channel in enumerate(design.channels):
        if channel.branches:
            text = "a bent tube cannot have branches; remove them, or remove the limit on the number of bends"
            raise InputError(Fault(Message("branched_tube", text), f"channels[{i}].branches"))
        if channel.closed and (design.limits.max_bends or 0) < _FEWEST_IN_A_LOOP:
            template = "must be at least {least} for a closed channel; raise it, or open the channel"
            raise InputError(
                Fault(Complaint("loop_needs_bends", template, least=_FEWEST_IN_A_LOOP), "limits.max_bends")
            )


def _is_finished_tube(solution: Solution, bending: Bending) -> bool:
    def has_its_fillets(channel: Channel) -> bool:
        return channel.fillet == bending.radius or len(channel.points) == 2

    channels = solution.design.channels
    return all(bending.allows(each) and has_its_fillets(each) for each in channels) and not broken_limits(solution)
