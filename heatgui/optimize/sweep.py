"""The trade-off between a limit and the objective."""

from collections.abc import Iterable, Iterator
from math import inf
from typing import Literal, NamedTuple

from heatgui.design import Design
from heatgui.errors import InfeasibleError, InputError
from heatgui.optimize.iterate import Cancelled, Stop, never
from heatgui.optimize.limits import check_limits
from heatgui.optimize.run import optimize
from heatgui.solver import solve


class SweepPoint(NamedTuple):
    value: float  # of the limit
    design: Design | None  # None if no channel holds the limits
    objective: float | None
    note: str


def sweep(
    design: Design,
    limit: Literal["max_length", "max_pressure_drop"],
    values: Iterable[float],
    cancelled: Cancelled = never,
) -> Iterator[SweepPoint]:
    """Optimizes by sqp under each value of the limit, the least first.

    Each run begins from the last result, or from the design itself where that holds the limits and is better.
    """
    if limit == "max_pressure_drop" and not any(channel.duct for channel in design.channels):
        raise InputError("No channel has a duct, so there is no pressure drop to sweep; describe a duct first.")
    design = design.replace(optimizer=design.optimizer.replace(method="sqp"))
    own, channels, reached = solve(design).objective, design.channels, inf
    for value in sorted(values):
        start = design.replace(limits=design.limits.replace(**{limit: float(value)}))
        if reached <= own or not all(status.held for status in check_limits(start)):
            start = start.replace_unchecked(channels=channels)
        try:
            *_, last = optimize(start, cancelled)
        except InfeasibleError as error:
            yield SweepPoint(value, None, None, str(error))
            continue
        if last.stop is Stop.CANCELLED:
            return
        channels, reached = last.design.channels, last.objective
        yield SweepPoint(value, last.design, reached, str(last.stop))
