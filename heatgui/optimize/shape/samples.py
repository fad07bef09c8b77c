"""Points in the middles of equal steps of t along all stretches, at which the limits are held."""

from functools import cached_property

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals, cross, running_sum
from heatgui.optimize.limits.routes import Routes
from heatgui.optimize.shape.indexing import Indexing
from heatgui.optimize.shape.spline import AT_SAMPLES, SAMPLES_PER_SPAN

_SLOWEST = 1e-12  # of the plate's size: the speed that is given to a cusp


class Samples:
    """`velocity` and `bend` are z′ and z″ in t. `s` is the arc length from the start of each one's `stretch`."""

    def __init__(self, indexing: Indexing, controls: Points) -> None:
        self._indexing = indexing
        self.t = indexing.sample_t
        self.stretch = indexing.stretch_of_sample
        self.z, self.velocity, self.bend = (controls[indexing.windows] @ AT_SAMPLES.swapaxes(1, 2)).reshape(3, -1)
        self.speed = np.maximum(abs(self.velocity), _SLOWEST * indexing.plan.sheet.size)
        self.curvature = cross(self.velocity, self.bend) / (self.speed * self.speed * self.speed)
        before = running_sum(self.speed / SAMPLES_PER_SPAN)
        stops = before[indexing.first_samples]
        self.s = (before[1:] + before[:-1]) / 2 - stops[self.stretch]
        self.lengths = stops[1:] - stops[:-1]
        """The length of each stretch."""

    @cached_property
    def routes(self) -> Routes:
        return Routes(self._indexing.plan, self.lengths)

    def apart(self, i: Indices, j: Indices) -> Reals:
        """The distances along the channel between pairs of samples; infinite between two channels."""
        return self.routes.between(self.stretch[i], self.s[i], self.stretch[j], self.s[j])

    def through_curvature(self, where: slice | Indices, by_curvature: Reals) -> tuple[Points, Points]:
        """A gradient in the curvature at some samples, as gradients in z′ and z″ there."""
        velocity = self.velocity[where]
        speed = self.speed[where]
        factor = by_curvature / (speed * speed * speed)
        return factor * (-1j * self.bend[where] - 3 * self.curvature[where] * speed * velocity), factor * 1j * velocity
