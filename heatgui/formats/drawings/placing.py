"""A drawing's curves put into a design, as its channels, its keep-outs and the outline of its plate."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import log, pi
from typing import Literal, NamedTuple

import numpy as np
import shapely

from heatgui.design import Channel, ConstantCoolant, Design
from heatgui.errors import InputError
from heatgui.formats.drawings import ports, smoothing
from heatgui.formats.drawings.stroke import Drawing, Stroke, box_of
from heatgui.formats.resizing import resized
from heatgui.formats.units import METRES
from heatgui.geometry import contact
from heatgui.geometry.arrays import Pairs, as_columns, as_pairs, as_points
from heatgui.geometry.box import Box

Role = Literal["channel", "keep-out", "plate", "none"]
MARGIN = 0.1  # of the plate's shorter side: left free by "fit to plate"

_LAYER_NAMES: dict[Role, str] = {
    "none": r"wall",
    "keep-out": r"keep.?out|hole|bolt|no.?go",
    "plate": r"^plate$|plate.outline",
    "channel": r"channel|cent(re|er).?line|tube|pipe",
}


@dataclass(frozen=True)
class CurveChoices:
    roles: tuple[Role, ...]  # of each of the drawing's strokes
    unit: str
    place: Literal["drawn", "centred", "fit"] = "drawn"  # a curve that is the plate overrides it
    corners: Literal["auto", "smooth", "straight"] = "auto"  # between the points of a polyline
    reverse: bool = False
    close: bool = False  # whether an open channel is made a loop


class Placed(NamedTuple):
    design: Design
    notes: tuple[str, ...]


def suggest(drawing: Drawing, design: Design) -> CurveChoices:
    """By the layers' names where they tell; or else the longest curve that is not the plate is the channel."""
    strokes, box = drawing.strokes, design.plate.box
    roles = [_named_role(stroke) for stroke in strokes]
    if "plate" not in roles and len(strokes) > 1:
        frames = (i for i, stroke in enumerate(strokes[:50]) if _is_frame(stroke, strokes))
        if (frame := next(frames, None)) is not None:
            roles[frame] = "plate"
    if "channel" not in roles:
        free = [i for i, role in enumerate(roles) if role is None] or [0]
        whole = drawing.sampled and not any(strokes[i].closed for i in free)
        for i in free[:20] if whole else free[:1]:
            roles[i] = "channel"
    choices = CurveChoices(tuple(role or "none" for role in roles), drawing.unit or "m")
    if drawing.unit is None:
        used = _used_box(drawing, choices)
        sizes = {unit: max(used.width / box.width, used.height / box.height) * METRES[unit] for unit in ("m", "mm")}
        choices = replace(choices, unit=min(sizes, key=lambda unit: abs(log(sizes[unit]))))
    if "plate" in choices.roles:
        return choices if drawing.unit != "px" else replace(choices, place="fit")
    used = _used_box(drawing, choices)
    share = max(used.width / box.width, used.height / box.height) * METRES[choices.unit]
    # A list of points that lies on the plate, with ends far from its edges, is a loop that does not repeat one.
    trials = [choices, *[replace(choices, close=True)] * drawing.sampled, replace(choices, place="centred")]
    for trial in trials if drawing.unit != "px" and share > 0.05 else ():
        with suppress(InputError):
            place(drawing, design, trial)
            return trial
    return replace(choices, place="fit")


def frame(drawing: Drawing, design: Design, choices: CurveChoices) -> tuple[Box, float, complex]:
    """The plate, and the scale and the shift that take the drawing onto it."""
    box, scale = design.plate.box, METRES[choices.unit]
    if "plate" in choices.roles:
        outline = drawing.strokes[choices.roles.index("plate")].box
        if choices.place == "fit" and outline.area:
            scale = min(box.width / outline.width, box.height / outline.height)
        width, height = outline.width * scale, outline.height * scale
        if max(abs(width - box.width), abs(height - box.height)) > 1e-6 * box.size:
            box = Box(box.x0, box.x0 + width, box.y0, box.y0 + height)
        return box, scale, box.centre - outline.centre * scale
    if choices.place == "drawn":
        return box, scale, 0j
    used = _used_box(drawing, choices)
    if choices.place == "fit":
        room = box.inset(MARGIN * min(box.width, box.height))
        scale = 1 / max(used.width / room.width, used.height / room.height)
    return box, scale, box.centre - used.centre * scale


def place(drawing: Drawing, design: Design, choices: CurveChoices) -> Placed:
    """Channels, and keep-outs, replace the design's if any are chosen. Raises InputError if they do not fit."""
    if set(choices.roles) <= {"none"}:
        raise InputError("Nothing is chosen; make a curve a channel or a keep-out")
    box, scale, shift = frame(drawing, design, choices)
    notes = []

    def chosen(wanted: Role) -> list[Stroke]:
        pairs = zip(drawing.strokes, choices.roles, strict=True)
        return [stroke.moved(scale, shift) for stroke, role in pairs if role == wanted]

    if box != design.plate.box:
        design = resized(design, box)
        notes.append(f"The plate becomes {box.width * 1e3:.5g} × {box.height * 1e3:.5g} mm.")
    if abs((factor := scale / METRES[choices.unit]) - 1) > 1e-6:
        notes.append(f"The drawing is scaled to {100 * factor:.3g} % of its size.")
    corner = {"auto": smoothing.SAMPLED_CORNER if drawing.sampled else smoothing.DRAWN_CORNER, "smooth": pi}
    reach = np.inf if choices.place != "drawn" and "plate" not in choices.roles else ports.NEAR * box.size
    channels = []
    for stroke in chosen("channel"):
        if choices.close and not stroke.closed:
            stroke = Stroke(np.append(stroke.points, stroke.points[0]), np.append(stroke.joints, True))
        if choices.corners != "straight":
            stroke = smoothing.smoothed(stroke, corner[choices.corners])
        carried = stroke if stroke.closed else ports.carried(stroke, box, reach)
        if abs(carried.length - stroke.length) > 1e-4 * box.size:
            notes.append("Open ends were carried to the edge of the plate.")
        channels.append(_like(design, carried.reversed() if choices.reverse else carried))
    changes = {"channels": channels} if channels else {}
    if keep_outs := [_outline(stroke) for stroke in chosen("keep-out")]:
        design = design.replace(limits=design.limits.replace(keep_out=keep_outs))
    return Placed(design.replace(**changes), tuple(dict.fromkeys(notes)))


def _like(design: Design, stroke: Stroke) -> Channel:
    """With the coolant and the duct of the design's channel that lies closest, so that an export loads as it was."""
    fields = smoothing.channel_fields(stroke)
    if not design.channels:
        return Channel(
            **fields, gamma=10 * max(design.plate.conductance) / design.plate.box.size, coolant=ConstantCoolant(u0=20)
        )
    some = shapely.points(as_columns(stroke.points[:: len(stroke.points) // 20 + 1]))
    return min(design.channels, key=lambda old: contact.line(old.curve.outline).distance(some).mean()).replace(**fields)


def _outline(stroke: Stroke) -> Pairs:
    if stroke.joints.all():
        return as_pairs(stroke.points)
    # Few corners make the optimizer quick, and the margin keeps the curve itself inside them.
    slack = 3e-3 * stroke.box.size
    shape = contact.polygon(stroke.points).buffer(slack, join_style="mitre").simplify(slack * 0.9)
    return as_pairs(as_points(shapely.get_coordinates(shape.exterior)) if hasattr(shape, "exterior") else stroke.points)


def _named_role(stroke: Stroke) -> Role | None:
    role = next((role for role, name in _LAYER_NAMES.items() if re.search(name, stroke.layer, re.IGNORECASE)), None)
    return None if role in ("plate", "keep-out") and not stroke.closed else role


def _is_frame(stroke: Stroke, strokes: Sequence[Stroke]) -> bool:
    """Whether it is a rectangle, perhaps with rounded corners, around all the others."""
    box = stroke.box
    if not stroke.closed or contact.polygon(stroke.points).area <= 0.97 * box.area:
        return False
    return all(box.depths(other.box.corners).min() > -0.1 * box.size for other in strokes[:500])


def _used_box(drawing: Drawing, choices: CurveChoices) -> Box:
    used = [stroke for stroke, role in zip(drawing.strokes, choices.roles, strict=True) if role != "none"]
    return box_of(np.concatenate([stroke.box.corners for stroke in used or drawing.strokes]))
