"""From a stroke to what a channel holds: few points, and corners only where the curve has them."""

from dataclasses import replace
from math import radians
from typing import Any

import numpy as np

from heatgui.formats.drawings.stroke import Stroke, turns
from heatgui.geometry import interpolation
from heatgui.geometry.arrays import Indices, Points, Reals, as_pairs, running_sum

DRAWN_CORNER = radians(12)  # a polyline that turns by less at each vertex stands for a curve
SAMPLED_CORNER = radians(40)  # and a list of points may be coarser
FAITHFUL = 1e-6  # of a curve's size: how far leaving out points may move it


def smoothed(stroke: Stroke, corner: float) -> Stroke:
    """Without the joints at which the curve runs on smoothly. A polygon turns by `corner` or more at a corner."""
    z, joints = stroke.points, stroke.joints
    if stroke.closed:  # so that the first point is judged like any other
        z, joints = (np.concatenate([part[-4:-1], part, part[1:4]]) for part in (z, joints))
    chords, turn = abs(np.diff(z)), np.pad(turns(z), 1)
    before, after = np.append(chords[0], chords), np.append(chords, chords[-1])
    size = abs(turn)
    behind, ahead = _shifted(size, 1), _shifted(size, -1)
    straight = size < 1e-7
    line_ends = ~straight & (
        (_shifted(straight, 1) & _shifted(straight, 2)) | (_shifted(straight, -1) & _shifted(straight, -2))
    )
    stands_out = (size > radians(1)) & (size > 4 * np.maximum(behind, ahead))
    uneven = np.maximum(before, after) > 4 * np.minimum(before, after)
    sharp = (size > corner) | ((stands_out | line_ends | uneven) & (corner < np.pi))
    # Where two curved pieces meet, each one's last three points tell its curvature, and so its tangent.
    curvature = 2 * turn / (before + after)
    left, right = _shifted(curvature, 1), _shifted(curvature, -1)
    kink = abs(turn - (left * before + right * after) / 2)
    jump = abs(left - right) > 0.2 * np.maximum(abs(left), abs(right)) + 2 / chords.sum()
    from_line, to_line = _shifted(joints, 1), _shifted(joints, -1)
    kept = np.where(from_line & to_line, sharp, from_line | to_line | jump | (kink > radians(0.3)))
    kept = (joints & kept)[3:-3] if stroke.closed else np.concatenate([[True], (joints & kept)[1:-1], [True]])
    return replace(stroke, joints=kept)


def channel_fields(stroke: Stroke) -> dict[str, Any]:
    """The fields of a Channel that give it this shape."""
    z, closed = stroke.points, stroke.closed
    keep = _needed(z, stroke.joints, closed)
    z, joints = z[keep], stroke.joints[keep]
    if closed:
        z, joints = z[:-1], joints[:-1]
    corners = [] if joints.all() else [i for i in np.flatnonzero(joints).tolist() if closed or 0 < i < len(z) - 1]
    shape = "polyline" if joints.all() else "smooth"
    return {"points": as_pairs(z), "closed": closed, "shape": shape, "corners": tuple(corners), "fillet": 0.0}


def _shifted(values: Reals, by: int) -> Reals:
    """Entry i is values[i - by], or zero past the ends."""
    padded = np.pad(values, 2)
    return padded[2 - by : len(padded) - 2 - by]


def _on_arcs(z: Points, joints: Reals) -> Reals:
    """Which points lie on pieces of circles. All of those are kept, so that a bend's radius stays exact."""
    chords = abs(np.diff(z))
    curvature = np.where(joints, np.nan, np.pad(4 * np.sin(turns(z) / 2) / (chords[1:] + chords[:-1]), 1))
    starts = np.flatnonzero(np.append(True, joints[1:]))
    low, high = np.fmin.reduceat(curvature, starts), np.fmax.reduceat(curvature, starts)
    counts = np.diff(starts, append=len(z))
    return np.repeat((high - low < 1e-3 * abs(high)) & (abs(high) * chords.sum() > 1e-3) & (counts < 300), counts)


def _needed(z: Points, joints: Reals, closed: bool) -> Indices:
    """Points whose spline passes through all the others: the joints, and more wherever it strays most."""
    tolerance = FAITHFUL * max(np.ptp(z.real), np.ptp(z.imag))
    along = running_sum(abs(np.diff(z)))
    keep = joints | _on_arcs(z, joints)
    keep[[0, -1, *([len(z) // 3, 2 * len(z) // 3] if closed and joints.sum() < 4 else [])]] = True
    while True:
        kept = np.flatnonzero(keep)
        corners = np.flatnonzero(joints[kept[:-1]]).tolist()
        curve = interpolation.spline(z[kept[:-1] if closed else kept], closed, corners)
        t = np.interp(along, along[kept], curve.knots)
        for _ in range(3):
            velocity = curve(t, 1)
            t = np.clip(
                t + ((z - curve(t)) * velocity.conj()).real / np.maximum(abs(velocity), 0.1) ** 2, 0, curve.knots[-1]
            )
        off = np.where(keep, 0, abs(z - curve(t)))
        if off.max() <= tolerance or len(kept) > 2000:
            return kept
        worst = np.flatnonzero(np.maximum.reduceat(off, kept[:-1]) > max(tolerance, off.max() / 30))
        keep[(kept[worst] + kept[worst + 1]) // 2] = True
