"""A channel's ṁcp and γ: as typed, or else from its duct."""

import numpy as np

from heatgui.design import Channel, FlowingCoolant
from heatgui.flow.flow import flow_of
from heatgui.flow.fluids import properties


def capacity_rate_of(channel: Channel) -> float | None:
    """ṁcp in W/K, if the coolant follows the flow law. The flow rate is that at the inlet's temperature."""
    if not isinstance(channel.coolant, FlowingCoolant):
        return None
    if channel.coolant.capacity_rate or not channel.duct:
        return channel.coolant.capacity_rate
    fluid = properties(channel.duct.fluid, channel.coolant.inlet)
    return fluid.density * channel.duct.flow_rate * fluid.specific_heat


def mean_gamma_of(channel: Channel, temperature: float | None = None) -> float:
    """γ in W/(m·K), averaged over the length, with the fluid at this temperature or else at the inlet's."""
    if channel.gamma:
        return channel.gamma
    flow = flow_of(channel, channel.coolant.inlet if temperature is None else temperature)
    return float(np.average(flow.gamma, weights=abs(flow.course.chords)))
