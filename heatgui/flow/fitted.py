"""The constants of the laminar laws that were fitted to a flow solver."""

from typing import NamedTuple

import numpy as np

from heatgui.flow.section import Section
from heatgui.flow.tape import Values


class ByShape(NamedTuple):
    """A constant whose logarithm is quadratic in a rectangle's flatness, with another value for a round duct."""

    round: float
    square: float
    linear: float
    quadratic: float

    def of(self, section: Section) -> Values:
        if section.is_round:
            return self.round + section.flatness
        return self.square * np.exp(section.flatness * (self.linear + self.quadratic * section.flatness))


class Fit(NamedTuple):
    """The constants are on the hydraulic diameter. docs/flow.md has the formulas in which they stand."""

    # The friction
    stirring: Values  # the weight of what a bend's secondary flow adds to the friction
    stirring_reynolds: Values  # at which that sets in
    onset: Values  # how soon in a bend it does
    bending: Values  # the weight of a loss that grows as the curvature squared
    separation: Values  # the weight of the eddies' loss
    separation_angle: float  # past which a corner's loss grows less than as its square
    entrance: Values  # the whole loss of a developing inflow, in dynamic pressures
    entrance_growth: float

    # The film
    leveque: Values  # the weight of a layer that grows in a developed flow
    plate: float  # and of one that grows in a flow that has just entered
    blend: float
    sweep: Values  # how far a bend sweeps the layer sideways
    sweep_reynolds: Values  # under which viscosity holds that back
    sweep_prandtl: float
    renewal: Values  # how much a sweep renews the layer
    renewal_reynolds: float
    renewal_prandtl: float
    thinning: Values  # how much it thins the layer at once
    scouring: Values  # and how much eddies do

    # Junctions
    momentum: float  # that of a laminar profile, over that of a flat one
    turning_out: float  # the loss of turning into an arm
    turning_in: float  # and out of one
    overlap: float  # the friction that the centre lines count twice within a junction
    keeping: float  # the power of an arm's share of the flow by which it keeps the layer's age

    def for_section(self, section: Section) -> "Fit":
        """The same constants, with a value for each stretch in place of each ByShape."""
        return self._make(value.of(section) if isinstance(value, ByShape) else value for value in self)


# From the ducts marked "fitted" in tests/flow/simulated.json, by `python -m tests.benchmarks.ducts --fit`.
FIT = Fit(
    stirring=ByShape(0.329, 0.376, 1.16, -0.59),
    stirring_reynolds=ByShape(22.3, 21.9, 1.37, 0.847),
    onset=ByShape(6.5, 8.94, 2.27, -0.158),
    bending=ByShape(0.382, 0.213, -0.837, -0.504),
    separation=ByShape(9.39, 20.4, -1.9, -0.0588),
    separation_angle=0.306,
    entrance=ByShape(1.33, 1.71, 0.122, -1.29),
    entrance_growth=8.79,
    leveque=ByShape(0.387, 0.356, 0.0839, 0.0653),
    plate=0.348,
    blend=3.58,
    sweep=ByShape(21.0, 17.5, 1.8, -1.03),
    sweep_reynolds=ByShape(911.0, 740.0, 3.44, 0.0628),
    sweep_prandtl=0.225,
    renewal=ByShape(0.373, 0.346, 0.475, -0.165),
    renewal_reynolds=0.654,
    renewal_prandtl=0.408,
    thinning=ByShape(1.44, 1.17, 1.89, 0.419),
    scouring=ByShape(12.0, 9.14, -4.11, -0.71),
    momentum=1.0,
    turning_out=0.2,
    turning_in=0.1,
    overlap=20.0,
    keeping=2.0,
)
