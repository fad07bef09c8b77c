"""The scales of a run, and how much stricter than the limits it is."""

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Indices, Points, Reals
from heatgui.optimize.limits import detail_scale, effective_limits
from heatgui.optimize.shape import SAMPLES_PER_SPAN, Shape
from heatgui.optimize.shape.resampling import LONGEST_SPAN

_WIDER_BENDS = 1.02  # than the least radius, which the cubic spline that is handed over then holds too
_BEND_FOR_SPACING = 0.513  # of the spacing: such a bend keeps the spacing by itself, so only passes need checking
_TIGHTEST_BEND = 0.008  # of the plate's size


class Margins:
    """`span` is the distance between knots that resolves the limits, and `longest_step` the most that one moves."""

    def __init__(self, design: Design) -> None:
        self.limits = limits = effective_limits(design)
        scale = detail_scale(design)
        self.radius = max(_WIDER_BENDS * limits.radius, _BEND_FOR_SPACING * limits.pitch, _TIGHTEST_BEND * scale)
        spacing_key = "min_spacing" if limits.pitch == limits.spacing else "min_wall"
        self.radius_key = "min_bend_radius" if 2 * limits.radius >= limits.pitch else spacing_key
        self.span = min(1.2 * self.radius, 0.08 * scale)
        self.longest_step = min(max(1.5 * self.radius, 0.035 * scale), 0.1 * scale)
        self.band = 0.003 * min(self.radius, 2 * self.span)
        self.gap = LONGEST_SPAN * self.span / SAMPLES_PER_SPAN
        """The distance between samples, at most, while the knots are even."""

    def widened(self, distance: Reals | float, speed: Reals, has_notches: bool = False) -> Reals:
        """The distance that samples of this speed keep, so that the channel between them keeps the one given.

        A bend bulges between two samples, and the notches of a border may poke between them.
        """
        gap = speed / SAMPLES_PER_SPAN
        return (np.hypot(distance, gap / 2) if has_notches else distance) + gap**2 / (8 * self.radius) + self.band


def size_pulls(shape: Shape, stretch: Indices, by_size: Reals | float) -> tuple[Indices, Points]:
    """One more column for some rows, each of which has this gradient in the size of one stretch."""
    plan = shape.plan
    if not len(plan.sized):
        return np.empty((len(stretch), 0), int), np.empty((len(stretch), 0))
    position = np.minimum(plan.sized.searchsorted(stretch), len(plan.sized) - 1)
    pulls = (plan.sized[position] == stretch) * by_size * shape.sizes[stretch] / plan.size_unit
    return (position - len(plan.sized))[:, None], pulls[:, None]
