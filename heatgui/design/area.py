"""A rectangle, a circle, or a polygon whose sides may be arcs: an outline, a hole, a cell, a keep-out or a region."""

from functools import cached_property
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from heatgui.design.value import FaultsFound, Number, Point, Positive, Span, Value, parameter, refusal
from heatgui.errors import Fault
from heatgui.geometry import contact
from heatgui.geometry.arrays import Points
from heatgui.geometry.box import Box
from heatgui.geometry.contour import Contour
from heatgui.messages import Complaint, Place

LARGEST_BULGE = 1e3  # such an arc is within a quarter of a degree of a whole circle

Corners = tuple[tuple[float, ...], ...]


def _contour_of(corners: Corners) -> Contour:
    bulges = [corner[2] if len(corner) > 2 else 0.0 for corner in corners]
    return Contour(np.array([complex(*corner[:2]) for corner in corners]), np.array(bulges))


def _simple(corners: Corners) -> Corners:
    """The corners without immediate repeats. They must bound an area without crossing."""
    pairs = zip(corners, corners[1:] + corners[:1], strict=True)
    corners = tuple(corner for corner, following in pairs if corner[:2] != following[:2])
    contour = _contour_of(corners)
    if len(corners) < (2 if contour.bulges.any() else 3):
        raise refusal("few_corners", "needs at least 3 different corners, or 2 and an arc")
    if abs(contour.bulges).max() > LARGEST_BULGE:
        raise refusal("large_bulge", "has a bulge over {most:g}; a bulge is tan(angle/4)", most=LARGEST_BULGE)
    if not contour.polygon.is_valid:
        place = contact.self_crossing(contour.points()) or complex(contour.corners[0])
        template = "crosses itself at {place}, or has no area; list its corners in order around it"
        raise FaultsFound(Fault(Complaint("crosses_itself", template, place=Place(place)), place=place))
    return corners


Corner = Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)]
Polygon = Annotated[tuple[Corner, ...], AfterValidator(_simple)]


class Area(Value):
    """It has `x` and `y`, or a `centre` and a `diameter`, or a `polygon`."""

    x: Span | None = parameter("Extent in x", "The left and right sides of a rectangle.", None, unit="m")
    y: Span | None = parameter("Extent in y", "The bottom and top sides of a rectangle.", None, unit="m")
    centre: Point | None = parameter("Centre", "[x, y] of a circle.", None, unit="m")
    diameter: Positive | None = parameter("Diameter", "Of a circle.", None, symbol="D", unit="m")
    polygon: Polygon | None = parameter(
        "Polygon",
        "Corners [x, y] in either order. A third number is the bulge of the side that starts there: "
        "tan(angle/4), positive counter-clockwise.",
        None,
        unit="m",
    )

    @cached_property
    def contour(self) -> Contour:
        """The boundary. That of a polygon has its corners in the order given."""
        if self.x and self.y:
            return Contour(Box(*self.x, *self.y).corners)
        if self.centre and self.diameter:
            return Contour.circle(complex(*self.centre), self.diameter)
        return _contour_of(self.polygon or ())

    @property
    def corners(self) -> Points:
        """The corners of a polygon that follows the boundary, arcs included."""
        return self.contour.points()[:-1]

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [form for form in ((self.x, self.y), (self.centre, self.diameter), (self.polygon,)) if any(form)]
        if len(given) != 1 or not all(given[0]):
            raise refusal("form_of_area", "needs either x and y, or a centre and a diameter, or a polygon")
        return self
