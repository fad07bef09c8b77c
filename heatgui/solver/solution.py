"""Solving a design, and all that can be read from the result."""

from functools import cached_property
from time import perf_counter
from typing import Literal, NamedTuple

import numpy as np

from heatgui.design import Design, RampCoolant, Target
from heatgui.design.fit import ON_EDGE
from heatgui.errors import Fault, InputError
from heatgui.geometry.arrays import Points, Reals
from heatgui.messages import Place, in_file_units
from heatgui.solver import objectives
from heatgui.solver.cautions import cautions
from heatgui.solver.extremes import extreme
from heatgui.solver.goal import Goal, goal_of
from heatgui.solver.legendre import ORDER, lagrange
from heatgui.solver.modes import FINEST, lowest, taper
from heatgui.solver.refinement import Resolved, resolve
from heatgui.solver.trace import Trace

Accuracy = Literal["draft", "normal", "fine"]
TOLERANCES: dict[str, float] = {"draft": 3e-3, "normal": 1e-4, "fine": 5e-6}  # of J, relative
_FIELD_LEVELS = {"draft": 64, "normal": 192, "fine": FINEST}


class ChannelResult(NamedTuple):
    length: float  # m
    heat: float  # W, taken up
    outlet: float  # °C
    gamma: float  # W/(m·K)
    capacity_rate: float | None  # W/K, under the flow law
    reynolds: float | None  # with a duct
    pressure_drop: float | None  # Pa, with a duct


class Profile(NamedTuple):
    temperature: Reals  # °C, of the plate
    coolant: Reals  # °C
    heat: Reals  # W/m, taken up


def solve(design: Design, accuracy: Accuracy = "normal") -> "Solution":
    """The steady temperature of a design. Raises InputError if it has no channel, or is too large."""
    began = perf_counter()
    if accuracy not in TOLERANCES:
        raise InputError(f"The accuracy must be one of {', '.join(TOLERANCES)}, not {accuracy!r}.")
    need_a_channel(design)
    resolved = resolve(design, [channel.curve for channel in design.channels], TOLERANCES[accuracy])
    return Solution(design, accuracy, resolved, perf_counter() - began)


def need_a_channel(design: Design) -> None:
    if not design.channels:
        raise InputError(Fault("there is no channel to carry the heat away; draw or add one", "channels"))


def need_on_the_plate(design: Design, z: Points) -> None:
    box = design.plate.box
    if len(outside := z[~(box.depths(z).min(0) >= -ON_EDGE * box.size)]):
        raise InputError(
            f"The probe at {in_file_units(Place(outside[0]))} is not on the plate; "
            f"x runs from {box.x0:g} to {box.x1:g} m, and y from {box.y0:g} to {box.y1:g} m."
        )


class Solution:
    """Temperatures are in °C, and places are x + iy in metres. Most figures are worked out when first read."""

    def __init__(self, design: Design, accuracy: Accuracy, resolved: Resolved, seconds: float) -> None:
        self.design, self.accuracy, self.seconds = design, accuracy, seconds
        self._resolved, self._state = resolved, resolved.state
        self.J, self.mean, self.length = resolved.J, resolved.state.mean, design.length
        self.power, self.nodes = resolved.state.conduction.power, len(resolved.state.heat)

    @cached_property
    def objective(self) -> float:
        """What the optimizer minimizes: the design's objective over its region, plus the length penalty."""
        name, goal = self.design.objective, self._resolved.goal
        value = self.max if name == "peak" and not goal.rings else objectives.exact_value(name, goal, self._state)
        return value + self.design.optimizer.penalty(self.length)[0]

    @property
    def _plate(self) -> Goal:
        return goal_of(self._state.conduction.modes, Target.model_construct())

    @cached_property
    def _peak(self) -> tuple[float, complex]:
        return extreme(self._state, self._plate, 1)

    @property
    def max(self) -> float:
        return self._peak[0]

    @property
    def hottest(self) -> complex:
        return self._peak[1]

    @cached_property
    def min(self) -> float:
        return extreme(self._state, self._plate, -1)[0]

    @cached_property
    def std(self) -> float:
        return objectives.deviation(self._plate, self._state.amplitudes)[0]

    @cached_property
    def channels(self) -> tuple[ChannelResult, ...]:
        results = []
        for channel, span in zip(self.design.channels, self._state.system.panels.spans, strict=True):
            heat, rate, flow = float(self._state.heat[span].sum()), channel.capacity_rate, channel.flow
            outlet = channel.coolant.Tb if isinstance(channel.coolant, RampCoolant) else channel.coolant.inlet
            outlet += heat / rate if rate else 0
            hydraulics = (flow.reynolds, flow.pressure_drop(channel.curve)) if flow else (None, None)
            results.append(ChannelResult(channel.curve.length, heat, outlet, channel.conductance, rate, *hydraulics))
        return tuple(results)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Sentences on why the figures may not be trusted."""
        outlets = [channel.outlet for channel in self.channels]
        return tuple(cautions(self.design, self._resolved, TOLERANCES[self.accuracy], outlets))

    def probe(self, z: Points | complex) -> Reals:
        """The temperature at places on the plate, in the shape of z."""
        need_on_the_plate(self.design, z := np.asarray(z, complex))
        return self._state.at(z.ravel()).reshape(z.shape)

    def field(self, columns: int, rows: int) -> Reals:
        """The temperature at the centres of a grid of pixels: shape (rows, columns), row 0 at the bottom.

        It is quick, for pictures, and rounds off the ridge along each channel. `probe` gives all the digits.
        """
        return self._state.conduction.modes.on_grid(
            self._field_amplitudes, *self.design.plate.box.pixel_centres(columns, rows)
        )

    @cached_property
    def _field_amplitudes(self) -> Reals:
        state, plate = self._state, self._state.conduction
        shape = plate.modes.shape(max(_FIELD_LEVELS[self.accuracy], state.level))
        sink = Trace(plate.modes, state.system.panels, shape).moments(state.heat)
        amplitudes = lowest(plate.free, shape) - lowest(plate.compliance, shape) * sink * taper(shape)
        amplitudes[0, 0] = self.mean
        return amplitudes

    def along(self, index: int, s: Reals) -> Profile:
        """What holds at these arc lengths from the inlet of one channel."""
        state, layout = self._state, self._resolved.layouts[index]
        span, edges = state.system.panels.spans[index], layout.edges
        t = layout.curve.parameter(np.atleast_1d(np.asarray(s, float)))
        panel = edges[1:-1].searchsorted(t)
        weights = lagrange(2 * (t - edges[panel]) / np.diff(edges)[panel] - 1)
        at_nodes = (state.on_channels, state.coolant, state.heat / state.system.panels.ds)
        return Profile(*((values[span].reshape(-1, ORDER)[panel] * weights).sum(1) for values in at_nodes))
