"""The first and the last iterate of a run, which are solved and measured in full."""

from collections.abc import Sequence

from heatgui.optimize.iterate import Iterate, Stop
from heatgui.optimize.limits import check_limits
from heatgui.solver import Solution, solve


def best_solved(start: Solution, better: Sequence[Iterate], holds_limits: bool) -> Solution:
    """The solution of the last iterate that holds the limits when they are measured in full, or that of the start."""
    excused = broken_limits(start) if holds_limits else set()
    back = 1
    while back <= len(better):
        solution = solve(better[-back].design, start.accuracy)
        if not holds_limits or broken_limits(solution) <= excused:
            return min(start, solution, key=lambda each: each.objective)
        back *= 2
    return start


def broken_limits(solution: Solution) -> set[str]:
    return {status.key for status in check_limits(solution.design, solution) if not status.held}


def solved_iterate(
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
