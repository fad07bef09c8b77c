"""Straight sides and circular arcs, many at once: what outlines, holes and cells are bounded by."""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals

_STRAIGHT = 1e-7  # radians: an arc that turns by less has its centre too far away to be worked with


class Sides:
    """Side i runs from `start[i]` to `end[i]` as t goes from 0 to 1, and turns left by `turn[i]` radians."""

    def __init__(self, start: Points, end: Points, turn: Reals) -> None:
        self.start = start
        self.end = end
        self.turn = turn

    @classmethod
    def joined(cls, parts: Sequence["Sides"]) -> Self:
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in ("start", "end", "turn")))

    @classmethod
    def along(cls, polyline: Points) -> Self:
        return cls(polyline[:-1], polyline[1:], np.zeros(len(polyline) - 1))

    def __len__(self) -> int:
        return len(self.start)

    @cached_property
    def is_arc(self) -> Reals:
        return abs(self.turn) > _STRAIGHT

    @cached_property
    def _middle_velocity(self) -> Points:
        return (self.end - self.start) / np.sinc(self.turn / (2 * np.pi))

    @cached_property
    def lengths(self) -> Reals:
        return abs(self._middle_velocity)

    @cached_property
    def middles(self) -> Points:
        return self.at(np.arange(len(self)), 0.5)

    @cached_property
    def centres(self) -> Points:
        """The centre of each arc. That of a straight side means nothing."""
        return self.middles + 1j * self._middle_velocity / np.where(self.is_arc, self.turn, 1)

    def at(self, side: Indices | int, t: Reals | float) -> Points:
        turn = self.turn[side]
        chord = t * np.sinc(turn * t / (2 * np.pi)) * np.exp(0.5j * turn * (t - 1))
        return self.start[side] + self._middle_velocity[side] * chord

    def velocity(self, side: Indices | int, t: Reals | float) -> Points:
        return self._middle_velocity[side] * np.exp(1j * self.turn[side] * (t - 0.5))

    def left_normal(self, side: Indices | int, t: Reals | float) -> Points:
        return 1j * self.velocity(side, t) / self.lengths[side]

    def foot(self, side: Indices | int, z: Points) -> Reals:
        """The t of the point of each given side that is nearest to its z."""
        ahead = (z - self.middles[side]) / self._middle_velocity[side]
        turn = np.where(self.is_arc[side], self.turn[side], _STRAIGHT)
        return np.clip(0.5 + np.angle(1 + 1j * turn * ahead) / turn, 0, 1)

    def extremes(self) -> Points:
        """The points at which x or y may be least or greatest."""
        side = np.flatnonzero(self.is_arc)[:, None]
        headings = np.angle(np.array([1, 1j, -1, -1j]) / self._middle_velocity[side])
        t = np.clip(0.5 + headings / self.turn[side], 0, 1)
        return np.concatenate([self.start, self.end, self.at(side, t)[(t > 0) & (t < 1)]])
