"""The optimizers' unknown: each channel as a uniform quintic B-spline, whose control points move along the normal.

An open channel is continued by its mirror images in the edges of its ports, so it always meets them square.
All channels share one parameter t, which advances by 1 from knot to knot.
"""

from collections.abc import Sequence
from functools import cached_property
from math import ceil, comb, perm
from typing import NamedTuple, Self

import numpy as np
from scipy.interpolate import PPoly

from heatgui.design import Channel, Design
from heatgui.geometry.arrays import Indices, Points, Reals, as_points, cross, dot, running_sum, subdivide
from heatgui.geometry.box import INWARD, Box
from heatgui.geometry.curve import Curve

SAMPLES_PER_SPAN = 8
FEWEST_SPANS = 24

_NEAR_PORT = (0.1, 0.2, 0.38, 0.64, 1.45)  # more points, in steps from a port: there a cubic spline errs most
_OVERSHOOT = 0.01  # of the greatest curvature: half of what the constraints keep in hand
_WINDOW = np.arange(6)  # the control points that shape one span
# Row p holds their factors of t^p.
_POWERS = (
    np.array(
        [
            [comb(5, p) * sum((-1) ** k * comb(6, k) * (5 - j - k) ** (5 - p) for k in range(6 - j)) for j in range(6)]
            for p in range(6)
        ]
    )
    / 120
)
_DERIVED = [np.array([perm(p, order) * _POWERS[p] for p in range(order, 6)]) for order in range(3)]
_SAMPLE_T = (np.arange(SAMPLES_PER_SPAN) + 0.5) / SAMPLES_PER_SPAN
_AT_SAMPLES = np.array([np.vander(_SAMPLE_T, len(rows), increasing=True) @ rows for rows in _DERIVED])

# Convolving points with these gives the control points of the spline through them.
_INTERPOLATING = np.roll(np.fft.irfft(1 / abs(np.fft.rfft(_POWERS[0], 128))), 22)[:45]


class Ports(NamedTuple):
    edges: tuple[int, int]  # of the inlet and the outlet, as in INWARD
    fixed: tuple[complex, complex] | None

    @classmethod
    def of(cls, channel: Channel, box: Box) -> Self | None:
        """None for a loop. A port in a corner belongs to the edge that the channel leaves more squarely."""
        if channel.closed:
            return None
        outline = channel.curve.outline
        places, edges = [], []
        for place, following in zip(as_points(channel.points)[[0, -1]], outline[[1, -2]], strict=True):
            squareness = dot(np.array(INWARD), following - place) / abs(following - place)
            edges.append(int((abs(box.depths(place)) - 1e-5 * box.size * squareness).argmin()))
            places.append(box.onto_edge(place, edges[-1]))
        return cls((edges[0], edges[1]), (places[0], places[1]) if channel.ports == "fixed" else None)


class Samples(NamedTuple):
    """Points in the middles of equal steps of t along all channels."""

    t: Reals
    z: Points
    velocity: Points
    bend: Points  # z″
    speed: Reals
    curvature: Reals
    s: Reals  # the arc length, counted on from channel to channel
    channel: Indices
    spans: list[slice]  # of each channel
    lengths: Reals  # of each channel


class Shape:
    """`controls` holds each channel's control points. A step has one entry for each, in one row."""

    def __init__(self, box: Box, ports: Sequence[Ports | None], controls: Sequence[Points]) -> None:
        self.box, self.ports = box, ports
        self.controls = [_seated(*channel, box) for channel in zip(controls, ports, strict=True)]
        self.counts = [len(points) - bool(ends) for points, ends in zip(controls, ports, strict=True)]
        """Of each channel's spans."""

        self.offsets = running_sum(np.array([len(points) for points in controls]))
        self.starts = running_sum(np.array(self.counts) + 5)
        """The t at which each channel begins."""

        points, normals, owners = [], [], []
        for own, ends, offset, count in zip(self.controls, ports, self.offsets, self.counts, strict=False):
            extended = _extended(own, ends, box, 4)[1 : count + 8]
            points.append(extended[1:-1])
            normals.append(-1j * (extended[2:] - extended[:-2]))
            index = np.arange(-2, count + 3)
            owners.append(offset + (count - abs(count - abs(index)) if ends else index % count))
        self._points, self.owners, normal = map(np.concatenate, (points, owners, normals))
        self._normals = normal / np.maximum(abs(normal), 1e-300)
        self._windows = self._points[np.arange(len(self._points) - 5)[:, None] + _WINDOW]
        self._pieces = PPoly.construct_fast(_POWERS[::-1] @ self._windows.T, np.arange(len(self._windows) + 1.0))

    @classmethod
    def through(cls, box: Box, ports: Sequence[Ports | None], points: Sequence[Points]) -> Self:
        """The splines with these points at their knots."""
        reach = len(_INTERPOLATING) // 2
        extended = (_extended(z, ends, box, reach) for z, ends in zip(points, ports, strict=True))
        return cls(box, ports, [np.convolve(z, _INTERPOLATING, "valid") for z in extended])

    def __len__(self) -> int:
        return int(self.offsets[-1])

    def __call__(self, t: Reals, derivative: int = 0) -> Points:
        return self._pieces(t, derivative)

    @cached_property
    def _sampled_spans(self) -> Indices:
        return np.concatenate([start + np.arange(n) for start, n in zip(self.starts, self.counts, strict=False)])

    @cached_property
    def samples(self) -> Samples:
        z, velocity, bend = (self._windows[self._sampled_spans] @ _AT_SAMPLES.swapaxes(1, 2)).reshape(3, -1)
        speed = np.maximum(abs(velocity), 1e-12 * self.box.size)
        stops = running_sum(SAMPLES_PER_SPAN * np.array(self.counts))
        before = running_sum(speed / SAMPLES_PER_SPAN)
        return Samples(
            t=(self._sampled_spans[:, None] + _SAMPLE_T).ravel(),
            z=z,
            velocity=velocity,
            bend=bend,
            speed=speed,
            curvature=cross(velocity, bend) / (speed * speed * speed),
            s=(before[1:] + before[:-1]) / 2,
            channel=np.arange(len(self.counts)).repeat(stops[1:] - stops[:-1]),
            spans=[slice(*stops[i : i + 2]) for i in range(len(self.counts))],
            lengths=before[stops[1:]] - before[stops[:-1]],
        )

    @property
    def length(self) -> float:
        return float(self.samples.lengths.sum())

    def neighbours(self, stride: int) -> tuple[Indices, Indices]:
        """Among every so many samples, the one before and the one after each: around a loop, and itself at a port."""
        count = len(self.samples.t) // stride
        before, after = np.arange(-1, count - 1), np.arange(1, count + 1)
        for part, ports in zip(self.samples.spans, self.ports, strict=True):
            first, last = part.start // stride, part.stop // stride - 1
            before[first], after[last] = (first, last) if ports else (last, first)
        return before, after

    def apart(self, i: Indices, j: Indices) -> Reals:
        """The distances along the channel between pairs of samples; infinite between two channels."""
        at = self.samples
        around = np.where([bool(ports) for ports in self.ports], np.inf, at.lengths)[at.channel[i]]
        along = abs(at.s[i] - at.s[j])
        return np.where(at.channel[i] == at.channel[j], np.minimum(along, around - along), np.inf)

    def slopes(self, t: Reals, *by_derivatives: Points | None) -> tuple[Indices, Reals]:
        """How functions of z(t), z′(t) and z″(t), with these gradients in them, change with a step.

        Gives the entries of the step that matter to each function, and its slopes in them: shapes (len(t), 6).
        """
        span = np.minimum(t.astype(int), len(self._windows) - 1)
        powers, window = np.vander(t - span, 6, increasing=True), span[:, None] + _WINDOW
        pull = sum(
            gradient[:, None] * (powers[:, : 6 - order] @ _DERIVED[order])
            for order, gradient in enumerate(by_derivatives)
            if gradient is not None
        )
        return self.owners[window], dot(self._normals[window], np.asarray(pull))

    def gradient(self, t: Reals, *by_derivatives: Points | None) -> Reals:
        """Of the sum of such functions."""
        entries, slopes = self.slopes(t, *by_derivatives)
        return np.bincount(entries.ravel(), slopes.ravel(), len(self))

    def through_curvature(self, where: slice | Indices, by_curvature: Reals) -> tuple[Points, Points]:
        """A gradient in the curvature at some samples, as gradients in z′ and z″ there."""
        at = self.samples
        velocity, speed = at.velocity[where], at.speed[where]
        factor = by_curvature / (speed * speed * speed)
        return factor * (-1j * at.bend[where] - 3 * at.curvature[where] * speed * velocity), factor * 1j * velocity

    def integral(self, density: Reals, by_curvature: Reals) -> tuple[float, Reals]:
        """∫ f(κ) ds and its gradient, from f and f′ at the samples."""
        at = self.samples
        by_velocity, by_bend = self.through_curvature(np.s_[:], by_curvature * at.speed)
        gradient = self._gathered(by_velocity + density / at.speed * at.velocity, 1) + self._gathered(by_bend, 2)
        return float(density @ at.speed) / SAMPLES_PER_SPAN, gradient

    def _gathered(self, by_samples: Points, derivative: int) -> Reals:
        window = self._sampled_spans[:, None] + _WINDOW
        slopes = dot(self._normals[window], by_samples.reshape(-1, SAMPLES_PER_SPAN) @ _AT_SAMPLES[derivative])
        return np.bincount(self.owners[window].ravel(), slopes.ravel(), len(self)) / SAMPLES_PER_SPAN

    @cached_property
    def length_gradient(self) -> Reals:
        return self._gathered(self.samples.velocity / self.samples.speed, 1)

    @cached_property
    def bending(self) -> tuple[float, Reals]:
        """∫ κ² ds and its gradient."""
        return self.integral(self.samples.curvature**2, 2 * self.samples.curvature)

    @cached_property
    def widths(self) -> Reals:
        """The length of channel that belongs to each control point."""
        spans = self.samples.speed.reshape(-1, SAMPLES_PER_SPAN).mean(1)
        ends = self.owners[self._sampled_spans[:, None] + [2, 3]]
        return np.bincount(ends.ravel(), spans.repeat(2) / 2, len(self))

    def _own(self, extended: Points) -> list[Points]:
        return [extended[start + 2 :][: len(own)] for start, own in zip(self.starts, self.controls, strict=False)]

    def moved(self, step: Reals) -> "Shape":
        return Shape(self.box, self.ports, self._own(self._points + step[self.owners] * self._normals))

    def step_to(self, other: "Shape") -> Reals:
        """The normal part of the way to a shape with as many control points."""
        return np.concatenate(self._own(dot(self._normals, other._points - self._points)))

    @cached_property
    def curves(self) -> list[Curve]:
        curves = []
        for start, count, ends in zip(self.starts, self.counts, self.ports, strict=False):
            knots = self._pieces.x[start : start + count + 1]
            pieces = PPoly.construct_fast(self._pieces.c[:, start : start + count].copy(), knots)
            curves.append(Curve(pieces, knots[[0, -1]], closed=not ends))
        return curves

    def within(self, design: Design) -> Design:
        """The design with these channels."""
        parts = zip(design.channels, self.curves, self.ports, strict=True)
        return design.replace_unchecked(channels=tuple(self._as_channel(*part) for part in parts))

    def _as_channel(self, like: Channel, curve: Curve, ports: Ports | None) -> Channel:
        """A cubic spline through so many of the curve's points that it bends hardly more tightly."""
        span = curve.length / (len(curve.knots) - 1)
        curvature = max(abs(self.samples.curvature).max(), 0.01 / span)
        t = curve.divide(span / 2, np.clip(0.1 * span * curvature, 0.01, 0.12))
        if ports:
            t = np.union1d(t, [np.interp(_NEAR_PORT, range(3), row) for row in (t[:3], t[:-4:-1])])
        for _ in range(4):
            z = curve(t)
            if ports:
                z[[0, -1]] = ports.fixed or [self.box.onto_edge(z[-i], ports.edges[i]) for i in (0, 1)]
            channel = like.through(z if ports else z[:-1])
            tight = abs(channel.curve.curvature(channel.curve.knots)) > (1 + _OVERSHOOT) * curvature
            if not tight.any() or len(tight) != len(t):  # or points lie so close that the channel merged them
                break
            t = subdivide(t, 1 + (np.convolve(tight, np.ones(6))[3:-3] > 0))
        return channel


def span_count(length: float, span: float) -> int:
    return max(ceil(length / span), FEWEST_SPANS)


def _mirrored(z: Points, box: Box, edge: int) -> Points:
    return 2 * box[edge] - z.conj() if edge < 2 else 2j * box[edge] + z.conj()


def _extended(z: Points, ports: Ports | None, box: Box, reach: int) -> Points:
    """With so many more points before and after: around a loop, or mirrored in the ports' edges."""
    if not ports:
        return np.concatenate([z[-reach:], z, z[:reach]])
    before, after = z[reach:0:-1], z[-2 : -reach - 2 : -1]
    return np.concatenate([_mirrored(before, box, ports.edges[0]), z, _mirrored(after, box, ports.edges[1])])


def _seated(controls: Points, ports: Ports | None, box: Box) -> Points:
    """With the first and the last on their edges, and so that the spline ends at fixed ports."""
    if not ports:
        return controls
    controls = controls.copy()
    for end, (row, edge) in enumerate(zip((controls, controls[::-1]), ports.edges, strict=True)):
        first = (120 * ports.fixed[end] - 52 * row[1] - 2 * row[2]) / 66 if ports.fixed else row[0]
        row[0] = complex(box[edge], first.imag) if edge < 2 else complex(first.real, box[edge])
    return controls
