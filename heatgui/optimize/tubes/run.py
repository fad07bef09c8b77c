"""One run of the tube optimizer, as the user sees it."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from heatgui.design import Channel, Design
from heatgui.errors import Fault, InfeasibleError, InputError
from heatgui.messages import Complaint, Message, Quantity
from heatgui.optimize.evaluator import TooLarge
from heatgui.optimize.iterate import Cancelled, Iterate, Stop
from heatgui.optimize.limits import binding_limits, check_limits
from heatgui.optimize.results import best_solved, broken_limits, solved_iterate
from heatgui.optimize.starts import generated_starts, plain_starts
from heatgui.optimize.tubes.bending import Bending
from heatgui.optimize.tubes.corners import fitted
from heatgui.optimize.tubes.evaluation import Evaluation, Evaluator
from heatgui.optimize.tubes.improving import Improver
from heatgui.optimize.tubes.projection import no_tube
from heatgui.optimize.tubes.rows import Constraints
from heatgui.solver import Solution, solve

FreeForm = Callable[[Design, Cancelled, bool], Iterator[Iterate]]

_FREE_FORM_ITERATIONS = 45  # the corners need only its rough course
_TEMPLATES = 3  # that race against the user's own tube
_FEWEST_IN_A_LOOP = 3
_LEAST_GAIN = 1e-6  # of the objective's scale: less is rounding


def is_for_tubes(design: Design) -> bool:
    return design.limits.max_bends is not None and design.optimizer.method == "sqp"


def tube_iterates(design: Design, cancelled: Cancelled, may_replace: bool, free_form: FreeForm) -> Iterator[Iterate]:
    """With `may_replace`, tubes that follow the free-form optimum or a template race against the design's own."""
    _refuse_the_impossible(design)
    given = solve(design)
    bending = Bending(design)
    evaluate = Evaluator(design)
    improver = Improver(evaluate, Constraints(bending, evaluate.problem), cancelled)
    better: list[Iterate] = []
    start = given if _is_finished_tube(given, bending) else None
    if start:
        better.append(solved_iterate(0, start, 0, notes=_notes(design, is_changed=False)))
        yield better[0]

    stop = None
    coolest = None
    try:
        starts = _starts(bending, improver, cancelled, may_replace, free_form)
        for found in chain(starts[:1], improver.improve(starts) if starts else ()):
            coolest = min(coolest or found, found, key=lambda evaluation: evaluation.rank)
            if found.excess > 0 or (better and found.objective > better[-1].objective - _LEAST_GAIN * found.scale):
                continue
            make_design = partial(bending.design_with, found.tubes.polylines)
            if start:
                figures = found.objective, found.J, found.tubes.length, evaluate.count
                better.append(Iterate(len(better), *figures, make_design))
                yield better[-1]
            elif not broken_limits(solution := solve(make_design())):
                start = solution
                better.append(solved_iterate(0, start, evaluate.count, notes=_notes(design, is_changed=True)))
                yield better[0]
    except (InfeasibleError, TooLarge) as error:
        if not start and not cancelled():
            raise
        stop = Stop.TOO_LARGE if isinstance(error, TooLarge) else Stop.NO_ROOM

    if cancelled():
        stop = Stop.CANCELLED
    if start:
        result = best_solved(start, better[1:], holds_limits=True)
        stop = stop or (Stop.CONVERGED if improver.steps_left else Stop.ITERATIONS)
        binding = binding_limits(result.design, result)
        yield solved_iterate(len(better), result, evaluate.count, stop=stop, binding=binding)
    elif stop is Stop.CANCELLED:
        yield solved_iterate(0, given, evaluate.count, stop=stop)
    else:
        raise _failure(bending, coolest)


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
    def is_bent(channel: Channel) -> bool:
        bends = len(channel.points) - 2 * (not channel.closed)
        return (
            channel.shape == "polyline"
            and bends <= bending.most_bends
            and (channel.fillet == bending.radius or not bends)
        )

    return all(map(is_bent, solution.design.channels)) and not broken_limits(solution)


def _notes(design: Design, is_changed: bool) -> tuple[str, ...]:
    notes = []
    if is_changed:
        template = "The start was made into a tube that holds the limits, with bends of {radius} radius."
        notes.append(Message("made_a_tube", template, radius=Quantity(Bending(design).radius, "m")))
    if design.limits.min_width or design.limits.max_width:
        notes.append(Message("tube_keeps_size", "A tube has one size, so the ducts keep theirs."))
    return tuple(notes)


def _starts(
    bending: Bending, improver: Improver, cancelled: Cancelled, may_replace: bool, free_form: FreeForm
) -> list[Evaluation]:
    """Tubes within the geometric limits, the design's own first. Raises InfeasibleError if there are none."""
    design = bending.design
    starts: list[Evaluation] = []
    failures = []

    def try_to_add(drawn: Design) -> None:
        if not cancelled() and (tubes := fitted(bending, drawn.channels)):
            try:
                starts.append(improver.within_limits(tubes))
            except InfeasibleError as failure:
                failures.append(failure)

    try_to_add(design)
    if may_replace or not starts:
        limits = design.limits.replace(max_bends=None, min_width=None, max_width=None)
        settings = design.optimizer.replace(max_iterations=min(_FREE_FORM_ITERATIONS, design.optimizer.max_iterations))
        try:
            *_, last = free_form(design.replace_unchecked(limits=limits, optimizer=settings), cancelled, may_replace)
            try_to_add(last.design)
        except InfeasibleError as failure:
            failures.insert(0, failure)
    if may_replace:
        for template in generated_starts(design, _TEMPLATES, cancelled):
            try_to_add(template.design)
        for plain in () if starts else plain_starts(design):
            try_to_add(plain)
    if not starts:
        raise failures[0] if failures else no_tube(bending.most_bends, [])
    return starts


def _failure(bending: Bending, coolest: Evaluation | None) -> InfeasibleError:
    """Tubes were found, but they are too hot, or break a limit that their shape cannot mend."""
    made = bending.design_with(coolest.tubes.polylines) if coolest else bending.design
    return no_tube(bending.most_bends, [status.label for status in check_limits(made) if not status.held])
