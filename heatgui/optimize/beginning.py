"""The shape from which a run starts: the user's own, brought within all the limits."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from heatgui.design import Design
from heatgui.design.channel import MOST_BRANCHES
from heatgui.errors import Fault, InfeasibleError, InputError
from heatgui.messages import Complaint, Message, Quantity
from heatgui.optimize.ceiling import is_cool_enough
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.evaluator import LIMITED, MOST_SPANS, Evaluator, TooLarge
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import LABELS, check_limits, listed
from heatgui.optimize.limits.effective import is_sized
from heatgui.optimize.repair import repaired
from heatgui.optimize.shape import design_with
from heatgui.optimize.sqp import sqp
from heatgui.optimize.starts import plain_starts
from heatgui.solver import Solution

_OF_THE_FLOW = ("max_pressure_drop", "max_temperature", "min_width", "max_width")  # the limits that sizes can mend


class Beginning(NamedTuple):
    rows: Linearized | None  # None if cancelled, or if the limits leave no room
    notes: tuple[str, ...]
    is_changed: bool  # whether the user's start broke a limit
    evaluations: int = 0


def beginning(start: Solution, constraints: Constraints, cancelled: Cancelled, may_replace: bool) -> Beginning:
    """With `may_replace`, a plain layout stands in for a start that cannot be repaired. Raises InfeasibleError."""
    design = start.design
    _refuse_the_impossible(design, constraints)
    keeps_shape = design.optimizer.keeps_shape
    unheld = [status.key for status in check_limits(design, start) if not status.held]
    broken = [key for key in unheld if not keeps_shape or key in _OF_THE_FLOW]
    limits = listed([LABELS[key] for key in broken])
    notes = list(_idle_settings(design))
    if kept := listed([LABELS[key] for key in unheld if key not in broken]):
        notes.append(Message("shape_kept", "The shape is kept, and still breaks the limits on {limits}.", limits=kept))

    try:
        rows = repaired(design, constraints, cancelled)
        if broken:
            template = "The start broke the limits on {limits}, and was repaired."
            notes.append(Message("start_repaired", template, limits=limits))
    except InfeasibleError:
        rows = _plain(design, constraints, cancelled) if may_replace and not keeps_shape else None
        if not rows and broken and not cancelled():
            raise
        cause = "broke the limits on {limits}" if broken else "could not be smoothed"
        template = f"The start {cause}, and was replaced by a plain layout."
        notes.append(Message("start_replaced", template, limits=limits))
    count = 0
    if rows and design.limits.max_temperature is not None:
        evaluate = Evaluator(rows.shape.plan, LIMITED)
        try:
            rows = _cooled(rows, evaluate, constraints, cancelled)
        except InfeasibleError:
            if broken:
                raise
            rows = None
        count = evaluate.count
    if rows:
        return Beginning(rows, tuple(notes), bool(broken), count)
    note = Message("start_broken", "The start broke the limits on {limits}, and still does.", limits=limits)
    return Beginning(None, (note,) if broken else (), False, count)


def _refuse_the_impossible(design: Design, constraints: Constraints) -> None:
    keeps_shape = design.optimizer.keeps_shape
    if keeps_shape and not any(channel.duct for channel in design.channels):
        template = "Balancing the flow sizes the ducts, and no channel has one; describe a duct."
        raise InputError(Fault(Message("needs_duct", template), "channels"))
    if not keeps_shape and design.length > MOST_SPANS * constraints.span:
        template = (
            "The channels are over {length} long, the most that can be optimized "
            "with bends this tight; raise the least bend radius, or shorten them."
        )
        raise TooLarge(Message("too_long", template, length=Quantity(MOST_SPANS * constraints.span, "m")))
    for i, channel in enumerate(design.channels):
        if (keeps_shape or is_sized(design, channel)) and len(channel.sizes) > MOST_BRANCHES + 1:
            template = "has over {most} stretches, the most that can be sized one by one; remove some branches"
            raise InputError(Fault(Complaint("too_many_stretches", template, most=MOST_BRANCHES + 1), f"channels[{i}]"))
        for key in ("min_width", "max_width") if is_sized(design, channel) else ():
            _refuse_unbuildable(design, i, key)


def _refuse_unbuildable(design: Design, index: int, key: str) -> None:
    channel = design.channels[index]
    assert channel.duct is not None
    try:
        design.replace(channels=[channel.replace(duct=channel.duct.sized(getattr(design.limits, key)))])
    except InputError as error:
        template = "gives a duct that cannot be built: {reason}"
        complaint = Complaint("width_unbuildable", template, reason=str(error.faults[0]))
        raise InputError(Fault(complaint, f"limits.{key}")) from None


def _idle_settings(design: Design) -> Iterator[Message]:
    limits = design.limits
    if limits.max_pressure_drop and not any(channel.duct for channel in design.channels):
        yield Message("idle_limit", "No channel has a duct, so the limit on the pressure drop has no effect.")
    if design.objective == "pressure_drop" and limits.max_temperature is None:
        yield Message("no_temperature_limit", "Without a limit on the temperature, the shortest channel wins.")
    if bool(limits.min_width) != bool(limits.max_width) and not design.optimizer.keeps_shape:
        yield Message("one_width_limit", "The ducts keep their sizes, since only one of the two widths is given.")


def _plain(design: Design, constraints: Constraints, cancelled: Cancelled) -> Linearized | None:
    for plain in plain_starts(design):
        with suppress(InfeasibleError):
            return repaired(plain, constraints, cancelled)
    return None


def _cooled(rows: Linearized, evaluate: Evaluator, constraints: Constraints, cancelled: Cancelled) -> Linearized | None:
    """The first shape that holds the limit on the temperature, on the way to the coolest; None if cancelled."""
    design = evaluate.design
    limit = design.limits.max_temperature
    assert limit is not None
    coolest = evaluate(rows.shape)
    evaluate.check_temperature(coolest)
    if is_cool_enough(coolest, limit):
        return rows
    with suppress(TooLarge):
        for found in sqp(evaluate, constraints, rows, cancelled):
            if found.objective + evaluate.warmer <= limit and is_cool_enough(found, limit):
                evaluate.check_temperature(found)
                if is_cool_enough(found, limit):
                    return constraints(found.shape)
            coolest = min(coolest, found, key=lambda evaluation: evaluation.objective)
    if cancelled():
        return None
    binding = [status.label for status in check_limits(design_with(coolest.shape)) if status.binding]
    template = (
        "No channel was found that holds the limit on the temperature, {limit}: the coolest has {coolest}. "
        "Raise that limit or the flow rate, or cool the inlet"
    )
    template += ", or relax the limits on {binding}." if binding else "."
    temperatures = {"limit": Quantity(limit, "°C"), "coolest": Quantity(coolest.temperature, "°C")}
    raise InfeasibleError(Message("too_hot", template, binding=listed(binding), **temperatures))
