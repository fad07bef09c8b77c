"""Each stretch as a spline over its handles, and how that changes with a step.

All stretches share one parameter t. A gradient in a point z is the complex number ∂/∂x + i ∂/∂y.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from scipy.interpolate import PPoly
from scipy.sparse import csr_array

from heatgui.geometry.arrays import Indices, Points, Reals, dot, running_sum
from heatgui.geometry.curve import Curve
from heatgui.optimize.shape import spline
from heatgui.optimize.shape.ends import OWN_SHARES, REFLECTED_SHARES, continued, reflected
from heatgui.optimize.shape.indexing import Indexing
from heatgui.optimize.shape.plan import Plan
from heatgui.optimize.shape.samples import Samples
from heatgui.optimize.shape.spline import AT_SAMPLES, POWERS, SAMPLES_PER_SPAN, WINDOW


class Shape:
    """`handles` are those of all stretches in one row, as `indexing` describes. `sizes` holds each stretch's."""

    def __init__(self, indexing: Indexing, handles: Points, sizes: Reals) -> None:
        self.indexing = indexing
        self.plan = plan = indexing.plan
        self.sizes = sizes
        ends = indexing.end_handles[:, 0]
        self.places = plan.given_places.copy()
        """The place of each node."""

        moving = (plan.is_junction | plan.slides)[indexing.end_nodes]
        self.places[indexing.end_nodes[moving]] = handles[ends[moving]]
        self.seats = plan.tracks.seats(self.places[plan.edge_ports]) if plan.slides.any() else plan.given_seats
        self.places[plan.slides] = self.seats.places[plan.slides[plan.edge_ports]]
        self.handles = handles.copy()
        self.handles[ends] = self.places[indexing.end_nodes]

        self._inward = self._at_mirrors(self.seats.inward)
        nearest = self.handles[indexing.end_handles]
        self._reflections = reflected(nearest - nearest[:, :1], self._inward) @ REFLECTED_SHARES.T
        self.controls = self.handles[indexing.handle_of_control]
        self.controls[indexing.end_controls] = nearest @ OWN_SHARES.T + self._reflections

    @classmethod
    def over(cls, plan: Plan, handles: Sequence[Points], sizes: Reals) -> Self:
        """The shape with these handles for each stretch."""
        counts = np.array([len(own) for own in handles]) - ~plan.is_loop
        return cls(Indexing(plan, counts), np.concatenate(handles), sizes)

    @classmethod
    def through(cls, plan: Plan, points: Sequence[Points], sizes: Reals) -> Self:
        """The shape with these points at the knots of each stretch."""
        seated = cls.over(plan, points, sizes)
        reach = spline.INTERPOLATION_REACH
        normals = iter(seated._inward.reshape(-1, 2))
        handles = []
        for (first, stop), is_loop in zip(pairwise(seated.indexing.first_handles), plan.is_loop, strict=True):
            z = seated.handles[first:stop]
            own = spline.controls_through(np.pad(z, reach, "wrap") if is_loop else continued(z, next(normals), reach))
            if not is_loop:
                own[[0, -1]] = z[[0, -1]]
            handles.append(own)
        return cls(seated.indexing, np.concatenate(handles), sizes)

    def _at_mirrors(self, of_edge_ports: Reals) -> Reals:
        """A column with a value for each end that is mirrored in an edge, and 0 for the others."""
        of_nodes = np.zeros(len(self.places), of_edge_ports.dtype)
        of_nodes[self.plan.edge_ports] = of_edge_ports
        return (of_nodes * self.plan.is_mirrored)[self.indexing.end_nodes, None]

    def __len__(self) -> int:
        """The number of entries in a step."""
        return self.indexing.size

    def __call__(self, t: Reals, derivative: int = 0) -> Points:
        return self._pieces(t, derivative)

    @cached_property
    def _pieces(self) -> PPoly:
        windows = self.controls[np.arange(len(self.controls) - 5)[:, None] + WINDOW]
        return PPoly.construct_fast(POWERS[::-1] @ windows.T, np.arange(len(windows) + 1.0))

    @cached_property
    def samples(self) -> Samples:
        return Samples(self.indexing, self.controls)

    @property
    def length(self) -> float:
        return float(self.samples.lengths.sum())

    @cached_property
    def curves(self) -> list[Curve]:
        """The curve of each stretch."""
        curves = []
        for start, count, is_loop in zip(self.indexing.starts, self.indexing.counts, self.plan.is_loop, strict=False):
            knots = np.arange(count + 1.0)
            pieces = PPoly.construct_fast(self._pieces.c[:, start : start + count].copy(), knots)
            curves.append(Curve(pieces, knots[[0, -1]], bool(is_loop)))
        return curves

    @cached_property
    def normals(self) -> Points:
        """The unit normal at each handle."""
        control = self.indexing.control_of_handle
        across = -1j * (self.controls[control + 1] - self.controls[control - 1])
        return across / np.maximum(abs(across), 1e-300)

    @cached_property
    def handle_moves(self) -> Points:
        """How far each handle moves with each of its `handle_entries` in a step."""
        indexing = self.indexing
        own = self.normals * indexing.has_entry
        ends = indexing.end_handles[:, 0]
        own[ends] = (self._inward.reshape(-1, 2) * [-1j, 1j]).ravel() * indexing.has_entry[ends]
        return np.column_stack([own, indexing.junction_moves])

    def moves(self, step: Reals) -> Points:
        """How far each handle moves in a step."""
        return (self.handle_moves * step[self.indexing.handle_entries]).sum(1)

    def moved(self, step: Reals) -> "Shape":
        return Shape(self.indexing, self.handles + self.moves(step), self.plan.resized(self.sizes, step))

    @cached_property
    def _control_moves(self) -> tuple[Indices, Indices, Points]:
        """Triples of a control point, an entry of a step, and how far the one moves with the other."""
        indexing = self.indexing
        near = self.handle_moves[indexing.end_handles]  # (end, handle, entry)
        inward = self._inward[..., None]
        at_ends = (
            OWN_SHARES[:, :, None] * near[:, None] + REFLECTED_SHARES[:, :, None] * reflected(near, inward)[:, None]
        )
        # The mirror turns as its port slides along an arc.
        turn = self._at_mirrors(self.seats.curvature) * dot(-1j * self._inward, near[:, 0, :1])
        at_ends[:, :, 0, 0] += 2j * turn * self._reflections
        moves = np.concatenate([self.handle_moves[indexing.handle_of_control].ravel(), at_ends.ravel()])
        controls, entries, kept = indexing.control_entries
        return controls, entries, moves[kept]

    @cached_property
    def motion(self) -> csr_array:
        """The matrix that takes a step to the moves of the control points, followed by the step itself."""
        controls, entries, moves = self._control_moves
        counts = np.append(np.bincount(controls), np.ones(len(self), int))
        stored = np.append(moves, np.ones(len(self))), np.append(entries, np.arange(len(self))), running_sum(counts)
        return csr_array(stored, shape=(len(counts), len(self)))

    def pulls(self, t: Reals, *by_derivatives: Points | None) -> tuple[Indices, Points]:
        """For functions of z(t), z′(t) and z″(t) with these gradients: their control points and gradients in them."""
        span = np.minimum(t.astype(int), len(self.controls) - 6)
        given = ((order, gradient) for order, gradient in enumerate(by_derivatives) if gradient is not None)
        pulls = sum(gradient[:, None] * spline.basis(t - span, order) for order, gradient in given)
        return span[:, None] + WINDOW, np.asarray(pulls)

    def gradient(self, t: Reals, *by_derivatives: Points | None) -> Reals:
        """The gradient in a step of the sum of such functions."""
        return self._through_controls(*self.pulls(t, *by_derivatives))

    def _gradient_at_samples(self, by_velocity: Points, by_bend: Points | None = None) -> Reals:
        """The gradient in a step of a function of z′ and z″ at all samples."""
        pulls = by_velocity.reshape(-1, SAMPLES_PER_SPAN) @ AT_SAMPLES[1]
        if by_bend is not None:
            pulls += by_bend.reshape(-1, SAMPLES_PER_SPAN) @ AT_SAMPLES[2]
        return self._through_controls(self.indexing.windows, pulls)

    def _through_controls(self, pulled: Indices, pulls: Points) -> Reals:
        by_controls = np.zeros(len(self.controls), complex)
        np.add.at(by_controls, pulled.ravel(), pulls.ravel())
        controls, entries, moves = self._control_moves
        return np.bincount(entries, dot(moves, by_controls[controls]), len(self))

    @property
    def chords(self) -> Points:
        """The tangent times the length of the piece of channel around each sample."""
        return self.samples.velocity / SAMPLES_PER_SPAN

    @property
    def first_chords(self) -> Indices:
        return self.indexing.first_samples

    def gradient_in_chords(self, by_chords: Points) -> Reals:
        return self._gradient_at_samples(by_chords / SAMPLES_PER_SPAN)

    @cached_property
    def length_gradient(self) -> Reals:
        return self.gradient_in_chords(self.samples.velocity / self.samples.speed)

    @cached_property
    def bending(self) -> float:
        """∫ κ² ds."""
        return float(self.samples.curvature**2 @ self.samples.speed) / SAMPLES_PER_SPAN

    @cached_property
    def bending_gradient(self) -> Reals:
        at = self.samples
        by_velocity, by_bend = at.through_curvature(np.s_[:], 2 * at.curvature * at.speed)
        by_velocity += at.curvature**2 / at.speed * at.velocity
        return self._gradient_at_samples(by_velocity, by_bend) / SAMPLES_PER_SPAN
