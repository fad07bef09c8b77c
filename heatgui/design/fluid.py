"""The fluid in a duct: one of those that have a name, or one with properties of its own."""

from typing import Literal

from heatgui.design.value import Positive, Value, parameter

FluidName = Literal["water", "ethylene-glycol-30", "ethylene-glycol-50", "propylene-glycol-30", "propylene-glycol-50"]


class Fluid(Value):
    density: Positive = parameter("Density", "Of the fluid.", symbol="ρ", unit="kg/m³")
    specific_heat: Positive = parameter("Specific heat", "More keeps the coolant colder.", symbol="cp", unit="J/(kg·K)")
    conductivity: Positive = parameter("Conductivity", "More raises γ.", unit="W/(m·K)")
    viscosity: Positive = parameter("Viscosity", "Dynamic. More raises the pressure drop.", symbol="μ", unit="Pa·s")
