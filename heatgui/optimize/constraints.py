"""The limits at the samples of a shape, linearized in a step.

Each limit is tightened by what can hide between samples, and then by one `band` more. Slack is counted in bands:
the optimizer aims at slack ≥ 0, and the user's limit holds wherever slack ≥ −1.
"""

from collections.abc import Iterator
from functools import cached_property
from math import hypot
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from heatgui.design import Design
from heatgui.geometry import contact
from heatgui.geometry.arrays import Indices, Reals, as_columns, as_points, dot, running_sum
from heatgui.geometry.box import INWARD
from heatgui.optimize.limits import PORT_WAIVER, detail_scale, effective_limits
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Shape

_COARSE = SAMPLES_PER_SPAN // 2  # near passes are looked for at every so many samples
_INWARD = np.array(INWARD)


class Rows(NamedTuple):
    """Rows of one limit: slack + slopes · step[entries] ≥ 0."""

    key: str
    slack: Reals
    entries: Indices
    slopes: Reals


class Linearized:
    """All the rows of a shape that a step could break."""

    def __init__(self, shape: Shape, rows: list[Rows]) -> None:
        self.shape, self.rows = shape, rows
        self.slack = np.concatenate([part.slack for part in rows])
        self.violation = -float(self.slack.min())

    @cached_property
    def matrix(self) -> csr_array:
        widths = np.concatenate([np.full(len(part.slack), part.slopes.shape[1]) for part in self.rows])
        slopes = np.concatenate([part.slopes.ravel() for part in self.rows])
        entries = np.concatenate([part.entries.ravel() for part in self.rows])
        return csr_array((slopes, entries, running_sum(widths)), shape=(len(self.slack), len(self.shape)))

    def keys(self, chosen: Reals) -> list[str]:
        """Of the limits that have any of the chosen rows."""
        stops = running_sum(np.array([len(part.slack) for part in self.rows]))
        found = (part.key for i, part in enumerate(self.rows) if chosen[stops[i] : stops[i + 1]].any())
        return list(dict.fromkeys(found))


class Constraints:
    """`span` is the distance between knots that resolves the limits, and `longest_step` the most that one moves."""

    def __init__(self, design: Design) -> None:
        limits, scale = effective_limits(design), detail_scale(design)
        self._design, self._box, self._waiver = design, design.plate.box, PORT_WAIVER * limits.clearance
        # A bend of half the spacing or wider keeps the spacing by itself, so that only passes need checking.
        self.radius = max(1.02 * limits.radius, 0.513 * limits.spacing, 0.008 * scale)
        self.radius_key = "min_bend_radius" if 2 * limits.radius >= limits.spacing else "min_spacing"
        self.span = min(1.2 * self.radius, 0.08 * scale)
        self.longest_step = min(max(1.5 * self.radius, 0.035 * scale), 0.1 * scale)
        self._band = 0.003 * min(self.radius, 2 * self.span)
        gap = 1.3 * self.span / SAMPLES_PER_SPAN  # between samples, at most
        hidden = gap**2 / (8 * self.radius) + self._band
        self.length = limits.length
        self.spacing = max(limits.spacing + hidden, gap)
        self.clearance = limits.clearance + hidden
        self.margin = hypot(limits.margin, gap / 2) + hidden

        holes = [as_points(corners) for corners in design.limits.keep_out]
        most = max(map(len, holes), default=0)
        self._corners = np.array([np.resize(hole, most + 1) for hole in holes])
        self.holes = np.array([contact.polygon(hole) for hole in holes])
        shapely.prepare(self.holes)

    def __call__(self, shape: Shape) -> Linearized:
        """The rows of the length and the pressure drops come first: they are the same for every shape."""
        kinds = (self._totals, self._ports, self._bends, self._edges, self._passes, self._keep_outs)
        return Linearized(shape, [rows for kind in kinds for rows in kind(shape)])

    def _totals(self, shape: Shape) -> Iterator[Rows]:
        at, everywhere = shape.samples, np.arange(len(shape))[None]
        band = 2e-4 * self.length
        slack = np.array([(self.length - shape.length) / band - 1.1])
        yield Rows("max_length", slack, everywhere, shape.length_gradient[None] / -band)
        limit = self._design.limits.max_pressure_drop
        for channel, part in zip(self._design.channels, at.spans, strict=True):
            if limit and channel.flow:
                losses, band = np.zeros((2, len(at.z))), 5e-4 * limit
                losses[:, part] = [channel.flow.pressure_gradient(at.curvature[part], order) for order in (0, 1)]
                drop, gradient = shape.integral(*losses)  # the exported spline loses up to 0.5 % more
                yield Rows(
                    "max_pressure_drop", np.array([(0.994 * limit - drop) / band]), everywhere, gradient[None] / -band
                )

    def _ports(self, shape: Shape) -> Iterator[Rows]:
        """A fixed port may move neither way. A shape puts it back exactly, so there is never any slack."""
        for ports, start, count in zip(shape.ports, shape.starts, shape.counts, strict=False):
            if ports and ports.fixed:
                along = np.outer([1j, -1j], _INWARD[list(ports.edges)]).T.ravel() * (10 / self._band)
                yield Rows("ports", np.zeros(4), *shape.slopes(np.repeat([start, start + count + 0.0], 2), along))

    def _bends(self, shape: Shape) -> Iterator[Rows]:
        bend = shape.samples.curvature * self.radius
        near = np.flatnonzero(abs(bend) > 0.35)
        gradients = shape.through_curvature(near, np.sign(bend[near]) * (self.radius / -0.004))
        before, after = (bend[beside[near]] for beside in shape.neighbours(1))
        hidden = abs(before + after - 2 * bend[near]) / 6  # a sharp peak rises above the samples on its sides
        slack = (1 - abs(bend[near]) - hidden) / 0.004
        yield Rows(self.radius_key, slack, *shape.slopes(shape.samples.t[near], None, *gradients))

    def _edges(self, shape: Shape) -> Iterator[Rows]:
        at = shape.samples
        wanted = np.full((4, len(at.z)), self.clearance)
        for ports, part, length in zip(shape.ports, at.spans, at.lengths, strict=True):
            if not ports:
                continue
            step = at.speed[part] / SAMPLES_PER_SPAN
            s = at.s[part] - at.s[part.start] + step[0] / 2
            if ports.fixed:
                wanted[:, part][:, np.minimum(s, length - s) + step < self._waiver] = self._band
            for edge, along in zip(ports.edges, (s, length - s), strict=True):
                np.minimum(wanted[edge, part], 0.55 * along, out=wanted[edge, part])
        room = self._box.depths(at.z) - wanted
        edge, near = (room < self.longest_step).nonzero()
        slack = room[edge, near] / self._band
        yield Rows("edge_clearance", slack, *shape.slopes(at.t[near], _INWARD[edge] / self._band))

    def _passes(self, shape: Shape) -> Iterator[Rows]:
        """From each sample to the nearest point of each pass nearby."""
        at = shape.samples
        first, second = _facing_pairs(shape, self.spacing + 2 * self.longest_step, 1.5 * self.spacing)
        sample = (first[:, None] + np.arange(_COARSE) - _COARSE // 2).ravel()
        z, t, channel = at.z[sample], at.t[second].repeat(_COARSE), at.channel[second].repeat(_COARSE)
        start, count = shape.starts[channel], np.array(shape.counts)[channel]
        is_open = np.array([bool(ports) for ports in shape.ports])[channel]
        for _ in range(2):  # Newton's method for the foot of the perpendicular
            across, velocity = z - shape(t), shape(t, 1)
            square = dot(velocity, velocity)
            t = t + np.clip(
                dot(across, velocity) / np.maximum(square - dot(across, shape(t, 2)), square / 2), -0.5, 0.5
            )
            t = start + np.where(is_open, np.clip(t - start, 0, count), (t - start) % count)
        across = z - shape(t)
        distance = np.maximum(abs(across), 1e-9 * self._band)
        away = across / (distance * self._band)
        entries, slopes = shape.slopes(np.stack([at.t[sample], t], 1).ravel(), np.stack([away, -away], 1).ravel())
        slack = (distance - self.spacing) / self._band
        yield Rows("min_spacing", slack, entries.reshape(-1, 12), slopes.reshape(-1, 12))

    def _keep_outs(self, shape: Shape) -> Iterator[Rows]:
        if not len(self.holes):
            return
        at, reach = shape.samples, self.margin + self.longest_step
        x0, y0, x1, y1 = (shapely.bounds(self.holes) + reach * np.array([-1, -1, 1, 1])).T[..., None]
        hole, near = ((at.z.real > x0) & (at.z.real < x1) & (at.z.imag > y0) & (at.z.imag < y1)).nonzero()
        z, sides = at.z[near], np.diff(self._corners)[hole]
        offsets = z[:, None] - self._corners[hole, :-1]
        offsets -= sides * np.clip((offsets / sides).real, 0, 1)
        across = offsets[np.arange(len(z)), abs(offsets).argmin(1)]
        inside = shapely.contains_xy(self.holes[hole], z.real, z.imag)
        distance = np.maximum(abs(across), 1e-9 * self._band) * np.where(inside, -1, 1)
        slack = (distance - self.margin) / self._band
        yield Rows("keep_out", slack, *shape.slopes(at.t[near], across / (distance * self._band)))


def _facing_pairs(shape: Shape, reach: float, least_along: float) -> tuple[Indices, Indices]:
    """Pairs of samples within reach, of which the second is the nearest of its pass to the first."""
    at, coarse = shape.samples, np.s_[_COARSE // 2 :: _COARSE]
    z = as_columns(at.z[coarse])
    squares = cdist(z, z, "sqeuclidean")
    i, j = np.divmod(np.flatnonzero(squares < (reach + at.speed.max() / 2) ** 2), len(z))
    apart = (i < j) & (shape.apart(_COARSE * i, _COARSE * j) > least_along)
    i, j = i[apart], j[apart]
    before, after = shape.neighbours(_COARSE)
    nearest = squares[i, j] <= np.minimum(squares[i, before[j]], squares[i, after[j]])
    return _COARSE * i[nearest] + _COARSE // 2, _COARSE * j[nearest] + _COARSE // 2
