"""Finding, mirroring and copying whole shapes."""

import numpy as np
import shapely

from heatgui.design import Design
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.fitting import few_points
from heatgui.editing.items import Item, KeepOutItem, Mapping, PatchItem, RegionItem, SpotItem, bounds, feet
from heatgui.errors import InputError
from heatgui.geometry import contact
from heatgui.geometry.arrays import as_pairs


def items_of(design: Design) -> list[Item]:
    """From the top of the picture down."""
    return [
        *(ChannelItem(i) for i in range(len(design.channels))),
        *(KeepOutItem(i) for i in range(len(design.limits.keep_out))),
        *(SpotItem(i) for i in range(len(design.source.spots))),
        *(PatchItem(i) for i in range(len(design.source.patches))),
        *([RegionItem()] if design.target.region else []),
    ]


def item_at(design: Design, place: complex, reach: float) -> Item | None:
    """The topmost item whose outline is within reach, or else a keep-out or a heater that covers the place."""
    items = items_of(design)
    for item in items:
        half_width = item.value(design).width / 2 if isinstance(item, ChannelItem) else 0.0
        if abs(feet(item.outline(design), place) - place).min() <= max(reach, half_width):
            return item
    filled = (item for item in items if not isinstance(item, ChannelItem | RegionItem))
    covering = (i for i in filled if shapely.contains_xy(contact.polygon(i.outline(design)), place.real, place.imag))
    return next(covering, None)


def stretch(centre: complex, sx: float, sy: float, shift: complex = 0j) -> Mapping:
    """Scales about `centre`, mirroring where a factor is negative, and then shifts."""
    return lambda z: centre + shift + sx * (z - centre).real + 1j * sy * (z - centre).imag


def centre_of(design: Design, item: Item) -> complex:
    return complex(bounds(item.outline(design)).mean())


def mapped(design: Design, item: Item, mapping: Mapping) -> Design:
    return item.with_points(design, item.points_mapped(design, mapping))


def mirrored(design: Design, item: Item, sx: float, sy: float) -> Design:
    """About the middle of the plate, so that ports land on edges."""
    return mapped(design, item, stretch(design.plate.box.centre, sx, sy))


def duplicated(design: Design, item: Item) -> tuple[Design, Item]:
    """The copy is put beside the item, or mirrored, wherever there is room on the plate."""
    box, corners = design.plate.box, bounds(item.outline(design))
    size, gap = corners[2] - corners[0], max(design.limits.min_spacing or 0, box.size / 12)
    steps = [sign * step for step in (1j * (size.imag + gap), size.real + gap, 1j * gap, gap) for sign in (1, -1)]
    mirrors = [stretch(box.centre, sx, sy) for sx, sy in ((1, -1), (-1, 1), (-1, -1))]
    failure = InputError(f"there is no room for a copy of this {item.noun}; make it smaller or move it aside")
    for mapping in (*(stretch(0j, 1, 1, step) for step in steps), *mirrors):
        z = item.points_mapped(design, mapping)
        if box.depths(z).min() >= min(box.depths(item.points(design)).min(), 0) - 1e-9 * box.size:
            try:
                return item.copied(design, z)
            except InputError as error:
                failure = failure if isinstance(item, ChannelItem) else error
    raise failure


def simplified(design: Design, item: ChannelItem) -> Design:
    """The channel through few enough points to have handles."""
    curve = item.value(design).curve
    z = curve(curve.parameter(np.linspace(0, curve.length, 1200, endpoint=not curve.closed)))
    points = as_pairs(few_points(z, curve.closed, design.plate.box.size / 1500))
    return item.changed(design, points=points, shape="smooth", corners=(), fillet=0)
