"""A channel as it is built: its cross-section and what flows through it."""

from math import pi
from typing import Annotated, Self

from pydantic import Discriminator, Tag, model_validator

from heatgui.design.fluid import Fluid, FluidName
from heatgui.design.value import Positive, Value, parameter

AnyFluid = Annotated[
    Annotated[FluidName, Tag("<name>")] | Annotated[Fluid, Tag("<custom>")],
    Discriminator(lambda fluid: "<name>" if isinstance(fluid, str) else "<custom>"),
]


class Duct(Value):
    """Round (`diameter`) or rectangular (`width` and `height`)."""

    diameter: Positive | None = parameter(
        "Diameter", "Inside a round duct. Narrower costs much more pressure.", None, symbol="D", unit="m"
    )
    width: Positive | None = parameter("Width", "Of a rectangular duct, in the plane of the plate.", None, unit="m")
    height: Positive | None = parameter("Height", "Of a rectangular duct, across the plate.", None, unit="m")
    fluid: AnyFluid = parameter("Fluid", "A name, or the properties of a fluid of your own.", "water")
    flow_rate: Positive = parameter("Flow rate", "More keeps the coolant colder and costs pressure.", unit="m³/s")

    @property
    def breadth(self) -> float:
        """The size in the plane of the plate."""
        return self.diameter or self.width or 0.0

    @property
    def depth(self) -> float:
        return self.diameter or self.height or 0.0

    @property
    def area(self) -> float:
        return self.breadth * self.depth * (pi / 4 if self.diameter else 1)

    @property
    def perimeter(self) -> float:
        return pi * self.diameter if self.diameter else 2 * (self.breadth + self.depth)

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if (self.width is None, self.height is None) != (self.diameter is not None,) * 2:
            raise ValueError("needs either a diameter, or a width and a height")
        return self
