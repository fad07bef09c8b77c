"""One run from one start, as the user sees it: a repaired start, ever better designs, and a checked result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from heatgui.design import Design
from heatgui.messages import Message
from heatgui.optimize.beginning import beginning
from heatgui.optimize.ceiling import is_cool_enough
from heatgui.optimize.constraints import Constraints
from heatgui.optimize.descent import descent
from heatgui.optimize.evaluator import Evaluation, Evaluator, TooLarge
from heatgui.optimize.iterate import Cancelled, Iterate, Stop, never
from heatgui.optimize.limits import binding_limits, check_limits
from heatgui.optimize.shape import Plan, design_with
from heatgui.optimize.sqp import Evaluations, sqp
from heatgui.optimize.tubes import is_for_tubes, tube_iterates
from heatgui.solver import Solution, solve

_LEAST_GAIN = 1e-7  # of the objective's scale: less is rounding


def optimize(design: Design, cancelled: Cancelled = never) -> Iterator[Iterate]:
    """Improves the channels by `design.optimizer.method`, and yields each better design.

    With sqp every one holds the limits, or else InfeasibleError is raised before the first. The last repeats
    the best, solved to normal accuracy, with the reason for stopping. `cancelled` is asked many times a second.
    """
    return iterates(design, cancelled, may_replace=True)


def balance(design: Design, cancelled: Cancelled = never) -> Iterator[Iterate]:
    """Like `optimize`, but it keeps the shape and sizes each stretch, so that the flow goes where it is needed."""

    def with_own_settings(iterate: Iterate) -> Design:
        return iterate.design.replace_unchecked(optimizer=design.optimizer)

    sizing = design.replace_unchecked(optimizer=design.optimizer.replace(method="balance"))
    for iterate in optimize(sizing, cancelled):
        yield replace(iterate, make_design=partial(with_own_settings, iterate))


def iterates(design: Design, cancelled: Cancelled, may_replace: bool) -> Iterator[Iterate]:
    """With `may_replace`, a plain layout stands in for a start that cannot be repaired."""
    if is_for_tubes(design):
        yield from tube_iterates(design, cancelled, may_replace, free_form=iterates)
        return
    start = solve(design)
    holds_limits = design.optimizer.method in ("sqp", "balance")
    if holds_limits:
        constraints = Constraints(design)
        rows, notes, is_changed, count = beginning(start, constraints, cancelled, may_replace)
        if rows is None:
            yield _solved(0, start, count, notes=notes, stop=Stop.CANCELLED if cancelled() else Stop.NO_ROOM)
            return
        start = solve(design_with(rows.shape)) if is_changed else start
        evaluate = Evaluator(rows.shape.plan)
        evaluate.count = count
        evaluations = sqp(evaluate, constraints, rows, cancelled)
    else:
        template = "The {method} method ignores the limits; sqp holds them."
        notes = (Message("limits_ignored", template, method=design.optimizer.method),)
        plan = Plan(design, may_size=False)
        evaluate = Evaluator(plan, is_limited=False)
        evaluations = descent(evaluate, plan, cancelled)
    better = [_solved(0, start, evaluate.count, notes=notes)]
    yield better[0]

    limit = design.limits.max_temperature if holds_limits else None
    rounding = evaluate.rounding
    to_beat = start.objective
    while isinstance(found := _next(evaluations), Evaluation):
        if len(better) > 1:  # what the best is thought to be follows what is learnt about the series
            to_beat += evaluate.rounding - rounding
        rounding = evaluate.rounding
        if found.objective < to_beat - _LEAST_GAIN * found.scale and is_cool_enough(found, limit):
            to_beat = found.objective
            figures = found.objective, found.J, found.shape.length, evaluate.count
            better.append(Iterate(len(better), *figures, partial(design_with, found.shape)))
            yield better[-1]
    result = _best_solved(start, better[1:], holds_limits)
    yield _solved(len(better), result, evaluate.count, stop=found, binding=binding_limits(result.design, result))


def _next(evaluations: Evaluations) -> Evaluation | Stop:
    try:
        return next(evaluations)
    except StopIteration as end:
        return end.value
    except TooLarge:
        return Stop.TOO_LARGE


def _best_solved(start: Solution, better: Sequence[Iterate], holds_limits: bool) -> Solution:
    """The solution of the last iterate that holds the limits when they are measured in full, or that of the start."""
    excused = _broken(start) if holds_limits else set()
    back = 1
    while back <= len(better):
        solution = solve(better[-back].design)
        if not holds_limits or _broken(solution) <= excused:
            return min(start, solution, key=lambda each: each.objective)
        back *= 2
    return start


def _broken(solution: Solution) -> set[str]:
    return {status.key for status in check_limits(solution.design, solution) if not status.held}


def _solved(
    index: int,
    solution: Solution,
    evaluations: int,
    notes: tuple[str, ...] = (),
    stop: Stop | None = None,
    binding: tuple[str, ...] = (),
) -> Iterate:
    design = solution.design
    figures = solution.objective, solution.J, solution.length
    return Iterate(index, *figures, evaluations, lambda: design, notes, stop, binding)
