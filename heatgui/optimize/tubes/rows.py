"""The limits of tubes, linearized in a step.

Each limit is tightened by what can hide between samples, and then by one band more. Slack is counted in bands: steps
aim at slack ≥ 0, and the user's limit holds wherever slack ≥ −1.
"""

from collections.abc import Iterator
from math import ceil, hypot
from typing import NamedTuple

import numpy as np

from heatgui.flow import Course, Flow
from heatgui.geometry.arrays import Points, Reals, dot
from heatgui.geometry.network import PLAIN
from heatgui.optimize.limits.borders import Borders
from heatgui.optimize.limits.effective import NEIGHBOURS, OWN_EDGE
from heatgui.optimize.tubes.bending import SHARPEST_TURN, Bending
from heatgui.optimize.tubes.panels import TubePanels
from heatgui.optimize.tubes.shape import Places, Tubes
from heatgui.solver.problem import Problem

_BAND = 0.004  # of the bend radius, or of a small share of the plate
_SHORTEST_STRAIGHT = 5  # bands
_TURN_BAND = 0.01  # radians
_SQUARE = 0.002  # radians: the band of a port's angle
_SAMPLE_TURN = np.radians(12)
_CHORD_TURN = np.radians(40)  # of the panels on which the pressure drop is found
_CHORD_LENGTH = 0.125  # of those panels, as a share of the plate's size
_PRESSURE_IN_HAND = 0.003  # the solver's own cells may give this much more
_LENGTH_BAND = 2e-4
_PRESSURE_BAND = 5e-4
_PORT_SLOPE = 0.55  # the least depth for a tube's length after a port, which the waiver of the edge clearance asks for
_NEAR_PORT = np.array([0.25, 0.5, 1, 1.4, 1 / _PORT_SLOPE, 2, 3])  # clearances from a port, at which it is sampled

# Of hairpins
_KEPT_BY_BENDS = 1.9  # bend radii: no hairpin can be narrower than this
_PAIRS_PER_GAP = 10
_BETWEEN_PAIRS = 0.003  # of the gap: what can hide between them
_BENT = 0.9  # two places whose chord is more of the way between them are too far from a hairpin to need a row


class Rows(NamedTuple):
    """Rows of one limit: slack + slopes @ step ≥ 0."""

    key: str
    slack: Reals
    slopes: Reals


class Linearized:
    """The first `total_count` rows are of the length and the pressure drops, and are the same for all tubes."""

    def __init__(self, tubes: Tubes, totals: list[Rows], local: list[Rows]) -> None:
        self.tubes = tubes
        self.total_count = len(totals)
        every = totals + local
        self.keys = np.repeat([rows.key for rows in every], [len(rows.slack) for rows in every])
        self.slack = np.concatenate([rows.slack for rows in every])
        self.slopes = np.concatenate([rows.slopes for rows in every])

    @property
    def hold(self) -> bool:
        return bool(self.slack.min() >= -1) and not self.tubes.cross()


class Constraints:
    """Called with tubes, it gives their rows. `longest_step` is the most that a tube moves in a step."""

    def __init__(self, bending: Bending, problem: Problem) -> None:
        self._bending = bending
        self._problem = problem
        limits = self._limits = bending.limits
        radius = bending.radius
        self.longest_step = min(max(1.5 * radius, 0.05 * bending.scale), 0.1 * bending.scale)
        self._band = _BAND * min(radius, 0.05 * bending.scale)
        self._sagitta = radius * _SAMPLE_TURN**2 / 8

        keep_outs = bending.design.limits.keep_out_areas
        self._edges = Borders(bending.sheet.contours)
        self._keep_outs = Borders.around(keep_outs) if keep_outs else None
        poking = [limits.inset] * self._edges.has_notches + [limits.margin] * bool(keep_outs)
        # Where nothing pokes out between them, the ends of a straight stand for all of it.
        self._sample_step = max(min(poking, default=np.inf) / 2, bending.scale / 200)

    def __call__(self, tubes: Tubes) -> Linearized:
        pieces = tubes.pieces
        counts = np.maximum(abs(pieces.turn) / _SAMPLE_TURN, abs(pieces.length) / self._sample_step)
        samples = _joined(tubes.divided(np.ceil(counts).clip(1).astype(int)), self._near_ports(tubes))
        kinds = (
            self._bends(tubes),
            self._squareness(tubes),
            self._ports(tubes),
            self._borders(tubes, samples),
            self._passes(tubes),
        )
        return Linearized(tubes, list(self._totals(tubes)), [rows for kind in kinds for rows in kind])

    def _rows(self, key: str, spare: Reals, slopes: Reals) -> Rows:
        return Rows(key, spare / self._band - 1, slopes / self._band)

    def _totals(self, tubes: Tubes) -> Iterator[Rows]:
        design = self._bending.design
        band = _LENGTH_BAND * self._limits.length
        spare = np.array([self._limits.length - tubes.length])
        yield Rows("max_length", spare / band - 1, tubes.d_lengths.sum(0, keepdims=True) / -band)
        if not (limit := design.limits.max_pressure_drop):
            return
        needed = np.maximum(
            abs(tubes.pieces.turn) / _CHORD_TURN, tubes.pieces.length / (_CHORD_LENGTH * self._bending.scale)
        )
        panels = TubePanels(tubes, np.ceil(needed).clip(1).astype(int))
        band = _PRESSURE_BAND * limit
        for channel, temperature, own in zip(design.channels, self._problem.temperatures, panels.of_tubes, strict=True):
            if channel.duct:
                course = Course(panels.chords[own], np.array([0, own.stop - own.start]), channel.sizes)
                flow = Flow(channel.duct, temperature, PLAIN, course)
                by_chords = np.zeros(len(panels), complex)
                by_chords[own] = flow.gradient(by_pressure_drop=1.0)[0]
                spare = np.array([(1 - _PRESSURE_IN_HAND) * limit - flow.pressure_drop])
                yield Rows("max_pressure_drop", spare / band - 1, panels.gradient_in_chords(by_chords)[None] / -band)

    def _bends(self, tubes: Tubes) -> Iterator[Rows]:
        """Two bends must not overlap, and none may turn too far."""
        pieces = tubes.pieces
        spare = pieces.length[~tubes.is_arc] - _SHORTEST_STRAIGHT * self._band
        yield self._rows("min_bend_radius", spare, pieces.d_length[~tubes.is_arc])
        turn = pieces.turn[tubes.is_arc]
        slopes = np.sign(turn)[:, None] * pieces.d_turn[tubes.is_arc]
        yield Rows("max_bends", (SHARPEST_TURN - abs(turn)) / _TURN_BAND, slopes / -_TURN_BAND)

    def _squareness(self, tubes: Tubes) -> Iterator[Rows]:
        """A tube runs square to the edge at a port, and straight for half its clearance."""
        if not self._bending.has_square_ports:
            return
        pieces = tubes.pieces
        piece, angles = tubes.slants_at_ports()
        for sense in (1, -1):
            yield Rows("max_bends", 0.5 + sense * angles / _SQUARE, sense * pieces.d_heading[piece] / _SQUARE)
        yield self._rows("max_bends", pieces.length[piece] - self._limits.inset / 2, pieces.d_length[piece])

    def _ports(self, tubes: Tubes) -> Iterator[Rows]:
        """A port that slides stays on its side."""
        sides = self._bending.sheet.sides
        for own, port_sides in zip(tubes.of_tubes, self._bending.port_sides, strict=True):
            for end, side in enumerate(port_sides):
                port = Places(np.array([own.stop - 1 if end else own.start]), np.array([float(end)]))
                t = sides.foot(side, tubes.position(port))
                along = dot(sides.velocity(side, t)[:, None], tubes.d_position(port)) / sides.lengths[side]
                room = np.append(t, 1 - t) * sides.lengths[side]
                yield Rows("edge_clearance", room / self._band, np.concatenate([along, -along]) / self._band)

    def _near_ports(self, tubes: Tubes) -> Places:
        """More samples, over the distance in which a tube reaches its clearance."""
        s = self._limits.inset * _NEAR_PORT
        parts = [tubes.places_at(tube, np.append(s, length - s)) for tube, length in enumerate(tubes.lengths)]
        return _joined(*parts)

    def _hidden(self, distance: float) -> float:
        """The distance that samples must keep, for the tube between them to keep this one."""
        return hypot(distance, self._sample_step / 2 if np.isfinite(self._sample_step) else 0) + self._sagitta

    def _borders(self, tubes: Tubes, samples: Places) -> Iterator[Rows]:
        z = tubes.position(samples)[:, None]
        if self._keep_outs:
            margin = self._hidden(self._limits.margin)
            at, depth, away = _facing(self._keep_outs, samples, z, margin + 2 * self.longest_step)
            yield self._rows("keep_out", depth - margin, dot(away[:, None], tubes.d_position(at)))

        full = self._hidden(self._limits.inset)
        at, depth, away = _facing(self._edges, samples, z, full + 2 * self.longest_step)
        needed, d_needed = self._clearances(tubes, at, away, full)
        kept = needed > 2 * self._band  # the port itself lies on its edge
        slopes = dot(away[:, None], tubes.d_position(at)) - d_needed
        key = "edge_clearance" if self._limits.inset == self._limits.clearance else "min_wall"
        yield self._rows(key, (depth - needed)[kept], slopes[kept])

    def _clearances(self, tubes: Tubes, at: Places, away: Points, full: float) -> tuple[Reals, Reals]:
        """The depth that is needed at each place, which grows from 0 at a port, and its derivatives."""
        bending = self._bending
        tube = tubes.tube_of[at.piece]
        s = tubes.arc_length(at)
        is_outlet = s > tubes.lengths[tube] / 2
        to_port = np.where(is_outlet, tubes.lengths[tube] - s, s)
        d_to_port = np.where(is_outlet[:, None], tubes.d_lengths[tube] - tubes.d_arc_length(at), tubes.d_arc_length(at))

        slides = np.array([bool(sides) for sides in bending.port_sides])[tube]
        inward = bending.sheet.nearest(np.array([z[[0, -1]] for z in tubes.polylines])).inward
        is_other_edge = dot(away, inward[2 * tube + is_outlet]) < OWN_EDGE
        is_other_edge |= np.array([channel.ports == "face" for channel in bending.design.channels])[tube]
        wall = bool(bending.design.limits.min_wall) * (self._limits.width / 2 + self._limits.wall)
        least = np.where(np.array(bending.closed)[tube], full, is_other_edge * np.where(slides, full, wall))
        needed = np.clip(_PORT_SLOPE * to_port, least, full)
        return needed, (_PORT_SLOPE * (needed == _PORT_SLOPE * to_port))[:, None] * d_to_port

    def _passes(self, tubes: Tubes) -> Iterator[Rows]:
        """Two straights are nearest at an end of one, so the bends and the ports are held against all pieces."""
        limits = self._limits
        key = "min_spacing" if limits.pitch == limits.spacing else "min_wall"
        last = np.array([own.stop - 1 for own in tubes.of_tubes])
        counts = np.ceil(abs(tubes.pieces.turn) / _SAMPLE_TURN).clip(1).astype(int)
        samples = _joined(tubes.divided(counts), Places(last, np.ones(len(last))))
        z = tubes.position(samples)
        sides = tubes.sides
        needed = limits.pitch + self._sagitta * (1 + limits.pitch / self._bending.radius / 2)
        reach = needed + 2 * self.longest_step
        piece, sample = (abs(z - sides.middles[:, None]) < reach + sides.lengths[:, None] / 2).nonzero()
        first = Places(samples.piece[sample], samples.u[sample])
        second = Places(piece, sides.foot(piece, z[sample]))
        across = z[sample] - tubes.position(second)
        counted = (abs(across) < reach) & (_apart(tubes, first, second) > NEIGHBOURS * limits.pitch)
        first, second = (Places(at.piece[counted], at.u[counted]) for at in (first, second))
        away = np.exp(1j * np.angle(across[counted]))
        slopes = dot(away[:, None], tubes.d_position(first) - tubes.d_position(second))
        yield self._rows(key, abs(across[counted]) - needed, slopes)
        for name, gap in {"min_spacing": limits.spacing, "min_wall": limits.width + limits.wall}.items():
            if gap > _KEPT_BY_BENDS * self._bending.radius:
                yield from (self._hairpins(name, tubes, tube, gap) for tube in range(len(last)))

    def _hairpins(self, key: str, tubes: Tubes, tube: int, gap: float) -> Rows:
        """The pairs of places that are just far enough apart along a tube to have to keep the gap."""
        length = tubes.lengths[tube]
        apart = NEIGHBOURS * gap
        span = length if self._bending.closed[tube] else length - apart
        s = np.linspace(0, span, max(ceil(_PAIRS_PER_GAP * span / gap), 0))
        ends = [tubes.places_at(tube, at) for at in (s, (s + apart) % (length + self._band))]
        across = tubes.position(ends[0]) - tubes.position(ends[1])
        near = abs(across) < _BENT * apart
        ends = [Places(at.piece[near], at.u[near]) for at in ends]
        first, second = (tubes.d_position(at) - tubes.tangent(at)[:, None] * tubes.d_arc_length(at) for at in ends)
        away = np.exp(1j * np.angle(across[near]))
        return self._rows(key, abs(across[near]) - (1 + _BETWEEN_PAIRS) * gap, dot(away[:, None], first - second))


def _joined(*parts: Places) -> Places:
    return Places(*map(np.concatenate, zip(*parts, strict=True)))


def _facing(borders: Borders, samples: Places, z: Points, reach: float) -> tuple[Places, Reals, Points]:
    """Each sample that faces a side within reach, with its depth and the direction in which that grows."""
    sample, depth, away = borders.gaps(z, reach)
    faces = np.isfinite(depth[:, 0])
    return Places(samples.piece[sample[faces]], samples.u[sample[faces]]), depth[faces, 0], away[faces, 0]


def _apart(tubes: Tubes, first: Places, second: Places) -> Reals:
    """The distances along the tubes between pairs of places; infinite between two tubes."""
    tube = tubes.tube_of[first.piece]
    along = abs(tubes.arc_length(first) - tubes.arc_length(second))
    around = np.where(tubes.bending.closed, tubes.lengths, np.inf)[tube]
    return np.where(tube == tubes.tube_of[second.piece], np.minimum(along, around - along), np.inf)
