"""A cooling channel: its centre line, and how it takes up heat."""

from functools import cached_property
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from heatgui.design.coolant import Coolant, FlowingCoolant
from heatgui.design.duct import Duct
from heatgui.design.hydraulics import Flow, flow
from heatgui.design.value import Count, FaultsFound, Number, Point, Positive, Value, parameter
from heatgui.errors import Fault
from heatgui.geometry import contact, interpolation
from heatgui.geometry.arrays import Points, as_pairs, as_points
from heatgui.geometry.curve import Curve

MOST_POINTS = 50_000


def spoken(place: complex) -> str:
    """A place on the plate, for a message."""
    return f"({place.real:.4g}, {place.imag:.4g}) m"


class Channel(Value):
    points: tuple[Point, ...] = parameter("Points", "[x, y] from inlet to outlet.", unit="m", max_length=MOST_POINTS)
    closed: bool = parameter("Closed", "A loop. An open channel has both ends on the plate's edges.", False)
    shape: Literal["smooth", "polyline"] = parameter(
        "Shape", "The cubic spline through the points, or straight lines between them.", "smooth"
    )
    corners: tuple[Count, ...] = parameter(
        "Corners", "The indices, from 0, of the points at which a smooth channel begins a new spline.", ()
    )
    fillet: Number = parameter(
        "Fillet", "Rounds a polyline's corners to this radius, or less where it does not fit.", 0.0, unit="m", ge=0
    )
    gamma: Positive | None = parameter(
        "Heat transfer",
        "Heat taken up per length and per kelvin between plate and coolant. Left out, it follows from the duct.",
        None,
        symbol="γ",
        unit="W/(m·K)",
    )
    coolant: Coolant = parameter("Coolant", "The law of the coolant's temperature along the channel.")
    duct: Duct | None = parameter("Duct", "The channel as built. Gives γ, ṁcp and the pressure drop.", None)
    ports: Literal["sliding", "fixed"] = parameter(
        "Ports", "Whether the optimizer may slide the inlet and the outlet along their edges.", "sliding"
    )

    @cached_property
    def curve(self) -> Curve:
        z, corners = self._distinct_points()
        if self.shape == "polyline":
            return interpolation.polyline(z, self.closed, self.fillet)
        return interpolation.spline(z, self.closed, corners)

    @property
    def flow(self) -> Flow | None:
        return flow(self.duct, self.coolant.inlet) if self.duct else None

    @property
    def conductance(self) -> float:
        """γ: as typed, or else from the duct."""
        return self.gamma or (self.flow.gamma if self.flow else 0.0)

    @property
    def capacity_rate(self) -> float | None:
        """ṁcp under the flow law: as typed, or else from the duct."""
        if not isinstance(self.coolant, FlowingCoolant):
            return None
        return self.coolant.capacity_rate or (self.flow.capacity_rate if self.flow else None)

    @property
    def width(self) -> float:
        """In the plane of the plate; 0 without a duct."""
        return self.duct.breadth if self.duct else 0.0

    def through(self, z: Points) -> "Channel":
        """The same channel as a smooth curve through other points, which are trusted to be valid."""
        return self.replace_unchecked(points=as_pairs(z), shape="smooth", corners=(), fillet=0.0)

    def _distinct_points(self) -> tuple[Points, list[int]]:
        """The points without immediate repeats, and the corners' indices among them."""
        z = as_points(self.points)
        tiny, fresh = 1e-6 * abs(z - z[:1]).max(initial=0), np.ones(len(z), bool)
        fresh[1:] = abs(z[1:] - z[:-1]) > tiny
        z, index = z[fresh], fresh.cumsum() - 1
        if self.closed and len(z) > 1 and abs(z[-1] - z[0]) <= tiny:
            z = z[:-1]
        return z, [int(index[corner]) % len(z) for corner in self.corners]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        faults = []
        if self.gamma is None and self.duct is None:
            faults.append(Fault("is missing; give it, or describe a duct", "gamma"))
        if isinstance(self.coolant, FlowingCoolant) and self.capacity_rate is None:
            faults.append(Fault("is missing; give it, or describe a duct", "coolant.capacity_rate"))
        least = 3 if self.closed else 2
        if not all(0 <= corner < len(self.points) for corner in self.corners):
            faults.append(Fault(f"must be indices of points, from 0 to {len(self.points) - 1}", "corners"))
        elif len(self._distinct_points()[0]) < least:
            kind = "a closed" if self.closed else "an open"
            faults.append(Fault(f"{kind} channel needs at least {least} different points", "points"))
        elif (place := contact.self_crossing(self.curve.outline)) is not None:
            message = f"the channel crosses itself at {spoken(place)}; move its points apart there"
            faults.append(Fault(message, "points", place))
        if faults:
            raise FaultsFound(*faults)
        return self
