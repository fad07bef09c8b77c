"""One run from one start, as the user sees it: a repaired start, ever better designs, and a checked result."""

from collections.abc import Generator, Iterator
from functools import partial

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.descent import descent
from heatgui.optimize.evaluator import Evaluation, Evaluator, TooLarge
from heatgui.optimize.iterate import Cancelled, Iterate, Stop, never
from heatgui.optimize.limits import binding_limits, check_limits, listed
from heatgui.optimize.repair import repaired
from heatgui.optimize.sqp import sqp
from heatgui.optimize.starts import plain_starts
from heatgui.solver import Solution, solve

MOST_SPANS = 1500


def optimize(design: Design, cancelled: Cancelled = never) -> Iterator[Iterate]:
    """Improves the channels by `design.optimizer.method`, and yields each better design.

    With sqp every one holds the limits, or else InfeasibleError is raised before the first. The last repeats
    the best, solved to normal accuracy, with the reason for stopping. `cancelled` is asked many times a second.
    """
    start, evaluate = solve(design), Evaluator(design)
    if design.optimizer.method == "sqp":
        constraints = Constraints(design)
        if min(design.length, constraints.length) > MOST_SPANS * constraints.span:
            raise TooLarge(
                f"The channels are over {MOST_SPANS * constraints.span:.3g} m long, the most that can be optimized "
                "with bends this tight; raise the least bend radius, or set a shorter length."
            )
        broken = [status.label for status in check_limits(design) if not status.held]
        rows, notes = _within_limits(design, constraints, broken, cancelled)
        if rows is None:
            note = "The start was not yet within the limits."
            yield _checked(0, start, evaluate, notes=(note,) if broken else (), stop=Stop.CANCELLED)
            return
        if design.limits.max_pressure_drop and not any(channel.duct for channel in design.channels):
            notes += ("No channel has a duct, so the limit on the pressure drop has no effect.",)
        if broken:
            start = solve(rows.shape.within(design))
        shapes = sqp(evaluate, constraints, rows, cancelled)
    else:
        notes = (f"The {design.optimizer.method} method ignores the limits; sqp holds them.",)
        shapes = descent(evaluate, cancelled)
    yield (best := _checked(0, start, evaluate, notes=notes))

    while isinstance(found := _next(shapes), Evaluation):
        if found.objective < best.objective - 1e-7 * found.scale:
            figures, made = (
                (found.objective, found.J, found.shape.length),
                partial(found.shape.within, design),
            )
            yield (best := Iterate(best.index + 1, *figures, evaluate.count, made))
    result = min(start, solve(best.design), key=lambda solution: solution.objective)
    binding = binding_limits(result.design)
    yield _checked(best.index + 1, result, evaluate, stop=found, binding=binding)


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


def _within_limits(
    design: Design, constraints: Constraints, broken: list[str], cancelled: Cancelled
) -> tuple[Linearized | None, tuple[str, ...]]:
    """The start, repaired or at need replaced, and what to tell the user about it."""
    told = f"The start broke the limits on {listed(broken)}" if broken else "The start could not be smoothed"
    try:
        return repaired(design, constraints, cancelled), (f"{told}, and was repaired.",) if broken else ()
    except InfeasibleError as failure:
        for plain in plain_starts(design):
            try:
                return repaired(plain, constraints, cancelled), (
                    f"{told}, and was replaced by a plain layout.",
                )
            except InfeasibleError:
                continue
        raise failure
