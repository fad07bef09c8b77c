"""The usual layouts of a channel, made to fill a box.

The open ones enter on the left edge, or with `vertical` on the bottom edge, and keep `margin` from the others.
"""

from typing import Literal, NamedTuple

import numpy as np

from heatgui.geometry.arrays import Points
from heatgui.geometry.box import Box


class Layout(NamedTuple):
    """Points, and how a channel runs through them. The corners of a polyline are meant to be filleted."""

    points: Points
    closed: bool = False
    shape: Literal["smooth", "polyline"] = "polyline"


def straight(box: Box, vertical: bool = False) -> Layout:
    return serpentine(box, 1, 0.0, vertical)


def u_turn(box: Box, margin: float, vertical: bool = False) -> Layout:
    return serpentine(box, 2, margin, vertical)


def serpentine(box: Box, passes: int, margin: float, vertical: bool = False) -> Layout:
    """Parallel passes, each in the middle of an equal strip. An even number leaves by the edge it entered."""
    along, across = _extent(box, vertical)
    border = min(max(margin, across / (2 * passes)), across / 2)
    y = np.linspace(border, across - border, passes).repeat(2)
    x = np.resize([margin, along - margin, along - margin, margin], 2 * passes)
    x[0], x[-1] = 0.0, along * (passes % 2)
    return Layout(_placed(x + 1j * y, box, vertical))


def double_spiral(box: Box, turns: int, margin: float, vertical: bool = False) -> Layout:
    """In to the middle and out again alongside, so that warm coolant runs next to cold. Both ports on one edge."""
    along, across = _extent(box, vertical)
    pitch = (min(along, across) - 2 * margin) / (4 * turns - 1)

    def arm(lane: int) -> list[complex]:
        points = [complex(0.0, margin + lane * pitch)]
        for turn in range(turns):
            inset = margin + (2 * turn + lane) * pitch
            points += [complex(along - inset, inset), complex(along - inset, across - inset)]
            points.append(complex(inset, across - inset))
            if turn < turns - 1:
                points.append(complex(inset, inset + 2 * pitch))
        return points

    outer, inner = arm(0), arm(1)
    inner[-1] = complex(outer[-1].real, inner[-1].imag)
    return Layout(_placed(np.array(outer + inner[::-1]), box, vertical))


def loop(box: Box, margin: float) -> Layout:
    return Layout(box.inset(margin).corners, closed=True)


def ellipse(box: Box, margin: float) -> Layout:
    inner, circle = box.inset(margin), np.exp(2j * np.pi * np.arange(12) / 12)
    points = inner.centre + (inner.width * circle.real + 1j * inner.height * circle.imag) / 2
    return Layout(points, closed=True, shape="smooth")


def _extent(box: Box, vertical: bool) -> tuple[float, float]:
    return (box.height, box.width) if vertical else (box.width, box.height)


def _placed(z: Points, box: Box, vertical: bool) -> Points:
    return box.clip(complex(box.x0, box.y0) + (1j * z.conj() if vertical else z))
