"""The flow through one channel, and the gradient of what follows from it."""

from functools import cached_property, lru_cache

import numpy as np

from heatgui.design import Channel, Duct
from heatgui.flow import film
from heatgui.flow.cells import Cells
from heatgui.flow.course import Course, fine_course
from heatgui.flow.fluids import prandtl_number, properties
from heatgui.flow.junctions import Junctions
from heatgui.flow.passage import LAMINAR_UP_TO, Passage
from heatgui.flow.section import section_of
from heatgui.flow.split import Split, circuits_of, linear_split, settle
from heatgui.flow.tape import Tape, Values, plain, sums
from heatgui.geometry.arrays import Points, Reals, steps_of
from heatgui.geometry.network import Graph

_SHORTEST_CELL = 1e-12  # m: the length that is given to a cell without one


class _Laws:
    """The drops and the film of one geometry, for any flow rates. Its arrays may be traced."""

    def __init__(self, flow: "Flow", lengths: Values, headings: Values, sizes: Values) -> None:
        self._duct = flow.duct
        self._fluid = flow.fluid
        self._offsets = offsets = flow.course.offsets
        self._lengths = lengths
        self._headings = headings
        self._cells: dict[bytes, Cells] = {}
        self.section = section_of(flow.duct, sizes)
        self.junctions = None
        count = len(offsets) - 1
        if count > 1:
            self.junctions = Junctions(flow.graph, offsets, headings, self.section, flow.fluid, flow.duct.flow_rate)
        self.stretch_lengths = sums(lengths, np.repeat(np.arange(count), steps_of(offsets)), count)
        everywhere = np.zeros(count, int)
        is_first = (flow.graph.starts == 0) | (flow.graph.ends == 0)
        self._entrances = sums(self.stretch_lengths, everywhere, 1)[everywhere] * is_first

    def passage(self, flow_rates: Values) -> Passage:
        backwards = plain(flow_rates) < 0
        if (key := backwards.tobytes()) not in self._cells:
            self._cells[key] = Cells(self._lengths, self._headings, self._offsets, backwards)
        return Passage(self._fluid, self.section, self._cells[key], flow_rates)

    def along(self, passage: Passage) -> Values:
        return passage.drops(self._duct.minor_losses, self._entrances)

    def at_junctions(self, flow_rates: Values) -> Values:
        return self.junctions.drops(flow_rates) if self.junctions and self._duct.minor_losses else 0 * flow_rates

    def junction_slopes(self, flow_rates: Reals) -> Reals:
        if self.junctions and self._duct.minor_losses:
            return self.junctions.slopes(flow_rates)
        return np.zeros((len(flow_rates), len(flow_rates)))


class Flow:
    """The fluid's properties are taken at one temperature (°C). A `guess` of the flow rates saves steps.

    Flow rates and velocities are negative against the direction in which a stretch is drawn.
    """

    def __init__(
        self, duct: Duct, temperature: float, graph: Graph, course: Course, guess: Reals | None = None
    ) -> None:
        self.duct = duct
        self.temperature = temperature
        self.graph = graph
        self.course = course
        self.fluid = properties(duct.fluid, temperature)
        self.prandtl = prandtl_number(self.fluid)
        self.capacity_rate = self.fluid.density * duct.flow_rate * self.fluid.specific_heat
        self._circuits = circuits_of(graph)
        self._has_loops = self._circuits.loops.size > 0
        self._guess = guess
        self._lengths = np.maximum(abs(course.chords), _SHORTEST_CELL)
        self._headings = np.angle(course.chords)

    @cached_property
    def flow_rates(self) -> Reals:
        """The flow rate of each stretch, in m³/s."""
        return self._split.flow_rates if self._has_loops else self.duct.flow_rate * self._circuits.paths[0]

    @property
    def velocities(self) -> Reals:
        return self._passage.velocities

    @property
    def reynolds(self) -> Reals:
        """The Reynolds number of each stretch, on its hydraulic diameter."""
        return self._passage.reynolds

    @cached_property
    def pressures(self) -> Reals:
        """The static pressure at each node, in Pa over that of the outlets."""
        return self._circuits.paths @ self._split.drops

    @property
    def pressure_drop(self) -> float:
        return float(self.pressures[0])

    @property
    def has_settled(self) -> bool:
        """Whether the split was found. If not, the flow rates conserve mass, but the pressures do not quite agree."""
        return not self._has_loops or self._split.has_settled

    @cached_property
    def gamma(self) -> Reals:
        """The film's mean conductance per length over each cell, in W/(m·K), in the order of the chords."""
        return film.gamma(self._passage, self._laws.junctions, self.flow_rates)

    def gradient(
        self, by_gamma: Reals | None = None, by_flow_rates: Reals | None = None, by_pressure_drop: float = 0.0
    ) -> tuple[Points, Reals]:
        """From the gradient of anything in these results, its gradient in the chords (d/dx + i d/dy) and the sizes."""
        tape, laws, variables, passage = self._traced
        q = variables[-1]
        weighted = []
        if by_gamma is not None:
            weighted.append((self._traced_gamma, by_gamma))
        by_drops = by_pressure_drop * self._circuits.paths[0]
        if self._has_loops:
            by_rates = by_drops @ self._slopes + (0 if by_flow_rates is None else by_flow_rates)
            if weighted:
                by_rates += tape.gradient(weighted, [q])[0]
            loops = self._circuits.loops
            by_drops = by_drops - loops @ np.linalg.solve((loops.T @ self._slopes @ loops).T, by_rates @ loops)
        if by_drops.any():
            weighted += [(self._traced_friction, by_drops), (laws.at_junctions(q), by_drops)]
        by_lengths, by_headings, by_sizes = tape.gradient(weighted, variables[:-1])
        return (by_lengths + 1j * by_headings / self._lengths) * np.exp(1j * self._headings), by_sizes

    @cached_property
    def _laws(self) -> _Laws:
        return _Laws(self, self._lengths, self._headings, self.course.sizes)

    @cached_property
    def _passage(self) -> Passage:
        return self._laws.passage(self.flow_rates)

    @cached_property
    def _split(self) -> Split:
        laws = self._laws
        total = self.duct.flow_rate
        if not self._has_loops:
            return Split(self.flow_rates, laws.along(self._passage) + laws.at_junctions(self.flow_rates), True)
        section = laws.section
        friction = self.fluid.viscosity / 2 * section.poiseuille * laws.stretch_lengths
        resistances = friction / (section.area * section.diameter**2)
        q = linear_split(self._circuits, total, resistances)
        if not self.duct.minor_losses:
            reynolds = self.fluid.density / self.fluid.viscosity * abs(q) * section.diameter / section.area
            if reynolds.max() <= LAMINAR_UP_TO:
                return Split(q, resistances * q, True)
        if self._guess is not None and len(self._guess) == len(q):
            loops = self._circuits.loops
            q = q + loops @ np.linalg.solve(loops.T @ loops, (self._guess - q) @ loops)

        def along(flow_rates: Reals) -> Reals:
            return laws.along(laws.passage(flow_rates))

        return settle(self._circuits, total, q, along, laws.at_junctions, laws.junction_slopes)

    @cached_property
    def _traced(self):
        tape = Tape()
        variables = [tape.variable(x) for x in (self._lengths, self._headings, self.course.sizes, self.flow_rates)]
        laws = _Laws(self, *variables[:-1])
        return tape, laws, variables, laws.passage(variables[-1])

    @cached_property
    def _traced_gamma(self) -> Values:
        _, laws, variables, passage = self._traced
        return film.gamma(passage, laws.junctions, variables[-1])

    @cached_property
    def _traced_friction(self) -> Values:
        _, laws, _, passage = self._traced
        return laws.along(passage)

    @cached_property
    def _slopes(self) -> Reals:
        """The derivative of each stretch's drop in each flow rate."""
        tape, _, variables, _ = self._traced
        (own,) = tape.gradient([(self._traced_friction, np.ones(len(self.flow_rates)))], variables[-1:])
        return np.diag(own) + self._laws.junction_slopes(self.flow_rates)


def flow_of(channel: Channel, temperature: float) -> Flow:
    """The flow through a channel that has a duct, in fine cells: the pressure drop and the split that are reported."""
    assert channel.duct is not None
    return _fine_flow(channel.duct, temperature, channel.network, tuple(channel.sizes.tolist()))


@lru_cache(maxsize=32)
def _fine_flow(duct, temperature, network, sizes) -> Flow:
    return Flow(duct, temperature, network.graph, _fine_course(network, sizes))


@lru_cache(maxsize=16)
def _fine_course(network, sizes) -> Course:
    return fine_course(network, np.array(sizes))
