"""The coolants at the nodes: their films and their temperatures, and the gradient through both."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from heatgui.design import Channel, FlowingCoolant, RampCoolant
from heatgui.flow import Course, Flow, capacity_rate_of
from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.ducts.warming import PlainWarming, Warming
from heatgui.solver.legendre import ORDER, WEIGHTS, running_total
from heatgui.solver.panels import Panels


class Coolant:
    """One channel's coolant, on the slices `nodes` and `stretches` of all. Its fluid is at `temperature`."""

    def __init__(self, channel: Channel, temperature: float, panels: Panels, sizes: Reals, first: int) -> None:
        self.channel = channel
        self._temperature = temperature
        self._panels = panels
        self.stretches = slice(first, first + len(channel.network.stretches))
        self.nodes = slice(panels.offsets[first], panels.offsets[self.stretches.stop])
        self._sizes = sizes[self.stretches]
        self._ramp = channel.coolant.Tb - channel.coolant.Ta if isinstance(channel.coolant, RampCoolant) else 0.0

    @cached_property
    def _offsets(self) -> Reals:
        return np.array(self._panels.offsets[self.stretches.start : self.stretches.stop + 1]) - self.nodes.start

    @cached_property
    def flow(self) -> Flow:
        """The flow, with one cell for each node. The channel must have a duct."""
        assert self.channel.duct
        course = Course(_weighted(self._panels.dz[self.nodes]), self._offsets, self._sizes)
        return Flow(self.channel.duct, self._temperature, self.channel.network.graph, course)

    @property
    def gamma(self) -> Reals | float:
        return self.channel.gamma or self.flow.gamma

    @cached_property
    def warming(self) -> Warming | PlainWarming | None:
        """It is None unless the coolant's temperature follows from the heat that it takes up."""
        if not isinstance(self.channel.coolant, FlowingCoolant):
            return None
        rate = capacity_rate_of(self.channel)
        assert rate
        if not self.channel.branches:
            return PlainWarming(rate)
        return Warming(self.flow.graph, self._offsets, self.flow.flow_rates / self.flow.duct.flow_rate, rate)

    def given(self) -> Reals | float:
        """Its temperature without its own warming."""
        if not self._ramp:
            return self.channel.coolant.inlet
        ds = self._panels.ds[self.nodes]
        return self.channel.coolant.inlet + self._ramp * running_total(ds) / ds.sum()

    def gradient(self, adjoint: Reals, heat: Reals, by_gamma: Reals) -> tuple[Points | float, Reals | float]:
        """The gradient of adjoint @ (its temperature) + by_gamma @ gamma, in the velocities and the sizes."""
        by_velocity: Points | float = 0.0
        if self._ramp:
            ds = self._panels.ds[self.nodes]
            downstream = running_total(adjoint[::-1])[::-1]
            warmed = adjoint @ (self.given() - self.channel.coolant.inlet)
            by_velocity = (self._ramp * downstream - warmed) / ds.sum() * ds / self._panels.dz[self.nodes].conj()
        by_flow_rates = None
        if isinstance(self.warming, Warming):
            by_flow_rates = self.warming.gradient(adjoint, heat) / self.flow.duct.flow_rate
        if self.channel.gamma and by_flow_rates is None:
            return by_velocity, 0.0
        by_chords, by_sizes = self.flow.gradient(None if self.channel.gamma else by_gamma, by_flow_rates)
        return by_velocity + _weighted(by_chords), by_sizes

    def pressure_gradient(self) -> tuple[Points, Reals]:
        by_chords, by_sizes = self.flow.gradient(by_pressure_drop=1.0)
        return _weighted(by_chords), by_sizes


def _weighted(values: Points) -> Points:
    return (values.reshape(-1, ORDER) * WEIGHTS).ravel()


class Coolants:
    """`each` holds every channel's Coolant. `gamma` and `given` are theirs, at all nodes in one row."""

    def __init__(
        self, channels: Sequence[Channel], temperatures: Sequence[float], panels: Panels, sizes: Reals
    ) -> None:
        self.sizes = sizes
        self.each: list[Coolant] = []
        self.gamma = np.empty(len(panels))
        self.given = np.empty(len(panels))
        for channel, temperature in zip(channels, temperatures, strict=True):
            coolant = Coolant(channel, temperature, panels, sizes, self.each[-1].stretches.stop if self.each else 0)
            self.each.append(coolant)
            self.gamma[coolant.nodes] = coolant.gamma
            self.given[coolant.nodes] = coolant.given()

    def degrees(self) -> Reals:
        """How many stretches meet at the start and at the end of each: shape (2, stretches)."""
        graphs = [coolant.channel.network.graph for coolant in self.each]
        return np.hstack([graph.degrees[[graph.starts, graph.ends]] for graph in graphs])

    def add_warming(self, matrix: Reals) -> None:
        for coolant in self.each:
            if coolant.warming:
                coolant.warming.add_to(matrix[coolant.nodes, coolant.nodes])

    def temperatures(self, heat: Reals) -> Reals:
        temperatures = self.given.copy()
        for coolant in self.each:
            if coolant.warming:
                temperatures[coolant.nodes] += coolant.warming.rises(heat[coolant.nodes])
        return temperatures

    def gradient(self, adjoint: Reals, heat: Reals, by_gamma: Reals) -> tuple[Points, Reals]:
        """The gradient of adjoint @ temperatures(heat) + by_gamma @ gamma, in the velocities and the sizes."""
        by_velocity = np.zeros(len(heat), complex)
        by_sizes = np.zeros(len(self.sizes))
        for coolant in self.each:
            own = coolant.nodes
            by_velocity[own], by_sizes[coolant.stretches] = coolant.gradient(adjoint[own], heat[own], by_gamma[own])
        return by_velocity, by_sizes
