"""The geometry of each kind of SVG shape, in its own coordinates."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from math import comb, tau
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import svgelements

from heatgui.formats.drawings import sampling
from heatgui.geometry.arrays import Points, Reals, as_points

Path = tuple[Points, Reals]  # points, and their joints

SHAPES = ("path", "line", "polyline", "polygon", "rect", "circle", "ellipse")
NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def paths(element: Element, length: Callable[[str], float]) -> list[Path]:
    """The shape's subpaths. `length` gives the value of one of its attributes in user units, or 0."""
    match element.tag:
        case "path":
            return list(_subpaths(svgelements.Path(element.get("d", ""))))
        case "line":
            return _straight(np.array([complex(length("x1"), length("y1")), complex(length("x2"), length("y2"))]))
        case "polyline" | "polygon":
            numbers = NUMBER.findall(element.get("points", ""))
            if len(numbers) % 2:
                raise ValueError(f"a {element.tag} has an x without a y")
            z = as_points(np.array(numbers, float))
            return _straight(np.append(z, z[:1]) if element.tag == "polygon" else z)
        case "rect":
            return _rectangle(length)
    radii = (length("r"), length("r")) if element.tag == "circle" else _radii(length)
    return _ellipse(complex(length("cx"), length("cy")), *radii) if min(radii) > 0 else []


def _straight(z: Points) -> list[Path]:
    return [(z, np.ones(len(z), bool))] if len(z) > 1 else []


def _radii(length: Callable[[str], float]) -> tuple[float, float]:
    """The radii along x and y, of which one that is left out is like the other."""
    return length("rx") or length("ry"), length("ry") or length("rx")


def _ellipse(centre: complex, rx: float, ry: float) -> list[Path]:
    if rx == ry:
        return [sampling.from_pieces([centre + rx * sampling.unit_arc(0, tau)])]
    return [sampling.from_pieces([sampling.sampled(lambda t: centre + rx * np.cos(t) + 1j * ry * np.sin(t), 0, tau)])]


def _rectangle(length: Callable[[str], float]) -> list[Path]:
    width, height = length("width"), length("height")
    if min(width, height) <= 0:
        return []
    rx, ry = _radii(length)
    shape = svgelements.Rect(length("x"), length("y"), width, height, min(rx, width / 2), min(ry, height / 2))
    return list(_subpaths(shape))


def _subpaths(shape: Any) -> Iterator[Path]:
    pieces: list[Points] = []
    for segment in [*shape.segments(transformed=False), svgelements.Move()]:
        is_drawn = not isinstance(segment, svgelements.Move)
        if is_drawn and segment.start is not None:
            pieces.append(_points(segment))
        if pieces and (not is_drawn or isinstance(segment, svgelements.Close)):
            yield sampling.from_pieces(pieces)
            pieces = []


def _points(segment: Any) -> Points:
    if isinstance(segment, svgelements.Arc) and segment.sweep:
        return sampling.sampled(lambda t: np.asarray(segment.npoint(t)) @ [1, 1j])
    if isinstance(segment, svgelements.QuadraticBezier | svgelements.CubicBezier):
        return sampling.sampled(partial(_bezier, [complex(point.x, point.y) for point in segment]))
    return np.array([complex(point.x, point.y) for point in (segment.start, segment.end)])


def _bezier(controls: list[complex], t: Reals) -> Points:
    n = len(controls) - 1
    return np.sum([comb(n, i) * point * t**i * (1 - t) ** (n - i) for i, point in enumerate(controls)], axis=0)
