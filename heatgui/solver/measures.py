"""An objective's value for a state, with what an optimizer needs of it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver import objectives
from heatgui.solver.objectives import Softened
from heatgui.solver.panels import Gradient
from heatgui.solver.plate.cells import CellMeans
from heatgui.solver.plate.region import Region
from heatgui.solver.state import State

OF_THE_CELLS = {"hottest_cell": objectives.hottest_cell, "cell_spread": objectives.cell_spread}
_INTEGRALS = {"target": objectives.mismatch, "mean": objectives.mean, "uniformity": objectives.deviation}


class Measure(NamedTuple):
    value: float
    smooth: float  # what an optimizer follows: the value, or for a maximum a softened one
    gradient: Callable[[], Gradient]  # of the smooth value
    by_heat: Callable[[Points], Reals]  # its derivative by a watt that is put in at each place


def over_the_region(name: str, region: Region, state: State, softness: float) -> Measure:
    if name == "peak":
        return _with_adjoint(state, objectives.peak(region, state.amplitudes, softness))
    value, gradient = _INTEGRALS[name](region, state.amplitudes)
    return _with_adjoint(state, Softened(value, value, gradient))


def of_the_cells(name: str, cells: CellMeans, state: State, softness: float) -> Measure:
    return _with_adjoint(state, OF_THE_CELLS[name](cells, state.amplitudes, softness))


def _with_adjoint(state: State, found: Softened) -> Measure:
    value, smooth, by_amplitudes = found
    return Measure(value, smooth, partial(state.gradient, by_amplitudes), partial(state.by_heat, by_amplitudes))


def pressure_drop(state: State) -> Measure:
    """The mean of the ducts' drops, weighted by their flow rates: the pumping power over the whole flow."""
    coolants = state.ducts.coolants
    ducted = [coolant for coolant in coolants.each if coolant.channel.duct]
    shares = np.array([coolant.flow.duct.flow_rate for coolant in ducted])
    shares /= shares.sum()
    value = float(shares @ [coolant.flow.pressure_drop for coolant in ducted])

    def gradient() -> Gradient:
        nowhere = np.zeros(len(state.heat), complex)
        total = Gradient(nowhere, nowhere.copy(), np.zeros(len(coolants.sizes)))
        for coolant, share in zip(ducted, shares, strict=True):
            by_velocity, by_sizes = coolant.pressure_gradient()
            total.velocity[coolant.nodes] = share * by_velocity
            total.sizes[coolant.stretches] = share * by_sizes
        return total

    return Measure(value, value, gradient, lambda z: np.zeros(len(z)))
