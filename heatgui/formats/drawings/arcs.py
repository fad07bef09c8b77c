"""A curve as tangent lines and arcs, which is what an outline is made of and a mill is programmed with."""

from collections.abc import Sequence
from math import pi, radians, tan
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Points, Reals, dot
from heatgui.geometry.contour import Contour
from heatgui.geometry.curve import Curve

_STRAIGHT = 1e-9  # radians
_SYMMETRIC = 2e-6  # radians: ends whose tangents lean from the chord this equally are joined by one arc
_LONGEST_TURN = 1.01 * pi
_SHORTEST = 1e-3  # of the step between the points that an arc is held against
_MARGIN = 0.95  # of the tolerance, since only those points are tested


class Arc(NamedTuple):
    start: complex
    end: complex
    turn: float  # to the left, in radians: 0 for a line

    @property
    def bulge(self) -> float:
        return tan(self.turn / 4)

    @property
    def length(self) -> float:
        return abs(self.end - self.start) / float(np.sinc(self.turn / (2 * pi)))

    @property
    def curvature(self) -> float:
        return self.turn / self.length

    def heading(self, share: float) -> complex:
        """The unit tangent at a share of the way."""
        chord = self.end - self.start
        return complex(chord / abs(chord) * np.exp(1j * self.turn * (share - 0.5)))

    def at(self, share: float) -> complex:
        chord = share * self.length * np.sinc(self.turn * share / (2 * pi))
        return complex(self.start + chord * self.heading(share / 2))

    def part(self, first: float, last: float) -> "Arc":
        """The arc between two shares of the way."""
        return Arc(self.at(first), self.end if last == 1 else self.at(last), self.turn * (last - first))

    def reversed(self) -> "Arc":
        return Arc(self.end, self.start, -self.turn)

    def distances(self, z: Points) -> Reals:
        local = (z - self.start) / self.heading(0)
        curvature = self.curvature
        # In this form the distance to the circle stays exact as the circle becomes a line.
        beside = abs(curvature * abs(local) ** 2 - 2 * local.imag) / (1 + abs(1 + 1j * curvature * local))
        after_start = local.real >= 0
        before_end = dot(np.array(self.heading(1)), z - self.end) <= 0
        is_beside = after_start & before_end if abs(self.turn) <= pi else after_start | before_end
        return np.where(is_beside, beside, np.minimum(abs(z - self.start), abs(z - self.end)))


def arc(start: complex, end: complex, turn: float) -> Arc:
    return Arc(complex(start), complex(end), float(turn) if abs(turn) > _STRAIGHT else 0.0)


def through(start: complex, middle: complex, end: complex) -> Arc:
    return arc(start, end, 2 * float(np.angle((end - middle) * np.conj(middle - start))))


def reversed_path(path: Sequence[Arc]) -> list[Arc]:
    return [each.reversed() for each in path[::-1]]


def of_contour(contour: Contour) -> list[Arc]:
    return list(map(arc, contour.sides.start, contour.sides.end, contour.sides.turn))


def as_contour(loop: Sequence[Arc]) -> Contour:
    return Contour(np.array([side.start for side in loop]), np.array([side.bulge for side in loop]))


def merged(arcs: Sequence[Arc], tolerance: float) -> list[Arc]:
    """The arcs, with neighbours made one wherever both lie on one line, or on half a circle at most."""
    found = [arcs[0]]
    for following in arcs[1:]:
        last = found[-1]
        whole = arc(last.start, following.end, last.turn + following.turn)
        is_short = abs(whole.turn) <= _LONGEST_TURN and abs(whole.end - whole.start) > tolerance
        if is_short and whole.distances(np.array([last.at(0.5), last.end, following.at(0.5)])).max() <= tolerance:
            found[-1] = whole
        else:
            found.append(following)
    return found


def fit(curve: Curve, tolerance: float) -> list[Arc]:
    """Arcs within `tolerance` of the curve, and tangent to each other wherever the curve has no corner."""
    t = curve.divide(curve.length / 2000, radians(0.25))
    z = curve(t)
    leaving, arriving = (v / abs(v) for v in (curve(t, 1), curve(np.nextafter(t, -np.inf), 1)))
    arcs: list[Arc] = []
    start = 0
    for stop in t.searchsorted(curve.breaks[1:]).tolist():
        while start < stop:
            # The longest part that fits is found by bisection, after trying the whole of it.
            good = start
            bad = stop + 1
            end = stop
            while bad - good > 1:
                trial = _tangent_arcs(z[start], leaving[start], z[end], arriving[end])
                if end == start + 1 or _holds(trial, z[start : end + 1], _MARGIN * tolerance):
                    good = end
                    best = trial
                else:
                    bad = end
                end = (good + bad) // 2
            arcs += best
            start = good
    return arcs


def _tangent_arcs(start: complex, leaving: complex, end: complex, arriving: complex) -> list[Arc]:
    """One arc with these ends and tangents if there is one, or else two that meet smoothly."""
    chord = end - start
    first = float(np.angle(chord * np.conj(leaving)))
    second = float(np.angle(arriving * np.conj(chord)))
    if abs(first - second) < _SYMMETRIC:
        return [arc(start, end, first + second)]
    # Of all the places where two such arcs can meet, this one is equally far from both ends.
    middle = start + chord / 2 * (1 - 1j * np.tan((first + second) / 4))
    turn = 2 * float(np.angle((middle - start) * np.conj(leaving)))
    return [arc(start, middle, turn), arc(middle, end, first + second - turn)]


def _holds(arcs: list[Arc], z: Points, tolerance: float) -> bool:
    shortest = _SHORTEST * abs(z[1] - z[0])
    if any(abs(turn) > _LONGEST_TURN or abs(end - start) < shortest for start, end, turn in arcs):
        return False
    return bool(np.min([each.distances(z) for each in arcs], axis=0).max() <= tolerance)
