"""A curve as a file draws it: points, with the places marked at which one smooth piece meets the next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import radians
from typing import NamedTuple

import numpy as np

from heatgui.errors import InputError
from heatgui.geometry.arrays import Points, Reals
from heatgui.geometry.box import Box

MOST_PIECES = 100_000  # lines, arcs and other entities in one drawing
MOST_POINTS = 3_000_000
STEP = radians(3)  # the turn between the points of a curved piece


@dataclass(frozen=True, eq=False)
class Stroke:
    """Two joints in a row make a straight line. A loop repeats its first point."""

    points: Points
    joints: Reals  # a flag for each point, set at both ends
    layer: str = ""

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and bool(self.points[0] == self.points[-1])

    @cached_property
    def box(self) -> Box:
        return box_of(self.points)

    @cached_property
    def length(self) -> float:
        """Each chord of a curved piece counts as the arc over it."""
        steps = np.diff(self.points)
        chords = abs(steps)
        if self.joints.all():
            return float(chords.sum())
        smooth = np.pad(~self.joints[1:-1], 1).astype(int)
        curvature = smooth * np.pad(2 * np.minimum(abs(turns(self.points)), 0.5) / (chords[1:] + chords[:-1]), 1)
        angles = chords * (curvature[1:] + curvature[:-1]) / np.maximum(smooth[1:] + smooth[:-1], 1)
        return float((chords * (1 + angles**2 / 24)).sum())

    def reversed(self) -> "Stroke":
        return replace(self, points=self.points[::-1], joints=self.joints[::-1])

    def moved(self, scale: float, shift: complex) -> "Stroke":
        return replace(self, points=self.points * scale + shift)

    def without_repeats(self) -> "Stroke":
        tiny = 1e-9 * abs(self.points - self.points[0]).max()
        fresh = np.append(True, abs(np.diff(self.points)) > tiny)
        if fresh.all():
            return self
        points = self.points[fresh]
        points[-1] = self.points[-1]
        return replace(self, points=points, joints=np.logical_or.reduceat(self.joints, np.flatnonzero(fresh)))


class Drawing(NamedTuple):
    strokes: Sequence[Stroke]  # y upwards
    unit: str | None  # a key of units.METRES
    notes: tuple[str, ...] = ()
    sampled: bool = False  # a list of points, which does not say where the corners are


def polygon(points: Points, layer: str = "") -> Stroke:
    return Stroke(points, np.ones(len(points), bool), layer)


def from_pieces(pieces: Sequence[Reals]) -> tuple[Reals, Reals]:
    """The points and joints of smooth pieces, each of which begins where the one before ends."""
    joints = np.zeros(1 + sum(len(piece) - 1 for piece in pieces), bool)
    joints[np.cumsum([0, *(len(piece) - 1 for piece in pieces)])] = True
    return np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)]), joints


def trace(at: Callable[[Reals], Reals], start: float = 0, stop: float = 1) -> Reals:
    """Points of a smooth piece, complex or (n, 3), close enough that it turns by about STEP between them."""
    t = crowded(start, stop, 6)
    for _ in range(8):
        points = at(t)
        steps = np.diff(points if points.ndim > 1 else np.column_stack([points.real, points.imag]), axis=0)
        steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-300)
        turn = np.linalg.norm(np.diff(steps, axis=0), axis=1)
        if turn.max() < 1e-9:
            return points[[0, -1]]
        coarse = np.pad(turn > STEP, 1)
        coarse = np.flatnonzero(coarse[1:] | coarse[:-1])
        if not len(coarse):
            break
        t = np.insert(t, coarse + 1, (t[coarse] + t[coarse + 1]) / 2)
    return points


def crowded(start: float, stop: float, steps: int) -> Reals:
    """Even steps, with shorter ones at both ends, where a spline through the points is least exact."""
    at = np.concatenate([[0, 0.25, 0.5], np.arange(1, steps), [steps - 0.5, steps - 0.25, steps]])
    return start + (stop - start) * at / steps


def turns(points: Points) -> Reals:
    """To the left, at each point but the first and the last."""
    steps = np.diff(points)
    return np.angle(steps[1:] * steps[:-1].conj())


def box_of(points: Points) -> Box:
    return Box(*map(float, (points.real.min(), points.real.max(), points.imag.min(), points.imag.max())))


def flat_axes(points: Reals) -> tuple[list[int], str]:
    """Which two of x, y and z span the drawing, and a note if the third is not constant."""
    sides = np.ptp(points, axis=0)
    flat = sides <= 1e-6 * sides.max()
    if flat[2] or not flat.any():
        return [0, 1], "" if flat[2] else "The curves do not lie in one plane of the axes; they are seen from above."
    return [0, 2] if flat[1] else [1, 2], ""


def check_size(pieces: int, points: int = 0) -> None:
    if pieces > MOST_PIECES or points > MOST_POINTS:
        raise InputError(
            f"has more than {MOST_PIECES:,} entities or {MOST_POINTS:,} points, which are the limits; "
            "export the channel and the plate alone"
        )
