"""Loose lines and arcs into whole curves."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from heatgui.design.value import LARGEST
from heatgui.errors import InputError
from heatgui.formats.drawings.stroke import Drawing, Stroke, box_of, check_size
from heatgui.geometry.arrays import as_columns

TOUCHING = 1e-6  # of the drawing's size: ends this close are one point
SMALL_GAP = 2e-3  # and a gap this small is closed


def joined(drawing: Drawing) -> Drawing:
    """With doubled pieces dropped, ends joined and small gaps closed, the longest curve first."""
    check_size(len(drawing.strokes), sum(len(stroke.points) for stroke in drawing.strokes))
    if not all(abs(stroke.points).max() <= LARGEST for stroke in drawing.strokes):
        raise InputError("has coordinates that are not finite numbers; save or export it again")
    strokes = [stroke.without_repeats() for stroke in drawing.strokes]
    strokes = [stroke for stroke in strokes if len(stroke.points) > 1]
    box = box_of(np.concatenate([stroke.points for stroke in strokes] or [np.zeros(1)]))
    size = max(box.width, box.height)
    strokes = [stroke for stroke in strokes if stroke.length > TOUCHING * size > 1e-30]
    if not strokes:
        raise InputError("has no curves; draw the channel with lines, arcs or splines, not as a picture or as text")
    strokes = _chained(_distinct(strokes, TOUCHING * size), TOUCHING * size, across_layers=False)
    loose = sum(not stroke.closed for stroke in strokes)
    touching = _chained(strokes, TOUCHING * size, across_layers=True)
    strokes = _chained(touching, SMALL_GAP * size, across_layers=True) if loose else touching
    gaps = sum(not stroke.closed for stroke in touching) - sum(not stroke.closed for stroke in strokes)
    notes = drawing.notes + ((f"Small gaps were closed: {gaps}.",) if gaps else ())
    return drawing._replace(strokes=sorted(strokes, key=lambda stroke: -stroke.length), notes=notes)


def _distinct(strokes: list[Stroke], tolerance: float) -> list[Stroke]:
    """Without those that are drawn twice, in either direction."""
    seen: dict[object, Stroke] = {}
    for stroke in strokes:
        z = stroke.points
        first, last, mean = np.rint(np.array([z[0], z[-1], z.mean()]) / (10 * tolerance)).tolist()
        seen.setdefault((frozenset((first, last)), mean, len(z)), stroke)
    return list(seen.values())


def _chained(strokes: Sequence[Stroke], gap: float, across_layers: bool) -> list[Stroke]:
    loops, loose = ([stroke for stroke in strokes if stroke.closed == closed] for closed in (True, False))
    partner = _partners(loose, gap, across_layers) if loose else {}
    used = set[int]()
    # Stroke i has the ends 2i and 2i + 1. Chains are walked from a free end, and what is left are loops.
    for start in sorted(range(2 * len(loose)), key=lambda end: (end in partner, end % 2)):
        chain, end = [], start
        while end >= 0 and end // 2 not in used:
            used.add(end // 2)
            chain.append(loose[end // 2].reversed() if end % 2 else loose[end // 2])
            end = partner.get(end ^ 1, -1)
        if chain:
            loops.append(_welded(chain, closed=end == start))
    return loops


def _partners(strokes: Sequence[Stroke], gap: float, across_layers: bool) -> dict[int, int]:
    """Which end joins which: the closest first, and at a fork those that run on straightest."""
    from scipy.spatial import KDTree

    ends = np.array([stroke.points[[0, -1]] for stroke in strokes]).ravel()
    inwards = np.array([stroke.points[[1, -2]] for stroke in strokes]).ravel() - ends
    lengths = np.repeat([stroke.length for stroke in strokes], 2)
    layers = np.repeat(np.unique([stroke.layer for stroke in strokes], return_inverse=True)[1], 2)
    distances, near = KDTree(as_columns(ends)).query(as_columns(ends), 6, distance_upper_bound=gap)
    a, rank = np.nonzero(np.isfinite(distances) & (near != np.arange(len(ends))[:, None]))
    b, apart = near[a, rank], distances[a, rank]
    bend = np.pi - abs(np.angle(inwards[a] * inwards[b].conj()))
    # Two ends that lie side by side and point the same way are neighbours, such as an inlet and an outlet.
    beside = (bend > 3) & (apart > gap / 100) & (a // 2 != b // 2)
    fit = (apart < 0.1 * np.maximum(lengths[a], lengths[b])) & (across_layers | (layers[a] == layers[b])) & ~beside
    partner: dict[int, int] = {}
    for i in np.lexsort((bend, np.floor(apart / gap * (20 if across_layers else 1)))).tolist():
        if fit[i] and a[i] not in partner and b[i] not in partner:
            partner[int(a[i])], partner[int(b[i])] = int(b[i]), int(a[i])
    return partner


def _welded(chain: list[Stroke], closed: bool) -> Stroke:
    """One stroke. A gap is taken up by a straight neighbour if there is one, so that arcs stay round."""
    parts = [stroke.points.copy() for stroke in chain]
    for i in range(0 if closed else 1, len(chain)):
        gap = parts[i][0] - parts[i - 1][-1]
        side, joints = (
            (parts[i], chain[i].joints) if chain[i].joints[1] else (parts[i - 1][::-1], chain[i - 1].joints[::-1])
        )
        count = int(joints[1:].argmax()) + 2
        side[:count] += (-gap if chain[i].joints[1] else gap) * np.linspace(1, 0, count)
    points = np.concatenate([parts[0][:1], *(part[1:] for part in parts)])
    if closed:
        points[-1] = points[0]
    joints = np.concatenate([[True], *(stroke.joints[1:] for stroke in chain)])
    return replace(max(chain, key=lambda stroke: stroke.length), points=points, joints=joints).without_repeats()
