"""The size of an SVG drawing, told without tracing it."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from heatgui.formats.drawings import tally
from heatgui.formats.drawings.svg_shapes import SHAPES
from heatgui.formats.drawings.tally import POINTS_OF_A_CIRCLE, POINTS_OF_A_CURVE, Tally
from heatgui.geometry.arrays import Reals, running_sum

_CHUNK = 1 << 22  # characters that are looked at together
_POINTS_PER_NUMBER = np.zeros(256)  # for each command of a path: what it counts as, over how many numbers it takes
for _letters, _share in {
    "ML": 1 / 2, "HV": 1, "C": POINTS_OF_A_CURVE / 6, "SQ": POINTS_OF_A_CURVE / 4, "T": POINTS_OF_A_CURVE / 2,
    "A": POINTS_OF_A_CURVE / 7,
}.items():  # fmt: skip
    _POINTS_PER_NUMBER[list((_letters + _letters.lower()).encode())] = _share
_IS_COMMAND = _POINTS_PER_NUMBER > 0
_IS_DIGIT = np.isin(np.arange(256), list(b"0123456789."))


def check(root: Element, used_by: Callable[[Element], Element | None]) -> None:
    """Raises InputError if the drawing is over the limits, with each part counted as often as it is used."""
    shapes = [element for element in root.iter() if element.tag in SHAPES]
    tally.check_size(len(shapes))
    listed = dict(zip(shapes, _listed_points(shapes).tolist(), strict=True))

    def tally_of(element: Any) -> Tally:
        found = Tally(uses=Counter())
        for part in element.iter():
            if part.tag in SHAPES:
                found.entities += 1
                found.points += POINTS_OF_A_CIRCLE if _is_round(part) else listed[part]
            elif part.tag == "use" and (used := used_by(part)) is not None:
                found.entities += used.tag not in SHAPES  # so that uses of empty groups count too
                found.uses[used] += 1
        return found

    tally.check_with_uses(root, tally_of)


def _is_round(shape: Element) -> bool:
    return shape.tag in ("circle", "ellipse") or bool(shape.get("rx") or shape.get("ry"))


def _listed_points(shapes: list[Element]) -> Reals:
    """What the path or the list of points of each shape counts as."""
    texts = ["M" + (shape.get("d") or shape.get("points", "")) for shape in shapes]
    starts = running_sum(np.array([len(text) for text in texts], int))
    counts = np.zeros(len(shapes))
    for places, weights in _numbers("".join(texts).encode("ascii", "replace")):
        counts += np.bincount(starts.searchsorted(places, "right") - 1, weights, len(shapes))
        tally.check_size(0, counts.sum())
    return counts


def _numbers(data: bytes) -> Iterator[tuple[Reals, Reals]]:
    """Chunk by chunk, where each number begins, and its share of the points of the command that it belongs to."""
    codes = np.frombuffer(data, np.uint8)
    command = codes[:1]
    for start, stop in pairwise([*range(0, len(codes), _CHUNK), len(codes)]):
        chunk = codes[start : stop + 1]
        is_digit = _IS_DIGIT[chunk]
        before_numbers = np.flatnonzero(is_digit[1:] & ~is_digit[:-1])
        at_commands = np.flatnonzero(_IS_COMMAND[chunk])
        commands = np.append(command, chunk[at_commands])
        yield start + before_numbers, _POINTS_PER_NUMBER[commands[at_commands.searchsorted(before_numbers, "right")]]
        command = commands[-1:]
