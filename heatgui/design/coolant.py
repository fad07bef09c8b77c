"""The three laws that the coolant's temperature u0 can follow along a channel."""

from typing import Annotated

from pydantic import Discriminator, Tag

from heatgui.design.value import Number, Positive, Value, parameter


class ConstantCoolant(Value):
    u0: Number = parameter("Coolant", "The same all along the channel.", symbol="u₀", unit="°C")

    @property
    def inlet(self) -> float:
        return self.u0


class RampCoolant(Value):
    Ta: Number = parameter("Inlet", "The coolant's temperature where it enters.", symbol="Ta", unit="°C")
    Tb: Number = parameter("Outlet", "It changes linearly with length, up to this.", symbol="Tb", unit="°C")

    @property
    def inlet(self) -> float:
        return self.Ta


class FlowingCoolant(Value):
    inlet: Number = parameter("Inlet", "The coolant enters at this, and warms as it takes up heat.", unit="°C")
    capacity_rate: Positive | None = parameter(
        "Capacity rate",
        "Mass flow × specific heat. More keeps the coolant colder. Left out, it follows from the duct.",
        None,
        symbol="ṁcp",
        unit="W/K",
    )


def _law(value: object) -> str | None:
    if isinstance(value, Value):
        return f"<{type(value).__name__}>"
    for law in (RampCoolant, FlowingCoolant, ConstantCoolant):
        if isinstance(value, dict) and value.keys() & law.model_fields.keys():
            return f"<{law.__name__}>"
    return None


Coolant = Annotated[
    Annotated[ConstantCoolant, Tag("<ConstantCoolant>")]
    | Annotated[RampCoolant, Tag("<RampCoolant>")]
    | Annotated[FlowingCoolant, Tag("<FlowingCoolant>")],
    Discriminator(_law, custom_error_type="coolant", custom_error_message="It follows none of the laws"),
]
