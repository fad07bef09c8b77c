"""The templates before they meet holes and ports. Each fills an area, and is entered at its bottom left.

`margin` is how far that area lies inside the plate. Passes lie in the middles of equal strips of the plate.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import orient

from heatgui.geometry.arrays import Points, Reals
from heatgui.geometry.box import Box
from heatgui.geometry.templates.polylines import SAME_PLACE, along_ring, largest, point, points_of

LEFT, RIGHT, DOWN, UP = -1 + 0j, 1 + 0j, -1j, 1j
_PASSES_PER_BRANCH = 3  # of parallel serpentines: the fewest that lead from one header to the other with a bend
_ELLIPSE_POINTS = 12
_NARROWEST_LAP = 0.8  # of the pitch: a spiral does not reach into narrower parts of the area
_BESIDE_A_STEP = 0.45  # of the pitch: a rung this near a step of the outline would crowd the header that follows it


class End(NamedTuple):
    """Where a pattern is entered or left."""

    place: complex
    exits: tuple[complex, ...]  # the directions in which a line may leave it, the natural one first


class Pattern(NamedTuple):
    lines: list[Points]  # joined at their ends only
    ends: tuple[End, ...]  # the inlet and the outlet; a loop has none
    pitch: float  # between neighbouring lines
    ends_slide: bool = False  # each end is a tee, which can move along its crossbar


Maker = Callable[[shapely.Polygon, int, float], Pattern]


def serpentine(area: shapely.Polygon, passes: int, margin: float) -> Pattern:
    """An even number of passes leaves by the side at which it entered."""
    box = box_of(area)
    y, pitch = _spread(box.y0, box.y1, passes, margin)
    z = np.resize([box.x0, box.x1, box.x1, box.x0], 2 * passes) + 1j * y.repeat(2)
    return Pattern([z], (End(z[0], (LEFT, DOWN)), End(z[-1], (RIGHT if passes % 2 else LEFT, UP))), pitch)


def closed_serpentine(area: shapely.Polygon, bights: int, margin: float) -> Pattern:
    """A serpentine of two passes a bight, whose ends are joined behind its turns."""
    (z,), _, pitch, _ = serpentine(area, 2 * bights, margin)
    box = box_of(area)
    inner = z[1:-1]
    inner[inner.real == box.x0] += min(pitch, box.width / 4)
    return Pattern([np.append(z, z[0])], (), pitch)


def double_spiral(area: shapely.Polygon, turns: int, margin: float) -> Pattern:
    """In to the middle along the outline, and out again alongside, so that warm coolant runs next to cold."""
    lanes = 2 * turns
    pitch = _depth(area) / (lanes - 0.5)
    box = box_of(area)
    laps = []
    for lane in range(lanes):
        wide_part = largest(area.buffer(-(lane + _NARROWEST_LAP / 2) * pitch, join_style="mitre"))
        ring = orient(wide_part.buffer(_NARROWEST_LAP / 2 * pitch, join_style="mitre")).exterior
        corners = points_of(ring)
        start = ring.project(point(corners[abs(corners - complex(box.x0, box.y0)).argmin()]))
        left_open = pitch if lane == lanes - 1 else 2 * pitch  # for the lanes that lead further in
        laps.append(along_ring(ring, start, max(ring.length - left_open, ring.length / 2)))
    z = np.concatenate([*laps[::2], np.concatenate(laps[1::2])[::-1]])
    return Pattern([z], (End(z[0], (LEFT,)), End(z[-1], (LEFT,))), pitch)


def loop(area: shapely.Polygon, _count: int, _margin: float) -> Pattern:
    box = box_of(area)
    return Pattern([points_of(orient(area).exterior)], (), min(box.width, box.height))


def ellipse(area: shapely.Polygon, _count: int, _margin: float) -> Pattern:
    box = box_of(area)
    circle = np.exp(2j * np.pi * np.arange(_ELLIPSE_POINTS) / _ELLIPSE_POINTS)
    z = box.centre + (box.width * circle.real + 1j * box.height * circle.imag) / 2
    return Pattern([np.append(z, z[0])], (), min(box.width, box.height))


def z_ladder(area: shapely.Polygon, rungs: int, margin: float) -> Pattern:
    """Rungs between two headers, which are entered and left at opposite ends."""
    box = box_of(area)
    x, pitch = _spread(box.x0, box.x1, rungs, margin)
    x[1:-1] = [_off_steps(at, area, _BESIDE_A_STEP * pitch) for at in x[1:-1]]
    return _between_headers([at + 1j * np.array([box.y0, box.y1]) for at in x], pitch)


def u_ladder(area: shapely.Polygon, rungs: int, margin: float) -> Pattern:
    """Rungs between two headers, which are entered and left at the same end."""
    lines, (inlet, _), pitch, _ = z_ladder(area, rungs, margin)
    return Pattern(lines, (inlet, End(lines[0][-1], (LEFT, UP))), pitch)


def parallel_serpentines(area: shapely.Polygon, branches: int, margin: float) -> Pattern:
    """A Z ladder whose rungs are serpentines."""
    box = box_of(area)
    x, pitch = _spread(box.x0, box.x1, _PASSES_PER_BRANCH * branches, margin)
    pitch = min(pitch, box.height / 4)
    y = np.array([box.y0, box.y1 - pitch, box.y1 - pitch, box.y0 + pitch, box.y0 + pitch, box.y1])
    return _between_headers([own.repeat(2) + 1j * y for own in x.reshape(branches, -1)], pitch)


def tree(area: shapely.Polygon, branches: int, margin: float) -> Pattern:
    """The flow is halved again and again, crosses the plate, and is gathered in the same way."""
    box = box_of(area)
    y, pitch = _spread(box.y0, box.y1, branches, margin)
    levels = int(np.ceil(np.log2(branches)))
    step = min(pitch, box.width / (2 * levels + 2))
    lines = []

    def grow(leaves: Reals, inset: float) -> tuple[complex, complex]:
        """Adds the lines that lead to these leaves, and gives the place at which each side of them begins."""
        left, right = box.x0 + inset, box.x1 - inset
        if len(leaves) == 1:
            middle = complex(box.centre.real, leaves[0])
            return middle, middle
        halves = [grow(half, inset + step) for half in np.array_split(leaves, 2)]
        level = sum(start.imag for start, _ in halves) / 2
        for half in halves:
            for x, onward in zip((left, right), half, strict=True):
                lines.append(np.array([complex(x, level), complex(x, onward.imag), onward]))
        return complex(left, level), complex(right, level)

    inlet, outlet = grow(y, 0.0)
    return Pattern(lines, (End(inlet, (LEFT,)), End(outlet, (RIGHT,))), min(pitch, step), ends_slide=True)


def box_of(area: shapely.Geometry) -> Box:
    x0, y0, x1, y1 = area.bounds
    return Box(x0, x1, y0, y1)


def _depth(area: shapely.Polygon) -> float:
    """How far the sides of the area can move inwards before nothing is left of it."""
    low, high = 0.0, area.length / 2
    while high - low > SAME_PLACE:
        middle = (low + high) / 2
        low, high = (low, middle) if area.buffer(-middle, join_style="mitre").is_empty else (middle, high)
    return low


def _off_steps(x: float, area: shapely.Polygon, near: float) -> float:
    """A rung that is near an upright side of the area is put just beyond it, so that it ends where the side begins."""
    z = points_of(orient(area).exterior)
    for start, side in zip(z[:-1], np.diff(z), strict=True):
        if abs(side.real) < SAME_PLACE and abs(side.imag) > near > abs(start.real - x):
            return start.real + np.sign(side.imag) * 2 * SAME_PLACE
    return x


def _between_headers(rungs: list[Points], pitch: float) -> Pattern:
    headers = [np.array([one[end], other[end]]) for one, other in pairwise(rungs) for end in (0, -1)]
    return Pattern([*rungs, *headers], (End(rungs[0][0], (LEFT, DOWN)), End(rungs[-1][-1], (RIGHT, UP))), pitch)


def _spread(low: float, high: float, count: int, margin: float) -> tuple[Reals, float]:
    """The places of so many lines from low to high, and the distance between them."""
    border = max((high - low + 2 * margin) / (2 * count) - margin, 0.0)
    places = np.linspace(low + border, high - border, count)
    return places, float(places[1] - places[0]) if count > 1 else high - low
