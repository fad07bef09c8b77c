"""The curves through a list of points: splines, and polylines with sharp or rounded corners."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil, radians

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline, PPoly

from heatgui.geometry.arrays import Points, running_sum
from heatgui.geometry.curve import Curve

_ARC_STEP = radians(3)  # cubic pieces this short follow a circle to 2e-8 of its radius


def spline(z: Points, closed: bool = False, corners: Sequence[int] = ()) -> Curve:
    """The cubic spline through z by chord length, periodic or not-a-knot, begun anew at each corner.

    Neighbouring points must differ, and a loop does not repeat its first point.
    """
    if closed and not corners:
        return _join([_through(np.append(z, z[0]), "periodic")], closed)
    if not closed:
        stops = sorted({0, *corners, len(z) - 1})
        return _join([_through(z[a : b + 1]) for a, b in pairwise(stops)], closed)
    stops = sorted(set(corners))
    twice = np.concatenate([z, z])
    pieces = [_through(twice[a : b + 1]) for a, b in pairwise([*stops, stops[0] + len(z)])]
    if stops[0]:  # the loop begins at its first point, which lies within the last piece
        last, cut = pieces.pop(), len(z) - stops[-1]
        pieces = [PPoly(last.c[:, cut:], last.x[cut:]), *pieces, PPoly(last.c[:, :cut], last.x[: cut + 1])]
    return _join(pieces, closed)


def polyline(z: Points, closed: bool = False, fillet: float = 0.0) -> Curve:
    """Straight lines through z. Corners are rounded to the radius `fillet`, or less where it does not fit."""
    path = np.append(z, z[0]) if closed else z
    if not fillet:
        steps = np.diff(path)
        coefficients = np.array([0 * steps, 0 * steps, steps / abs(steps), path[:-1]])
        knots = running_sum(abs(steps))
        return Curve(PPoly(coefficients, knots), knots, closed)
    sides = abs(np.diff(path))
    heading = np.diff(path) / sides
    turn = np.angle(heading / np.roll(heading, 1))  # at the start of each side
    turn[0] *= closed
    turn = np.append(turn, turn[0])
    slope = np.tan(abs(turn) / 2)
    room = np.minimum(sides / np.maximum(slope[:-1] + slope[1:], 1e-300 + sides / fillet), fillet)
    radius = np.minimum(np.append(room, room[0]), np.append(room[-1], room))
    setback = radius * slope
    pieces = []
    for i, direction in enumerate(heading):
        start, stop = path[i] + setback[i] * direction, path[i + 1] - setback[i + 1] * direction
        if abs(stop - start) > 1e-7 * sides[i]:
            pieces.append(_through(np.array([start, stop])))
        if setback[i + 1] > 1e-7 * sides[i]:
            pieces.append(_arc(stop, direction, radius[i + 1], turn[i + 1]))
    return _join(pieces, closed)


def _through(z: Points, ends: str = "not-a-knot") -> PPoly:
    t = running_sum(abs(np.diff(z)))
    if len(z) == 2:
        return PPoly.construct_fast(np.array([[0], [0], [(z[1] - z[0]) / t[1]], [z[0]]], complex), t)
    return CubicSpline(t, z, bc_type=ends)


def _arc(start: complex, heading: complex, radius: float, turn: float) -> PPoly:
    angles = np.linspace(0, turn, ceil(abs(turn) / _ARC_STEP) + 1)
    tangents = heading * np.exp(1j * angles)
    z = start - 1j * np.sign(turn) * radius * (tangents - heading)
    return CubicHermiteSpline(radius * abs(angles), z, tangents)


def _join(pieces: list[PPoly], closed: bool) -> Curve:
    breaks = running_sum(np.array([piece.x[-1] - piece.x[0] for piece in pieces]))
    starts = [piece.x[:-1] - piece.x[0] + offset for piece, offset in zip(pieces, breaks, strict=False)]
    coefficients = np.ascontiguousarray(np.hstack([piece.c for piece in pieces]), complex)
    return Curve(PPoly.construct_fast(coefficients, np.concatenate([*starts, breaks[-1:]])), breaks, closed)
