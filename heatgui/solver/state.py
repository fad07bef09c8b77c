"""The temperature for one set of panels and one level of modes, and the adjoint gradient of any function of it."""

from functools import cached_property

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.legendre import running_total
from heatgui.solver.modes import Sampler, lowest
from heatgui.solver.panels import Nodes
from heatgui.solver.system import System
from heatgui.solver.trace import Trace

_PAIRS_AT_ONCE = 500_000


class State:
    """`heat` is taken up by each node, in W. `amplitudes` are the temperature's, and `sink` the heat's moments."""

    def __init__(self, system: System, level: int) -> None:
        self.system, self.level = system, level
        self.conduction = plate = system.conduction
        shape = plate.modes.shape(level)
        self._trace = Trace(plate.modes, system.panels, shape)
        self.free, self._compliance = lowest(plate.free, shape), lowest(plate.compliance, shape)
        power = plate.power + plate.h * plate.box.area * plate.ambient
        self.heat, self.mean = system.solve(self._trace.values(self.free) - system.given, power)
        self.sink = self._trace.moments(self.heat)
        self.amplitudes = self.free - self._compliance * self.sink
        self.amplitudes[0, 0] = self.mean

    @cached_property
    def rise(self) -> float:
        """About how far the plate's temperature lies from the coolant's, in K."""
        return float(abs(self.mean - self.system.given).max() + abs(self.amplitudes.ravel()[1:]).max() / 2)

    @cached_property
    def coolant(self) -> Reals:
        """Its temperature at each node."""
        temperature = self.system.given.copy()
        for channel, span in zip(self.system.channels, self.system.panels.spans, strict=True):
            if rate := channel.capacity_rate:
                temperature[span] += running_total(self.heat[span]) / rate
        return temperature

    @property
    def on_channels(self) -> Reals:
        """The plate's temperature at each node."""
        return self.coolant + self.heat * self.system.film

    def at(self, z: Points) -> Reals:
        """The temperature at any points, through the Green's function, which is right on the channels too."""
        plate, step = self.conduction, _PAIRS_AT_ONCE // max(len(self.heat), 500)
        values = np.empty(len(z))
        for first in range(0, len(z), step):
            part = z[first : first + step]
            free = Sampler(plate.modes, part, plate.modes.finest).values(plate.free)
            values[first : first + step] = self.mean + free - self.system.drop_at(part, self.heat)
        return values

    def gradient(self, by_amplitudes: Reals) -> Nodes:
        """The gradient with respect to the nodes, of a function with this gradient in the amplitudes.

        It is exact for the discrete problem, at the cost of one more solve with the same factors.
        """
        free = self._compliance * by_amplitudes
        adjoint, _ = self.system.solve(self._trace.values(free), by_amplitudes[0, 0], adjoint=True)
        by_position, by_velocity = self.system.gradient(adjoint, self.heat)
        by_position -= self._trace.gradient(free, self.heat) + self._trace.gradient(self.free, adjoint)
        return Nodes(by_position, by_velocity)
