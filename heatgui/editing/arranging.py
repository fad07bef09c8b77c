"""Mirroring, copying and redrawing whole shapes."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

import numpy as np
import shapely

from heatgui.design import Design
from heatgui.editing import drafts, junctions
from heatgui.editing.area_items import AreaItem
from heatgui.editing.channel_item import BranchItem, ChannelItem
from heatgui.editing.finding import areas_of
from heatgui.editing.fitting import few_points
from heatgui.editing.items import MOST_HANDLES, Item, Mapping, shifting, stretch
from heatgui.editing.layouts import rounded
from heatgui.errors import InputError
from heatgui.geometry.arrays import as_pairs
from heatgui.messages import Message

_GAP = 0.1  # between an area and its copy, of its smaller side
_FARTHEST_STEP = 12  # at which room for the copy of an area is looked for
_MOST_TRIALS = 12  # of places that look free, each of which takes a check of the whole design
_FOLLOWED_TO = 1 / 1500  # of the plate's size: how closely a channel through fewer points follows the old one


def mirrored(design: Design, item: Item, sx: float, sy: float) -> Design:
    """The shape is mirrored about the middle of the plate, so that ports land on edges. A branch takes its channel."""
    whole = ChannelItem(item.index) if isinstance(item, BranchItem) else item
    return whole.mapped(design, stretch(design.plate.sheet.box.centre, sx, sy))


def duplicated(design: Design, item: Item, sound: Design) -> tuple[Design, Item]:
    """The design with a copy of the shape in the nearest free place, and the address of that copy.

    `sound` is the last design without a fault, and the same as `design` unless that is a draft.
    """
    doubled, twin = item.copied(design)
    mappings = _free_places(design, item) if isinstance(item, AreaItem) else _sidesteps(design, item)
    for mapping, _ in zip(mappings, range(_MOST_TRIALS), strict=False):
        with suppress(InputError):
            if isinstance(item, BranchItem):  # on top of its twin, it would take that along
                copy = twin.with_value(design, item.value(item.mapped(design, mapping)))
            else:
                copy = twin.mapped(doubled, mapping)
            return drafts.checked(copy, sound), twin
    if isinstance(item, AreaItem):
        return twin.mapped(doubled, shifting(_overlapping_step(design, item))), twin
    template = "there is no room for a copy of this {noun}; make it smaller or move it aside"
    raise InputError(Message("no_room", template, noun=item.noun))


def _free_places(design: Design, item: AreaItem) -> Iterator[Mapping]:
    """Whole steps, the nearest first, that leave an area on the plate and clear of the others of its kind."""
    box = item.box(design)
    sheet = design.plate.sheet
    gap = rounded(_GAP * min(box.width, box.height))
    if not item.lies_in_the_field:
        gap = max(gap, rounded(sheet.size / 25))
    own = item.area(design).contour.polygon
    others = [other.area(design).contour.polygon for other in areas_of(design) if type(other) is type(item)]
    steps = range(_FARTHEST_STEP, -_FARTHEST_STEP - 1, -1)
    for column, row in sorted(product(steps, steps), key=lambda step: abs(step[0]) + 1.1 * abs(step[1])):
        shift = complex(column * (box.width + gap), row * (box.height + gap))
        copy = shapely.transform(own, lambda xy, shift=shift: xy + np.array([shift.real, shift.imag]))
        if sheet.outline.polygon.contains(copy) and not shapely.intersects(others, copy).any():
            yield shifting(shift)


def _overlapping_step(design: Design, item: AreaItem) -> complex:
    """Where no place is free, the copy lies askew over the shape, so that both can be seen."""
    box = item.box(design)
    return max(min(box.width, box.height) / 5, design.plate.sheet.size / 60) * (1 - 1j)


def _sidesteps(design: Design, item: Item) -> Iterator[Mapping]:
    box = item.box(design)
    plate = design.plate.sheet.box
    gap = max(design.limits.min_spacing or 0, plate.size / 12)
    beside = [1j * (box.height + gap), box.width + gap]
    near = [1j * gap, complex(gap)]
    for step in near if isinstance(item, BranchItem) else beside + near:
        for sign in (1, -1):
            if not isinstance(item, BranchItem) or _is_sideways(item, design, step):
                yield shifting(sign * step)
    if not isinstance(item, BranchItem):
        yield from (stretch(plate.centre, sx, sy) for sx, sy in ((1, -1), (-1, 1), (-1, -1)))


def _is_sideways(item: Item, design: Design, step: complex) -> bool:
    chord = np.diff(item.points(design)[[0, -1]])[0]
    return bool(abs((chord / step).imag) >= abs((chord / step).real))


def simplified(design: Design, item: ChannelItem) -> Design:
    """The design in which each line of the channel runs through few enough points to have handles."""
    before = channel = item.channel(design)
    for line, curve in enumerate(junctions.curves_of(before)):
        if len(before.lines[line].points) > MOST_HANDLES:
            z = curve(curve.parameter(np.linspace(0, curve.length, 1200, endpoint=not curve.closed)))
            points = as_pairs(few_points(z, curve.closed, _FOLLOWED_TO * design.plate.box.size))
            channel = junctions.with_line(channel, line, points=points, shape="smooth", corners=(), fillet=0.0)
    return item.with_channel(design, junctions.rejoined(before, channel))
