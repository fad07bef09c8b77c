"""What goes into the system and its adjoint, and what comes out."""

from typing import NamedTuple

from heatgui.geometry.arrays import Reals


class Seen(NamedTuple):
    """A temperature field as the ducts see it."""

    at_points: Reals
    by_coolant: Reals | float = 0.0  # what the coolant at each node feels of it besides


class Sinks(NamedTuple):
    """The heat that is taken out of the plate, in W."""

    at_points: Reals  # of the ducts
    at_edges: Reals
    constant: float  # °C: the mean of the rectangle
    undisturbed: Reals  # °C at the points, before their own sinks cool them


class Adjoint(NamedTuple):
    of_equations: Reals  # the multipliers of the ducts' equations
    at_points: Reals  # the weights of the temperatures at the points
    at_edges: Reals  # what a sink on an edge gains by itself, the balance counted
    of_balance: float
    gains: Seen  # what the sinks of the ducts gain by themselves
