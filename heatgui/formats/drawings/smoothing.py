"""From a stroke to what a line of a channel holds: few points, and corners only where the curve has them."""

from dataclasses import replace
from math import pi, radians
from typing import Any

import numpy as np

from heatgui.formats.drawings.stroke import Stroke, extent_of, turns
from heatgui.geometry import interpolation
from heatgui.geometry.arrays import Indices, Points, Reals, as_pairs, dot, running_sum
from heatgui.geometry.curve import Curve

DRAWN_CORNER = radians(12)  # a polyline that turns by less at each vertex stands for a curve
SAMPLED_CORNER = radians(40)  # and a list of points may be coarser
NO_CORNER = pi
FAITHFUL = 1e-6  # of a curve's size: how far leaving out points may move it

_STRAIGHT = 1e-7  # radians
_SLIGHTEST_CORNER = radians(1)
_STANDING_OUT = 4  # a turn or a side that is so many times its neighbours is not of one curve with them
_SLIGHTEST_KINK = radians(0.3)  # between two curved pieces
_CURVATURE_JUMP = 0.2  # of the greater curvature
_ROUND = 1e-3  # the curvature of a circle's piece varies by less than this share
_MOST_ON_AN_ARC = 300  # points: more are a sampled curve, which may be thinned
_MOST_KEPT = 2000
_ALSO_MENDED = 30  # in one round, points are added where the spline strays by over a 30th of its worst


def smoothed(stroke: Stroke, corner: float) -> Stroke:
    """The stroke without the joints at which it runs on smoothly. A polygon turns by more than `corner` at a corner."""
    z, joints = stroke.points, stroke.joints
    if stroke.closed:  # so that the first point is judged like any other
        z, joints = (np.concatenate([part[-4:-1], part, part[1:4]]) for part in (z, joints))
    chords = abs(np.diff(z))
    before = np.append(chords[0], chords)
    after = np.append(chords, chords[-1])
    turn = np.pad(turns(z), 1)
    from_line = _shifted(joints, 1)
    to_line = _shifted(joints, -1)
    is_corner = abs(turn) > corner
    if corner < NO_CORNER:
        is_corner |= _breaks_the_run(abs(turn), before, after)
    kept = joints & np.where(from_line & to_line, is_corner, from_line | to_line | _parts_curves(turn, before, after))
    return replace(stroke, joints=kept[3:-3] if stroke.closed else np.concatenate([[True], kept[1:-1], [True]]))


def line_fields(stroke: Stroke) -> dict[str, Any]:
    """The fields of a Line that give it this shape."""
    needed = _needed(stroke.points, stroke.joints, stroke.closed)[: -1 if stroke.closed else None]
    z, joints = stroke.points[needed], stroke.joints[needed]
    if joints.all():
        return {"points": as_pairs(z), "shape": "polyline", "corners": (), "fillet": 0.0}
    corners = tuple(i for i in np.flatnonzero(joints).tolist() if stroke.closed or 0 < i < len(z) - 1)
    return {"points": as_pairs(z), "shape": "smooth", "corners": corners, "fillet": 0.0}


def _breaks_the_run(turn: Reals, before: Reals, after: Reals) -> Reals:
    """Which vertices of a polygon are unlike their neighbours, given each one's turn and the sides at it."""
    is_straight = turn < _STRAIGHT
    follows_a_line = _shifted(is_straight, 1) & _shifted(is_straight, 2)
    leads_to_a_line = _shifted(is_straight, -1) & _shifted(is_straight, -2)
    turns_alone = (turn > _SLIGHTEST_CORNER) & (
        turn > _STANDING_OUT * np.maximum(_shifted(turn, 1), _shifted(turn, -1))
    )
    is_uneven = np.maximum(before, after) > _STANDING_OUT * np.minimum(before, after)
    return (~is_straight & (follows_a_line | leads_to_a_line)) | turns_alone | is_uneven


def _parts_curves(turn: Reals, before: Reals, after: Reals) -> Reals:
    """Where the tangent or the curvature jumps. The last three points of a curved piece tell both at its end."""
    curvature = 2 * turn / (before + after)
    left = _shifted(curvature, 1)
    right = _shifted(curvature, -1)
    kink = abs(turn - (left * before + right * after) / 2)
    next_to_none = 2 / after[:-1].sum()  # a curvature that would turn the whole stroke by two radians
    jumps = abs(left - right) > _CURVATURE_JUMP * np.maximum(abs(left), abs(right)) + next_to_none
    return jumps | (kink > _SLIGHTEST_KINK)


def _shifted(values: Reals, by: int) -> Reals:
    """Entry i is values[i - by], or zero past the ends."""
    zeros = np.zeros(abs(by), values.dtype)
    return np.concatenate([zeros, values[:-by]] if by > 0 else [values[-by:], zeros])


def _on_arcs(z: Points, joints: Reals) -> Reals:
    """Which points lie on pieces of circles. All of those are kept, so that a bend's radius stays exact."""
    chords = abs(np.diff(z))
    curvature = np.where(joints, np.nan, np.pad(4 * np.sin(turns(z) / 2) / (chords[1:] + chords[:-1]), 1))
    starts = np.flatnonzero(np.append(True, joints[1:]))
    low = np.fmin.reduceat(curvature, starts)
    high = np.fmax.reduceat(curvature, starts)
    counts = np.diff(starts, append=len(z))
    is_round = (high - low < _ROUND * abs(high)) & (abs(high) * chords.sum() > _ROUND)
    return np.repeat(is_round & (counts < _MOST_ON_AN_ARC), counts)


def _needed(z: Points, joints: Reals, closed: bool) -> Indices:
    """Points whose spline passes through all the others: the joints, and more wherever it strays most."""
    tolerance = FAITHFUL * extent_of(z)
    along = running_sum(abs(np.diff(z)))
    keep = joints | _on_arcs(z, joints)
    keep[[0, -1]] = True
    if closed and joints.sum() < 4:  # a loop needs three points
        keep[[len(z) // 3, 2 * len(z) // 3]] = True
    while True:
        kept = np.flatnonzero(keep)
        corners = np.flatnonzero(joints[kept[:-1]]).tolist()
        curve = interpolation.spline(z[kept[:-1] if closed else kept], closed, corners)
        off = np.where(keep, 0, _distances(z, curve, np.interp(along, along[kept], curve.knots)))
        if off.max() <= tolerance or len(kept) > _MOST_KEPT:
            return kept
        worst = np.flatnonzero(np.maximum.reduceat(off, kept[:-1]) > max(tolerance, off.max() / _ALSO_MENDED))
        keep[(kept[worst] + kept[worst + 1]) // 2] = True


def _distances(z: Points, curve: Curve, t: Reals) -> Reals:
    """How far each point is from the curve, near the parameter that is guessed for it."""
    for _ in range(3):
        velocity = curve(t, 1)
        t = np.clip(t + dot(velocity, z - curve(t)) / np.maximum(abs(velocity), 0.1) ** 2, 0, curve.knots[-1])
    return abs(z - curve(t))
