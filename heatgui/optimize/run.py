"""One run from one start, as the user sees it: a repaired start, ever better designs, and a checked result."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from functools import partial

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.descent import descent
from heatgui.optimize.evaluator import MOST_SPANS, Evaluation, Evaluator, TooLarge
from heatgui.optimize.iterate import Cancelled, Iterate, Stop, never
from heatgui.optimize.limits import binding_limits, check_limits, listed
from heatgui.optimize.repair import repaired
from heatgui.optimize.sqp import sqp
from heatgui.optimize.starts import plain_starts
from heatgui.solver import Solution, solve


def optimize(design: Design, cancelled: Cancelled = never) -> Iterator[Iterate]:
    """Improves the channels by `design.optimizer.method`, and yields each better design.

    With sqp every one holds the limits, or else InfeasibleError is raised before the first. The last repeats
    the best, solved to normal accuracy, with the reason for stopping. `cancelled` is asked many times a second.
    """
    return iterates(design, cancelled, may_replace=True)


def iterates(design: Design, cancelled: Cancelled, may_replace: bool) -> Iterator[Iterate]:
    """With `may_replace`, a plain layout stands in for a start that cannot be repaired."""
    start, evaluate = solve(design), Evaluator(design)
    if design.optimizer.method == "sqp":
        constraints, broken = Constraints(design), _broken(design)
        rows, notes = _within_limits(design, constraints, broken, cancelled, may_replace)
        if rows is None:
            yield _checked(0, start, evaluate, notes, Stop.CANCELLED if cancelled() else Stop.NO_ROOM)
            return
        start = solve(rows.shape.within(design)) if broken else start
        shapes = sqp(evaluate, constraints, rows, cancelled)
    else:
        notes = (f"The {design.optimizer.method} method ignores the limits; sqp holds them.",)
        shapes = descent(evaluate, cancelled)
    yield (best := _checked(0, start, evaluate, notes))

    while isinstance(found := _next(shapes), Evaluation):
        if found.objective < best.objective - 1e-7 * found.scale:
            figures = found.objective, found.J, found.shape.length, evaluate.count
            yield (best := Iterate(best.index + 1, *figures, partial(found.shape.within, design)))
    result = min(start, solve(best.design), key=lambda solution: solution.objective)
    yield _checked(best.index + 1, result, evaluate, stop=found, binding=binding_limits(result.design))


def _next(shapes: Generator[Evaluation, None, Stop]) -> Evaluation | Stop:
    try:
        return next(shapes)
    except StopIteration as end:
        return end.value
    except TooLarge:
        return Stop.TOO_LARGE


def _checked(
    index: int,
    solution: Solution,
    evaluate: Evaluator,
    notes: tuple[str, ...] = (),
    stop: Stop | None = None,
    binding: tuple[str, ...] = (),
) -> Iterate:
    design, figures = solution.design, (solution.objective, solution.J, solution.length)
    return Iterate(index, *figures, evaluate.count, lambda: design, notes, stop, binding)


def _broken(design: Design) -> list[str]:
    return [status.label for status in check_limits(design) if not status.held]


def _within_limits(
    design: Design, constraints: Constraints, broken: list[str], cancelled: Cancelled, may_replace: bool
) -> tuple[Linearized | None, tuple[str, ...]]:
    """The shape to start from, and what to tell the user. There is none if cancelled, or if there is no room."""
    if design.length > MOST_SPANS * constraints.span:
        raise TooLarge(
            f"The channels are over {MOST_SPANS * constraints.span:.3g} m long, the most that can be optimized "
            "with bends this tight; raise the least bend radius, or shorten them."
        )
    notes = []
    if design.limits.max_pressure_drop and not any(channel.duct for channel in design.channels):
        notes.append("No channel has a duct, so the limit on the pressure drop has no effect.")
    told = f"The start broke the limits on {listed(broken)}" if broken else "The start could not be smoothed"
    try:
        rows = repaired(design, constraints, cancelled)
        notes += [f"{told}, and was repaired."] if broken else []
    except InfeasibleError:
        rows = _plain(design, constraints, cancelled) if may_replace else None
        if not rows and broken and not cancelled():
            raise
        notes.append(f"{told}, and was replaced by a plain layout.")
    return rows, tuple(notes) if rows else (f"{told}, and still does.",) * bool(broken)


def _plain(design: Design, constraints: Constraints, cancelled: Cancelled) -> Linearized | None:
    for plain in plain_starts(design):
        with suppress(InfeasibleError):
            return repaired(plain, constraints, cancelled)
    return None
