"""Finding the items of a design: all of them, the one at a place, and the one that a fault names."""

import numpy as np
import shapely

from heatgui.design import Design
from heatgui.editing import paths
from heatgui.editing.area_items import (
    AreaItem,
    CellItem,
    HoleItem,
    KeepOutItem,
    OutlineItem,
    PatchItem,
    RegionItem,
    SpotItem,
)
from heatgui.editing.channel_item import ChannelItem, line_item
from heatgui.editing.items import Item, distance_to
from heatgui.editing.junctions import joints_of


def lines_of(design: Design) -> list[ChannelItem]:
    return [line_item(i, line) for i, channel in enumerate(design.channels) for line in range(len(channel.lines))]


def areas_of(design: Design) -> list[AreaItem]:
    kinds = (HoleItem, KeepOutItem, SpotItem, PatchItem, CellItem)
    listed = [kind(i) for kind in kinds for i in range(len(paths.get(design, kind.home)))]
    return [*listed, *([RegionItem()] if design.target.region else []), OutlineItem()]


def items_of(design: Design) -> list[Item]:
    """All items, those that are drawn on top first."""
    return [*lines_of(design), *areas_of(design)]


def line_at(design: Design, place: complex, reach: float) -> ChannelItem | None:
    """The nearest channel or branch, if the place is on its duct or within reach of its centre line."""
    gaps = {item: distance_to(item.outline(design), place) for item in lines_of(design)}
    near = (item for item, gap in gaps.items() if gap <= max(reach, item.width(design) / 2))
    return min(near, key=gaps.__getitem__, default=None)


def item_at(design: Design, place: complex, reach: float) -> Item | None:
    """The line at this place; or else the topmost area that covers it; or else the one whose border is nearest."""
    if line := line_at(design, place, reach):
        return line
    areas = areas_of(design)
    polygons = np.array([item.area(design).contour.polygon for item in areas], object)
    point = shapely.Point(place.real, place.imag)
    gaps = shapely.distance(shapely.boundary(polygons), point)
    covers = shapely.intersects_xy(polygons, place.real, place.imag)
    for item, gap, is_covered in zip(areas, gaps, covers, strict=True):
        is_hollow = isinstance(item, RegionItem | OutlineItem)
        if (is_covered and not is_hollow) or (gap <= reach and not item.lies_in_the_field):
            return item
    return areas[gaps.argmin()] if gaps.min() <= reach else None


def item_with_path(design: Design, path: str) -> Item | None:
    """The innermost item within which this path of the project file lies."""
    holders = [item for item in items_of(design) if f"{path}.".startswith(f"{paths.as_text(item.path)}.")]
    return max(holders, key=lambda item: len(item.path), default=None)


def junctions_of(design: Design) -> dict[tuple[ChannelItem, int], complex]:
    """The place of each end that lies on another line, by its own line and its index among that line's points."""
    places = {}
    for i, channel in enumerate(design.channels):
        lines = channel.lines
        for line, end, *_ in joints_of(channel):
            points = lines[line].points
            places[line_item(i, line), end * (len(points) - 1)] = complex(*points[-end])
    return places
