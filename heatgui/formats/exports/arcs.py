"""A curve as tangent lines and arcs, which is what a mill or a tube bender is programmed with."""

from math import pi, radians

import numpy as np

from heatgui.geometry.arrays import Points, dot
from heatgui.geometry.curve import Curve

Arc = tuple[complex, complex, float]  # start, end, and the angle by which it turns left: 0 for a line

_STRAIGHT = 1e-9  # radians


def fit(curve: Curve, tolerance: float) -> list[Arc]:
    """Within `tolerance` of the curve, and tangent to each other wherever the curve has no corner."""
    t = curve.divide(curve.length / 2000, radians(0.25))
    z = curve(t)
    leaving, arriving = (v / abs(v) for v in (curve(t, 1), curve(np.nextafter(t, -np.inf), 1)))
    arcs: list[Arc] = []
    start = 0
    for stop in t.searchsorted(curve.breaks[1:]).tolist():
        while start < stop:
            # The longest stretch that fits is found by bisection, after trying the whole of it.
            good, bad, end = start, stop + 1, stop
            while bad - good > 1:
                trial = _through(z[start], leaving[start], z[end], arriving[end])
                if end == start + 1 or _holds(trial, z[start : end + 1], 0.95 * tolerance):
                    good, best = end, trial
                else:
                    bad = end
                end = (good + bad) // 2
            arcs += best
            start = good
    return arcs


def _through(start: complex, leaving: complex, end: complex, arriving: complex) -> list[Arc]:
    """One arc with these ends and tangents if there is one, or else two that meet smoothly."""
    chord = end - start
    first, second = float(np.angle(chord * np.conj(leaving))), float(np.angle(arriving * np.conj(chord)))
    if abs(first - second) < 2e-6:
        return [_arc(start, end, first + second)]
    # Of all the places where two such arcs can meet, this one is equally far from both ends.
    middle = start + chord / 2 * (1 - 1j * np.tan((first + second) / 4))
    turn = 2 * float(np.angle((middle - start) * np.conj(leaving)))
    return [_arc(start, middle, turn), _arc(middle, end, first + second - turn)]


def _arc(start: complex, end: complex, turn: float) -> Arc:
    return complex(start), complex(end), turn if abs(turn) > _STRAIGHT else 0.0


def _holds(arcs: list[Arc], z: Points, tolerance: float) -> bool:
    if any(abs(turn) > 1.01 * pi or abs(end - start) < 1e-3 * abs(z[1] - z[0]) for start, end, turn in arcs):
        return False
    return bool(np.min([_distances(arc, z) for arc in arcs], axis=0).max() <= tolerance)


def _distances(arc: Arc, z: Points) -> Points:
    start, end, turn = arc
    heading = (end - start) / abs(end - start) * np.exp(-0.5j * turn)
    curvature, local = 2 * np.sin(turn / 2) / abs(end - start), (z - start) / heading
    # In this form the distance to the circle stays exact as the circle becomes a line.
    beside = abs(curvature * abs(local) ** 2 - 2 * local.imag) / (1 + abs(1 + 1j * curvature * local))
    within = (local.real >= 0) & (dot(np.array(heading * np.exp(1j * turn)), z - end) <= 0)
    return np.where(within, beside, np.minimum(abs(z - start), abs(z - end)))
