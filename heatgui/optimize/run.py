"""One run from one start, as the user sees it: a repaired start, ever better designs, and a checked result."""

from collections.abc import Iterator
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
from heatgui.optimize.limits import binding_limits
from heatgui.optimize.results import best_solved, solved_iterate
from heatgui.optimize.shape import Plan, design_with
from heatgui.optimize.sqp import Evaluations, sqp
from heatgui.optimize.tubes import is_for_tubes, tube_iterates
from heatgui.solver import Accuracy, Solution, solve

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


def iterates(
    design: Design, cancelled: Cancelled, may_replace: bool, accuracy: Accuracy = "normal"
) -> Iterator[Iterate]:
    """With `may_replace`, a plain layout stands in for a start that cannot be repaired.

    The first and the last iterate of a free-form run are solved to the `accuracy`.
    """
    if is_for_tubes(design):
        yield from tube_iterates(design, cancelled, may_replace, free_form=iterates)
        return
    start = solve(design, accuracy)
    if not design.optimizer.holds_limits:
        plan = Plan(design, may_size=False)
        evaluate = Evaluator(plan, is_limited=False)
        template = "The {method} method ignores the limits; sqp holds them."
        note = Message("limits_ignored", template, method=design.optimizer.method)
        yield from _better_and_better(start, (note,), evaluate, descent(evaluate, plan, cancelled))
        return
    constraints = Constraints(design)
    rows, notes, is_changed, count = beginning(start, constraints, cancelled, may_replace)
    if rows is None:
        yield solved_iterate(0, start, count, notes, Stop.CANCELLED if cancelled() else Stop.NO_ROOM)
        return
    start = solve(design_with(rows.shape), accuracy) if is_changed else start
    evaluate = Evaluator(rows.shape.plan)
    evaluate.count = count
    yield from _better_and_better(start, notes, evaluate, sqp(evaluate, constraints, rows, cancelled))


def _better_and_better(
    start: Solution, notes: tuple[str, ...], evaluate: Evaluator, evaluations: Evaluations
) -> Iterator[Iterate]:
    """The start, each evaluation that beats all before it, and the best of them solved in full."""
    yield solved_iterate(0, start, evaluate.count, notes)
    limit = evaluate.design.limits.max_temperature if evaluate.is_limited else None
    better: list[Iterate] = []
    to_beat = start.objective
    best: Evaluation | None = None
    rounding = evaluate.rounding
    while isinstance(found := _next(evaluations), Evaluation):
        if best and not is_cool_enough(best, limit):  # a check has shown it to be too warm after all
            best, to_beat = None, start.objective
        if best:  # the best so far was judged by the series too
            to_beat += evaluate.rounding - rounding
        rounding = evaluate.rounding
        if found.objective < to_beat - _LEAST_GAIN * found.scale and is_cool_enough(found, limit):
            best, to_beat = found, found.objective
            figures = found.objective, found.J, found.shape.length, evaluate.count
            better.append(Iterate(len(better) + 1, *figures, partial(design_with, found.shape)))
            yield better[-1]
    result = best_solved(start, better, start.design.optimizer.holds_limits)
    binding = binding_limits(result.design, result)
    yield solved_iterate(len(better) + 1, result, evaluate.count, stop=found, binding=binding)


def _next(evaluations: Evaluations) -> Evaluation | Stop:
    try:
        return next(evaluations)
    except StopIteration as end:
        return end.value
    except TooLarge:
        return Stop.TOO_LARGE
