"""Where the laws of the flow are used outside the range in which they were checked, and which way they may err."""

from collections.abc import Iterator

from heatgui.design import Channel
from heatgui.flow.flow import Flow
from heatgui.flow.fluids import temperature_range
from heatgui.flow.passage import LAMINAR_UP_TO, TURBULENT_FROM
from heatgui.messages import Message

STARVED = 0.1  # of an even share of the flow


def cautions(channel: Channel, flow: Flow, outlet: float) -> list[Message]:
    """The warnings about a channel's flow, given the coolant's temperature at its outlet."""
    return list(_cautions(channel, flow, outlet))


def _cautions(channel: Channel, flow: Flow, outlet: float) -> Iterator[Message]:
    low, high = temperature_range(flow.duct.fluid)
    inlet = channel.coolant.inlet
    if not low <= min(inlet, outlet) <= max(inlet, outlet) <= high:
        template = "the coolant leaves the range of its property table, {low:g} to {high:g} °C."
        yield Message("beyond_property_table", template, low=low, high=high)
    Re = flow.reynolds
    if len(between := Re[(Re > LAMINAR_UP_TO) & (Re < TURBULENT_FROM)]):
        template = (
            "the flow is transitional (Re = {reynolds:.0f}), where γ and the pressure drop are uncertain; "
            "keep Re under {laminar} or over {turbulent}."
        )
        yield Message("transitional", template, reynolds=between.max(), laminar=LAMINAR_UP_TO, turbulent=TURBULENT_FROM)
    if Re.max() > LAMINAR_UP_TO and not (Re.max() <= 1.5e5 and 0.5 <= flow.prandtl <= 2000):
        template = (
            "Re = {reynolds:.3g} and Pr = {prandtl:.3g} are outside the turbulent correlations' range "
            "(Re up to 150,000, Pr from 0.5 to 2000)."
        )
        yield Message("beyond_turbulent_range", template, reynolds=Re.max(), prandtl=flow.prandtl)
    for curve, size in zip(channel.network.curves, channel.sizes, strict=True):
        if abs(curve.curvature(curve.sample())).max() * size > 2.02:
            yield Message(
                "bend_too_tight", "a bend's radius is under half the duct's width, so its inner wall cannot be built."
            )
            break
