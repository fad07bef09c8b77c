"""The temperature that is wanted, and where."""

from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Discriminator, Tag, model_validator

from heatgui.design.formula import FormulaText, parse
from heatgui.design.pixels import PixelRows
from heatgui.design.value import Number, Point, Span, Value, parameter
from heatgui.geometry import contact
from heatgui.geometry.arrays import Pairs, Points, Reals, as_points
from heatgui.geometry.box import Box


def _simple_polygon(pairs: Pairs) -> Pairs:
    pairs = tuple(pair for pair, following in zip(pairs, pairs[1:] + pairs[:1], strict=True) if pair != following)
    if len(pairs) < 3:
        raise ValueError("needs at least 3 different corners")
    if not contact.polygon(as_points(pairs)).is_valid:
        raise ValueError("crosses itself or has no area; list its corners in order around it")
    return pairs


Polygon = Annotated[tuple[Point, ...], AfterValidator(_simple_polygon)]


class Region(Value):
    """A rectangle or a polygon. Only its part on the plate counts."""

    x: Span | None = parameter("Extent in x", "The left and right sides of a rectangle.", None, unit="m")
    y: Span | None = parameter("Extent in y", "The bottom and top sides of a rectangle.", None, unit="m")
    polygon: Polygon | None = parameter("Polygon", "The corners, in place of x and y.", None, unit="m")

    @property
    def corners(self) -> Points:
        return Box(*self.x, *self.y).corners if self.x and self.y else as_points(self.polygon or ())

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.x is None, self.y is None) != (self.polygon is not None,) * 2:
            raise ValueError("needs either x and y, or a polygon")
        return self


class TemperatureMap(Value):
    values: PixelRows = parameter(
        "Map", "Rows from top to bottom, constant in each pixel, covering the plate.", unit="°C"
    )


def _form(value: object) -> str:
    if isinstance(value, dict | TemperatureMap):
        return "<map>"
    return "<formula>" if isinstance(value, str) else "<number>"


Temperature = Annotated[
    Annotated[Number, Tag("<number>")]
    | Annotated[FormulaText, Tag("<formula>")]
    | Annotated[TemperatureMap, Tag("<map>")],
    Discriminator(_form),
]


class Target(Value):
    temperature: Temperature = parameter(
        "Target temperature",
        "A number, a formula in x and y (metres) or a map. J measures the distance from it.",
        20.0,
        symbol="ū",
        unit="°C",
    )
    region: Region | None = parameter(
        "Region", "Where the objective counts. Left out, the whole plate.", None, symbol="A"
    )

    def sample(self, box: Box, x: Reals, y: Reals) -> Reals:
        """ū on the grid of x and y, on a plate with this box: shape (len(y), len(x))."""
        if isinstance(self.temperature, TemperatureMap):
            return self.temperature.values.sample(box, x, y)
        if isinstance(self.temperature, str):
            return parse(self.temperature)(x, y)
        return np.full((len(y), len(x)), self.temperature)
