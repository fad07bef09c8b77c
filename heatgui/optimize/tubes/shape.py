"""Filleted polylines, and the derivatives of their points by a step of the corners and the ports.

Each tube is a row of pieces: a straight along each side, and an arc at each corner. A place on it is a piece and a
share u of that. A name that begins with `d_` holds derivatives, with one column for each entry of a step.
"""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from heatgui.geometry import contact
from heatgui.geometry.arrays import Indices, Points, Reals, running_sum
from heatgui.geometry.sides import Sides
from heatgui.optimize.tubes.bending import Bending

_LEAST_TURN = 1e-6  # radians: an arc must have some length
_OUTLINE_TURN = np.radians(15)  # between the points of an outline


class Places(NamedTuple):
    piece: Indices
    u: Reals


class _Pieces(NamedTuple):
    start: Points
    heading: Points  # the unit tangent at the start
    length: Reals  # of a straight, it is negative if the bends at its ends overlap
    turn: Reals
    d_start: Points
    d_heading: Reals  # of its angle
    d_length: Reals
    d_turn: Reals


class Tubes:
    """`polylines` holds each tube's ports and corners. A loop does not repeat its first corner."""

    def __init__(self, bending: Bending, polylines: list[Points]) -> None:
        self.bending = bending
        self.polylines = polylines
        self._d_points = _freedoms(bending, polylines)
        self.size = self._d_points[0].shape[1]
        """The number of entries of a step."""

        parts = [_pieces(*tube, bending.radius) for tube in zip(polylines, self._d_points, bending.closed, strict=True)]
        self.pieces = _Pieces(*map(np.concatenate, zip(*parts, strict=True)))
        counts = np.array([len(part.start) for part in parts])
        self.of_tubes = [slice(*stops) for stops in pairwise(running_sum(counts).tolist())]
        self.tube_of = np.arange(len(parts)).repeat(counts)
        self.is_arc = self.pieces.turn != 0
        self.lengths = np.array([part.length.sum() for part in parts])
        self.length = float(self.lengths.sum())
        self._before = np.concatenate([part.length.cumsum() - part.length for part in parts])
        self._d_before = np.concatenate([part.d_length.cumsum(0) - part.d_length for part in parts])
        self.d_lengths = np.array([part.d_length.sum(0) for part in parts])

    @property
    def bend_counts(self) -> list[int]:
        return [int(self.is_arc[own].sum()) for own in self.of_tubes]

    def moved(self, step: Reals) -> "Tubes":
        polylines = [z + d_z @ step for z, d_z in zip(self.polylines, self._d_points, strict=True)]
        sides = self.bending.sheet.sides
        for z, port_sides in zip(polylines, self.bending.port_sides, strict=True):
            for end, side in enumerate(port_sides):
                z[-end] = sides.at(side, sides.foot(side, z[-end]))
        return Tubes(self.bending, polylines)

    def step_to(self, other: "Tubes") -> Reals:
        """The step that leads to other tubes with as many corners."""
        moves = zip(self.polylines, other.polylines, self._d_points, strict=True)
        return np.sum([((there - here).conj() @ d_z).real for here, there, d_z in moves], 0)

    def with_polyline(self, tube: int, z: Points) -> "Tubes":
        return Tubes(self.bending, [z if i == tube else own for i, own in enumerate(self.polylines)])

    def position(self, at: Places) -> Points:
        start, heading, length, turn = (row[at.piece] for row in self.pieces[:4])
        return start + heading * length * at.u * np.sinc(turn * at.u / (2 * np.pi)) * np.exp(0.5j * turn * at.u)

    def tangent(self, at: Places) -> Points:
        return self.pieces.heading[at.piece] * np.exp(1j * self.pieces.turn[at.piece] * at.u)

    def arc_length(self, at: Places) -> Reals:
        """The distance from the start of each place's own tube."""
        return self._before[at.piece] + at.u * self.pieces.length[at.piece]

    def d_position(self, at: Places) -> Points:
        pieces = self.pieces
        arm = 1j * (self.position(at) - pieces.start[at.piece])
        onward = at.u * self.tangent(at)
        swing = arm[:, None] * pieces.d_heading[at.piece]
        return pieces.d_start[at.piece] + swing + onward[:, None] * pieces.d_length[at.piece]

    def d_velocity(self, at: Places) -> Points:
        """The velocity is that by u: the tangent times the piece's length."""
        pieces = self.pieces
        d_angle = pieces.d_heading[at.piece] + at.u[:, None] * pieces.d_turn[at.piece]
        return self.tangent(at)[:, None] * (pieces.d_length[at.piece] + 1j * pieces.length[at.piece, None] * d_angle)

    def d_arc_length(self, at: Places) -> Reals:
        return self._d_before[at.piece] + at.u[:, None] * self.pieces.d_length[at.piece]

    def places_at(self, tube: int, s: Reals) -> Places:
        """The places at these distances from the start of one tube."""
        own = self.of_tubes[tube]
        piece = own.start + np.maximum(np.maximum.accumulate(self._before[own]).searchsorted(s, "right") - 1, 0)
        return Places(piece, np.clip((s - self._before[piece]) / self.pieces.length[piece], 0, 1))

    def slants_at_ports(self) -> tuple[Indices, Reals]:
        """The straight at each port in an edge, and the angle by which it is turned left from square."""
        channels = self.bending.design.channels
        owns = [
            own for own, each in zip(self.of_tubes, channels, strict=True) if not each.closed and each.ports != "face"
        ]
        piece = np.array([piece for own in owns for piece in (own.start, own.stop - 1)], int)
        at = Places(piece, np.arange(len(piece)) % 2)
        inward = self.bending.sheet.nearest(self.position(at)).inward
        return piece, np.angle(self.tangent(at) * (1 - 2 * at.u) / inward)

    def divided(self, counts: Indices) -> Places:
        """The starts of so many equal parts of each piece."""
        piece = np.arange(len(counts)).repeat(counts)
        return Places(piece, (np.arange(len(piece)) - running_sum(counts)[piece]) / counts[piece])

    @cached_property
    def sides(self) -> Sides:
        every = np.arange(len(self.is_arc))
        return Sides(self.pieces.start, self.position(Places(every, np.ones(len(every)))), self.pieces.turn)

    @cached_property
    def outlines(self) -> list[Points]:
        """A polyline close to each tube."""
        at = self.divided(np.ceil(abs(self.pieces.turn) / _OUTLINE_TURN).clip(1).astype(int))
        z = self.position(at)
        outlines = [z[self.tube_of[at.piece] == tube] for tube in range(len(self.polylines))]
        ends = zip(outlines, self.polylines, self.bending.closed, strict=True)
        return [np.append(outline, outline[0] if closed else points[-1]) for outline, points, closed in ends]

    def cross(self) -> bool:
        return not shapely.multilinestrings([contact.line(z) for z in self.outlines]).is_simple


def _freedoms(bending: Bending, polylines: list[Points]) -> list[Points]:
    """For each tube, how each entry of a step moves each point. A corner has two entries, and a sliding port one."""
    sides = bending.sheet.sides
    moves = []  # the tube, the point and the direction of each entry
    for tube, z in enumerate(polylines):
        corners = range(len(z)) if bending.closed[tube] else range(1, len(z) - 1)
        moves += [(tube, corner, direction) for corner in corners for direction in (1, 1j)]
        for end, side in enumerate(bending.port_sides[tube]):
            moves.append((tube, -end, sides.velocity(side, sides.foot(side, z[-end])) / sides.lengths[side]))
    d_points = [np.zeros((len(z), len(moves)), complex) for z in polylines]
    for entry, (tube, point, direction) in enumerate(moves):
        d_points[tube][point, entry] = direction
    return d_points


def _pieces(z: Points, d_z: Points, closed: bool, radius: float) -> _Pieces:
    if closed:
        z, d_z = (np.concatenate([rows, rows[:1]]) for rows in (z, d_z))
    sides = np.diff(z)
    heading = sides / abs(sides)
    d_relative = np.diff(d_z, axis=0) / sides[:, None]
    d_heading = d_relative.imag

    # The turn at the end of each side, and how far its bend sets the straights back
    following = (np.arange(len(sides)) + 1) % len(sides)
    is_bend = (following > 0) | closed
    turn = np.angle(heading[following] / heading)
    turn = is_bend * np.copysign(np.maximum(abs(turn), _LEAST_TURN), turn)
    d_turn = is_bend[:, None] * (d_heading[following] - d_heading)
    d_arc = radius * np.sign(turn)[:, None] * d_turn
    setback = radius * np.tan(abs(turn) / 2)
    d_setback = d_arc / (2 * np.cos(turn / 2) ** 2)[:, None]
    previous = np.arange(len(sides)) - 1

    def d_beside(d_point: Points, distance: Reals, d_distance: Reals) -> Points:
        """The derivative of the place that lies at a distance from a point, along each side."""
        return d_point + heading[:, None] * (d_distance + 1j * distance[:, None] * d_heading)

    straights = _Pieces(
        z[:-1] + heading * setback[previous],
        heading,
        abs(sides) - setback[previous] - setback,
        0 * turn,
        d_beside(d_z[:-1], setback[previous], d_setback[previous]),
        d_heading,
        abs(sides)[:, None] * d_relative.real - d_setback[previous] - d_setback,
        0 * d_turn,
    )
    d_arc_start = d_beside(d_z[1:], -setback, -d_setback)
    arcs = _Pieces(z[1:] - heading * setback, heading, radius * abs(turn), turn, d_arc_start, d_heading, d_arc, d_turn)
    in_turns = np.arange(2 * len(sides)).reshape(2, -1).T.ravel()[: 2 * len(sides) - (not closed)]
    return _Pieces(*(np.concatenate(pair)[in_turns] for pair in zip(straights, arcs, strict=True)))
