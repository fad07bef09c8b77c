"""Drawing a point to the plate's edges, into line with its neighbours, or onto a grid."""

from collections.abc import Iterable
from typing import NamedTuple

from heatgui.geometry.box import Box


class Snapped(NamedTuple):
    place: complex
    guides: tuple[tuple[complex, complex], ...] = ()  # from each neighbour that it lines up with


def snap(place: complex, box: Box, reach: float, grid: float, neighbours: Iterable[complex]) -> Snapped:
    """x and y are drawn separately: to an edge or a neighbour within `reach`, or else to the grid."""
    neighbours = list(neighbours)
    x = _nearest(place.real, [box.x0, box.x1, *(n.real for n in neighbours)], reach, grid)
    y = _nearest(place.imag, [box.y0, box.y1, *(n.imag for n in neighbours)], reach, grid)
    place = complex(x, y)
    return Snapped(place, tuple((n, place) for n in neighbours if n.real == x or n.imag == y))


def _nearest(value: float, lines: list[float], reach: float, grid: float) -> float:
    line = min(lines, key=lambda line: abs(line - value))
    if abs(line - value) <= reach:
        return line
    return float(f"{round(value / grid) * grid:.12g}")
