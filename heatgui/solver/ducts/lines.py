"""The paper's channels: lines that take up γ (u − u₀) per length. The points of their sinks are their nodes."""

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.ducts.coolants import Coolants
from heatgui.solver.ducts.unknowns import Adjoint, Seen, Sinks
from heatgui.solver.kernels.face_loss import face_loss_of
from heatgui.solver.kernels.layer import Layer
from heatgui.solver.kernels.line_modes import LineModes
from heatgui.solver.panels import Gradient, Panels
from heatgui.solver.plate.conduction import Conduction
from heatgui.solver.plate.modes import Shape, lowest

_PAIRS_AT_ONCE = 500_000


class Lines:
    """Each node has the equation m/(γ ds) + (the coolant's temperature) − u = 0."""

    def __init__(self, conduction: Conduction, panels: Panels, coolants: Coolants, tolerance: float) -> None:
        self._conduction = conduction
        self.panels = panels
        self.coolants = coolants
        self.points = panels.z
        self.free = conduction.free
        self._layer = Layer(conduction.rectangle.green, panels, tolerance)
        self._loss = face_loss_of(conduction.rectangle, tolerance)
        self._low_modes = self._loss.sampler(panels.z) if self._loss else None

        self.film = 1 / (coolants.gamma * panels.ds)
        """Each node's resistance between plate and coolant, in K/W."""

    def influence(self) -> Reals:
        """How far each point cools for a watt taken up at each point, on the rectangle."""
        matrix = self._layer.matrix()
        if self._loss and self._low_modes:
            self._loss.add_to(matrix, self._low_modes)
            matrix.flat[:: len(matrix) + 1] += self._loss.diagonal(self.panels)
        return matrix

    def equations(self, influence: Reals) -> Reals:
        """The matrix of the equations in the sinks. It takes the place of `influence`."""
        self.coolants.add_warming(influence)
        influence.flat[:: len(influence) + 1] += self.film
        return influence

    def weighed(self, temperatures: Reals) -> Reals:
        """What the temperatures at the points take from each equation."""
        return temperatures

    def right_side(self, free: Seen) -> Reals:
        return free.at_points - self.coolants.given

    def adjoint_right_side(self, gains: Seen) -> Reals:
        return gains.at_points

    def weights_of_temperatures(self, multipliers: Reals, gains: Seen) -> Reals:
        return multipliers

    def heat(self, sinks: Sinks) -> Reals:
        """What the coolant takes up at each node, in W."""
        return sinks.at_points

    def modes(self, shape: Shape) -> "_Modes":
        return _Modes(self._conduction, self.panels, shape)

    def drop_at(self, z: Points, sinks: Reals) -> Reals:
        """How far the sinks cool any points. It is right on the channels too."""
        parts = np.array_split(z, 1 + len(z) * len(sinks) // _PAIRS_AT_ONCE)
        drop = np.concatenate([self._layer.matrix_to(part) @ sinks for part in parts])
        if self._loss and self._low_modes:
            drop += self._loss.sampler(z).values(self._loss.change * self._low_modes.moments(sinks))
        return drop

    def gradient(
        self, modes: "_Modes", by_amplitudes: Reals, sinks: Sinks, adjoint: Adjoint, by_points: Points | float
    ) -> Gradient:
        """The gradient of the objective, to which `by_points` is what the edges add."""
        heat = sinks.at_points
        weights = adjoint.at_points
        by_position, by_velocity = self._layer.gradient(weights, heat)
        by_position += by_points - modes.gradient(by_amplitudes, heat, weights)
        if self._loss and self._low_modes:
            by_position += self._loss.gradient(self._low_modes, weights, heat)
            by_velocity += self._loss.diagonal_gradient(self.panels, weights * heat)
        by_log_film = weights * heat * self.film
        through_coolants, by_sizes = self.coolants.gradient(weights, heat, -by_log_film / self.coolants.gamma)
        by_velocity += through_coolants - by_log_film / self.panels.dz.conj()
        return Gradient(by_position, by_velocity, by_sizes)


class _Modes:
    """The lowest modes, as the lines see and change them."""

    def __init__(self, conduction: Conduction, panels: Panels, shape: Shape) -> None:
        self._along = LineModes(conduction.modes, panels.z, panels.dz, shape)
        self._compliance = lowest(conduction.rectangle.compliance, shape)
        self._free = lowest(conduction.free, shape)

    def seen(self, moments: Reals) -> Seen:
        """The temperature at the points that heat with these moments causes."""
        return Seen(self._along.values(self._compliance * moments))

    def change(self, sinks: Reals, heat: Reals, with_flux: bool = True) -> Reals:
        """What the sinks add to the amplitudes. For lines they are the heat, and the flux does nothing."""
        return -self._compliance * self._along.moments(sinks)

    def gradient(self, by_amplitudes: Reals, sinks: Reals, adjoint: Reals) -> Points:
        """The gradient in the points of sinks @ seen(by_amplitudes) + adjoint @ seen(the heat's moments)."""
        return self._along.gradient(self._compliance * by_amplitudes, sinks) + self._along.gradient(self._free, adjoint)
