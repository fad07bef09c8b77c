"""A whole design, and the checks that concern more than one of its parts."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any, Literal

import numpy as np
from pydantic import ValidationInfo, field_validator

from heatgui.design.channel import Channel, spoken
from heatgui.design.formula import parse
from heatgui.design.limits import Limits
from heatgui.design.optimizer import Optimizer
from heatgui.design.plate import Plate
from heatgui.design.source import Source
from heatgui.design.target import Target
from heatgui.design.value import LARGEST, FaultsFound, Value, parameter
from heatgui.errors import Fault
from heatgui.geometry import contact
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box

ON_EDGE = 1e-6  # of the plate's size: how near an edge a port must be


class Design(Value):
    name: str = parameter("Name", "A title for the window and the report.", "")
    description: str = parameter("Description", "Notes of your own.", "")
    plate: Plate = parameter("Plate", "A rectangle with insulated edges.")
    source: Source = parameter("Heat source", "The heat that goes into the plate.")
    target: Target = parameter("Target", "The temperature that is wanted, and where.", Target.model_construct())
    channels: tuple[Channel, ...] = parameter("Channels", "Each with its own coolant.", ())
    objective: Literal["target", "peak", "mean", "uniformity"] = parameter(
        "Objective",
        "What is minimized over the region: J = ½∫(u − ū)², or the temperature's peak, mean or standard deviation.",
        "target",
    )
    limits: Limits = parameter("Limits", "What a channel must hold to be built.", Limits.model_construct())
    optimizer: Optimizer = parameter("Optimizer", "How the shape is improved.", Optimizer.model_construct())

    @property
    def length(self) -> float:
        """Of all channels together."""
        return sum((channel.curve.length for channel in self.channels), 0.0)

    @field_validator("source", "target", "channels")
    @classmethod
    def _fits_the_plate(cls, part: Any, info: ValidationInfo) -> Any:
        check: Any = {"source": _source_faults, "target": _target_faults, "channels": _channel_faults}
        if "plate" in info.data and (faults := list(check[info.field_name](part, info.data["plate"].box))):
            raise FaultsFound(*faults)
        return part


def finite_faults(values: Reals, x: Reals, y: Reals, path: str) -> list[Fault]:
    """The fault of a formula whose values on the grid of x and y are not all usable."""
    if abs(values).max() <= LARGEST:
        return []
    row, column = np.argwhere(~(abs(values) <= LARGEST))[0]
    place = complex(x[column], y[row])
    message = f"has no finite value at {spoken(place)}; look for a division by 0, a huge power or a root of x < 0"
    return [Fault(message, path, place)]


@lru_cache(maxsize=16)
def _formula_faults(text: str, box: Box, path: str) -> list[Fault]:
    x, y = np.linspace(box.x0, box.x1, 121), np.linspace(box.y0, box.y1, 121)
    return finite_faults(parse(text)(x, y), x, y, path)


def _source_faults(source: Source, box: Box) -> Iterator[Fault]:
    if source.formula is not None:
        yield from _formula_faults(source.formula, box, "formula")
    for i, patch in enumerate(source.patches):
        if patch.x[1] <= box.x0 or patch.x[0] >= box.x1 or patch.y[1] <= box.y0 or patch.y[0] >= box.y1:
            yield Fault("lies outside the plate; move it onto the plate", f"patches[{i}]")
    for i, spot in enumerate(source.spots):
        if box.depths(complex(spot.x, spot.y)).min() < -2 * spot.sigma:
            yield Fault("lies outside the plate; move it onto the plate", f"spots[{i}]")


def _target_faults(target: Target, box: Box) -> Iterator[Fault]:
    if isinstance(target.temperature, str):
        yield from _formula_faults(target.temperature, box, "temperature")
    if target.region:
        shared = contact.polygon(target.region.corners).intersection(contact.polygon(box.corners))
        if shared.area < 1e-6 * box.area:
            yield Fault("lies outside the plate or covers next to none of it; move or enlarge it", "region")


def _channel_faults(channels: tuple[Channel, ...], box: Box) -> Iterator[Fault]:
    slack = ON_EDGE * box.size
    for i, channel in enumerate(channels):
        path, extremes = f"[{i}].points", channel.curve.extremes
        depths = box.depths(extremes).min(0)
        if depths.min() < -slack:
            place = complex(extremes[depths.argmin()])
            yield Fault(f"the channel leaves the plate at {spoken(place)}; move it inside", path, place)
        elif channel.curve.length < 1e-4 * box.size:
            yield Fault("the channel is too short for this plate; check that its points are in metres", path)
        for name, end in () if channel.closed else (("inlet", 0), ("outlet", -1)):
            place = complex(*channel.points[end])
            if box.depths(place).min() > slack:
                message = f"the {name} at {spoken(place)} is not on an edge; move it to one, or close the channel"
                yield Fault(message, path, place)
    for (i, first), (j, second) in combinations(enumerate(channels), 2):
        if (meeting := contact.crossing(first.curve.outline, second.curve.outline)) is not None:
            message = f"channels {i + 1} and {j + 1} cross at {spoken(meeting)}; move them apart"
            yield Fault(message, f"[{j}].points", meeting)
