"""The trade-off between a limit and the objective."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from heatgui.design import Design
from heatgui.errors import InfeasibleError, InputError
from heatgui.optimize.iterate import Cancelled, Stop, never
from heatgui.optimize.run import optimize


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
    """Optimizes by sqp under each value of the limit, the least first, each time from the last result."""
    if limit == "max_pressure_drop" and not any(channel.duct for channel in design.channels):
        raise InputError(
            "No channel has a duct, so there is no pressure drop to sweep; describe a duct first."
        )
    design = design.replace(optimizer=design.optimizer.replace(method="sqp"))
    for value in sorted(values):
        try:
            *_, last = optimize(
                design.replace(limits=design.limits.replace(**{limit: float(value)})), cancelled
            )
        except InfeasibleError as error:
            yield SweepPoint(value, None, None, str(error))
            continue
        if last.stop is Stop.CANCELLED:
            return
        design = last.design
        yield SweepPoint(value, design, last.objective, str(last.stop))
