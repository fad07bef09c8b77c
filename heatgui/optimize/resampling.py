"""Spacing a shape's knots evenly in arc length again, after steps along the normal have made them drift."""

from functools import cached_property

import numpy as np

from heatgui.geometry.arrays import Reals, running_sum
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Shape, span_count

_CUBIC = np.linalg.inv(np.vander([-1.0, 0.0, 1.0, 2.0]))


def uneven(shape: Shape, span: float, leeway: float = 1.0) -> bool:
    """Whether the knots lie too far from evenly `span` apart."""
    at = shape.samples
    for part, length, count in zip(at.spans, at.lengths, shape.counts, strict=True):
        wanted = span_count(length, span)
        spans = at.speed[part] * (wanted / length)
        if max(spans.max() / 1.3, 0.65 / spans.min(), count / wanted / 1.2) > leeway:
            return True
    return False


class Resampling:
    """The even `shape` that follows an old one. Rows of values at the old control points can be carried over."""

    def __init__(self, old: Shape, span: float) -> None:
        self._old, self._knots = old, []
        for part, start, ports in zip(old.samples.spans, old.starts, old.ports, strict=False):
            along = running_sum(old.samples.speed[part] / SAMPLES_PER_SPAN)
            count = span_count(along[-1], span)
            evenly = np.arange(count + bool(ports)) * (along[-1] / count)
            self._knots.append(start + np.interp(evenly, along, np.arange(len(along))) / SAMPLES_PER_SPAN)
        self.shape = Shape.through(old.box, old.ports, [old(t) for t in self._knots])

    @cached_property
    def _interpolation(self) -> Reals:
        t = np.concatenate(self._knots)
        spans, matrix = t.astype(int), np.zeros((len(self._old), len(t)))
        around = self._old.owners[spans[:, None] + np.arange(1, 5)]
        np.add.at(matrix, (around, np.arange(len(t))[:, None]), np.vander(t - spans, 4) @ _CUBIC)
        return matrix

    def steps(self, values: Reals) -> Reals:
        return values @ self._interpolation

    def forces(self, values: Reals) -> Reals:
        """Gradients, which are in proportion to the length of channel at each control point."""
        return self.steps(values / self._old.widths) * self.shape.widths
