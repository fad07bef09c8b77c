"""Changing the form of a part, such as the coolant's law, while keeping what can be kept of its numbers."""

from math import pi, sqrt

from heatgui.design import Channel, ConstantCoolant, Design, FlowingCoolant, Optimizer, RampCoolant
from heatgui.design.fluid import properties
from heatgui.editing.layouts import bend_radius, rounded, usual_duct
from heatgui.geometry.box import Box
from heatgui.solver import total_power

_USUAL_RISE = 5.0  # K, of the coolant from inlet to outlet


def law_of(channel: Channel) -> str:
    return {ConstantCoolant: "constant", RampCoolant: "ramp", FlowingCoolant: "flow"}[type(channel.coolant)]


def with_law(design: Design, channel: Channel, law: str) -> Channel:
    inlet = channel.coolant.inlet
    if law == "constant":
        return channel.replace(coolant=ConstantCoolant(u0=inlet))
    if law == "ramp":
        return channel.replace(coolant=RampCoolant(Ta=inlet, Tb=inlet + _USUAL_RISE))
    rate = None if channel.duct else rounded(abs(total_power(design)) / _USUAL_RISE) or 1.0
    return channel.replace(coolant=FlowingCoolant(inlet=inlet, capacity_rate=rate))


def duct_of(channel: Channel) -> str:
    return "none" if channel.duct is None else "round" if channel.duct.diameter else "rectangular"


def with_duct(box: Box, channel: Channel, kind: str) -> Channel:
    """A new duct takes over γ and ṁcp, and one that is taken away leaves them as typed numbers."""
    coolant, flows = channel.coolant, isinstance(channel.coolant, FlowingCoolant)
    if kind == "none":
        coolant = coolant.replace(capacity_rate=channel.capacity_rate) if flows else coolant
        return channel.replace(duct=None, gamma=channel.conductance, coolant=coolant)
    duct = channel.duct or usual_duct(box)
    if kind == "round":
        duct = duct.replace(diameter=duct.diameter or rounded(sqrt(4 * duct.area / pi)), width=None, height=None)
    else:
        duct = duct.replace(diameter=None, width=duct.breadth, height=duct.depth)
    if channel.duct:
        return channel.replace(duct=duct)
    return channel.replace(duct=duct, gamma=None, coolant=coolant.replace(capacity_rate=None) if flows else coolant)


def with_fluid(channel: Channel, name: str) -> Channel:
    """A custom fluid starts with the properties of the one before it."""
    assert channel.duct
    fluid = properties(channel.duct.fluid, channel.coolant.inlet) if name == "custom" else name
    return channel.replace(duct=channel.duct.replace(fluid=fluid))


def with_shape(design: Design, channel: Channel, shape: str) -> Channel:
    return channel.replace(shape=shape, corners=(), fillet=bend_radius(design) if shape == "polyline" else 0)


def with_penalty(design: Design, alpha: float) -> Optimizer:
    """The penalty needs a length to pull towards, which at first is the present one."""
    L0 = design.optimizer.L0
    return design.optimizer.replace(alpha=alpha, L0=rounded(design.length) if alpha and L0 is None else L0)


def with_formula(design: Design, text: str) -> Design:
    """It takes the place of a map. Without text, only patches and spots remain."""
    source = design.source
    if not text:
        return design.replace(source=source.replace(formula=None, values=None, total_power=None))
    return design.replace(source=source.replace(formula=text, values=None))
