"""The flow within each stretch: the swirl that bends stir up, and the pressure that is lost."""

from functools import cached_property

import numpy as np

from heatgui.design.fluid import Fluid
from heatgui.flow.cells import Cells
from heatgui.flow.section import Section
from heatgui.flow.tape import Values

LAMINAR_UP_TO = 2300
TURBULENT_FROM = 4000  # between the two, the laminar and turbulent values are blended
_STILL = 1e-3  # the Reynolds number that is given to a stretch without flow, so that nothing divides by zero


class Passage:
    """The flow rates are signed, in the drawn direction. What is given for cells is in the order of `cells`."""

    def __init__(self, fluid: Fluid, section: Section, cells: Cells, flow_rates: Values) -> None:
        self.fluid = fluid
        self.section = section
        self.cells = cells
        self.velocities = flow_rates / section.area
        signed = fluid.density / fluid.viscosity * self.velocities * section.diameter
        self.reynolds = np.sqrt(signed * signed + _STILL**2)

    @cached_property
    def turbulence(self) -> Values:
        """The weight of the turbulent laws on each stretch, which rises smoothly from 0 to 1."""
        x = np.minimum(np.maximum((self.reynolds - LAMINAR_UP_TO) / (TURBULENT_FROM - LAMINAR_UP_TO), 0), 1)
        return x * x * (3 - 2 * x)

    @cached_property
    def turbulent_friction(self) -> Values:
        """Darcy's factor of a smooth wall: Colebrook's explicit form, at Jones's Reynolds number for rectangles."""
        equivalent = np.maximum(self.reynolds, LAMINAR_UP_TO) * 64 / self.section.poiseuille
        return (1.8 / np.log(10) * np.log(equivalent / 6.9)) ** -2

    @cached_property
    def spans(self) -> Values:
        """The length of each cell in hydraulic diameters."""
        return self.cells.lengths / self.section.diameter[self.cells.stretch]

    @cached_property
    def swirl(self) -> Values:
        """The mean square, over each cell, of the secondary flow's speed as a share of the main flow's."""
        cells = self.cells
        corner, bend = cells.turning
        half = 2 * cells.lengths / self.section.width[cells.stretch]
        turned = cells.march(half, bend, corner)
        depth = (1 + self.section.flatness)[cells.stretch] * self.spans
        viscous = (47.7 * (1 + self.section.flatness) / self.reynolds)[cells.stretch] * depth
        decay = (viscous**4 + (0.735 * half * depth) ** 2 * turned.mean_square) ** 0.25
        for _ in range(2):
            swirl = cells.march(decay, turned.mean * half).mean_square
            decay = (decay + np.sqrt(viscous * viscous + 2 * (0.735 * depth) ** 2 * swirl)) / 2
        return swirl

    def drops(self, minor_losses: bool, entrances: Values) -> Values:
        """The pressure lost from the drawn start of each stretch to its end, in Pa.

        `entrances` is the length over which a uniform inflow may develop, on the stretches that leave the inlet.
        """
        cells, section, Re = self.cells, self.section, self.reynolds
        spans = cells.totals(self.spans)
        laminar = section.poiseuille * spans  # each loss is in dynamic pressures, times Re
        turbulent = self.turbulent_friction * spans * Re
        if minor_losses:
            stirring = self.swirl * ((Re / (1 + section.flatness) / 49.2) ** 2)[cells.stretch]
            laminar = section.poiseuille * cells.totals(self.spans * np.sqrt(np.sqrt(1 + stirring)))
            run = entrances / section.diameter + 1e-12
            developed = section.poiseuille * run
            laminar = laminar + np.sqrt(developed * developed + 13.76**2 * run * Re) - developed
            separation = self._separation() * Re
            laminar = laminar + separation * Re / (Re + 1000)
            turbulent = turbulent + separation
        loss = laminar + self.turbulence * (turbulent - laminar)
        return loss * self.fluid.viscosity / 2 * self.velocities / section.diameter

    def _separation(self) -> Values:
        cells = self.cells
        corner, bend = cells.turning
        widths = cells.lengths / self.section.width[cells.stretch]
        tightness = (bend / widths / 1.4) ** 2
        tightness = tightness * tightness * tightness
        gain = bend * (1 - 0.42 / (1 + tightness))
        turned = cells.march(widths, gain, corner)
        return 1.12 * cells.totals(gain * turned.mean + corner * (turned.start - corner / 2))
