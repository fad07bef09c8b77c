"""The constants of the laminar laws that were fitted to a flow solver."""

from typing import NamedTuple

import numpy as np

from heatgui.flow.section import Section
from heatgui.flow.tape import Values

# No round junction was simulated. These are the plain balance, with a parabola's momentum, and a turn as a corner.
_ROUND_JUNCTIONS = {"momentum": 4 / 3, "deflection": 0.75, "recovery": 0.0, "entry_turn": 1.0, "keeping": 2.0}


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
    reversal: Values  # and of one for turning against the last bend
    reversal_sharpness: float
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
    returning: float  # how much a sweep that goes on brings round fluid that has been at the wall
    returning_sweep: float  # the sweep per diameter from which it does

    # Junctions of rectangular ducts
    momentum: float  # the weight of a laminar flow's momentum, over that of a flat profile
    deflection: float  # the share of a junction's angle that turns that momentum away
    recovery: float  # what an arm regains besides, since the arms that turn off take the slow fluid at the wall
    entry_turn: float  # the share of the angle into an arm that acts on the film as a corner does
    keeping: float  # the power of an arm's share of the flow by which it keeps the layer's age

    def for_section(self, section: Section) -> "Fit":
        """The same constants, with a value for each stretch in place of each ByShape."""
        fit = self._make(value.of(section) if isinstance(value, ByShape) else value for value in self)
        return fit._replace(**_ROUND_JUNCTIONS) if section.is_round else fit


# From the ducts marked "fitted" in tests/flow/simulated.json, by `python -m tests.benchmarks.ducts --fit`.
FIT = Fit(
    stirring=ByShape(0.313, 0.388, 1.11, -1.24),
    stirring_reynolds=ByShape(20.9, 17.5, 1.27, 1.55),
    onset=ByShape(4.73, 5.73, 1.89, -0.207),
    bending=ByShape(0.222, 0.231, 0.109, -0.0209),
    reversal=ByShape(0.348, 0.414, 2.63, -0.598),
    reversal_sharpness=2.47,
    separation=ByShape(6.2, 5.72, -0.555, -0.75),
    separation_angle=0.688,
    entrance=ByShape(1.38, 1.51, -0.184, -1.15),
    entrance_growth=9.58,
    leveque=ByShape(0.373, 0.327, 0.0736, 0.126),
    plate=0.357,
    blend=3.25,
    sweep=ByShape(4.68, 5.33, 1.96, -0.48),
    sweep_reynolds=ByShape(667.0, 603.0, 3.27, 0.207),
    sweep_prandtl=0.234,
    renewal=ByShape(6.51, 6.0, -0.62, -1.51),
    renewal_reynolds=0.356,
    renewal_prandtl=0.342,
    thinning=ByShape(2.85, 2.83, 1.78, 0.577),
    scouring=ByShape(99.3, 84.5, -3.99, -1.47),
    returning=9.18,
    returning_sweep=0.12,
    momentum=1.17,
    deflection=1.1,
    recovery=0.788,
    entry_turn=0.173,
    keeping=4.8,
)
