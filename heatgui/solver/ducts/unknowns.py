"""The solution of the system, and that of its adjoint."""

from typing import NamedTuple

from heatgui.geometry.arrays import Reals


class Sinks(NamedTuple):
    """The heat that is taken out of the plate, in W."""

    at_points: Reals  # of the ducts
    at_edges: Reals
    constant: float  # °C: the mean of the rectangle
    undisturbed: Reals  # °C at the points, before their own sinks cool them


class Adjoint(NamedTuple):
    of_equations: Reals  # the multipliers of the ducts' equations
    at_points: Reals  # the same, as they weigh the temperature at the points
    at_edges: Reals  # what a sink on an edge gains by itself, the balance counted
    of_balance: float
