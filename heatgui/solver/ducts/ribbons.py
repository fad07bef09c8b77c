"""Built ducts, as ribbons of blurred sinks whose laws come from their cross-sections.

Each node has two points, a little to its left and to its right. The sum of their sinks is what the duct takes from the
plate, and their difference is a dipole. With u the mean of the temperatures at the two, a node has two equations:

    R w + (the coolant's temperature) − u = 0,    w = (the sum) − (what the duct's own metal conducts along it)
    (the dipole's jump in temperature) = jump × (the slope of the temperature across the duct)

Lengths count in the plane in which the plate is isotropic, but for the film's.
"""

from collections.abc import Callable, Sequence

import numpy as np

from heatgui.geometry.arrays import Points, Reals, dot, steps_of
from heatgui.solver.ducts.coolants import Coolants
from heatgui.solver.ducts.profiles import Blend, Profile
from heatgui.solver.ducts.ribbon_modes import Part, RibbonModes
from heatgui.solver.ducts.unknowns import Adjoint, Sinks
from heatgui.solver.kernels.blurred import BlurredLayer
from heatgui.solver.kernels.face_loss import face_loss_of
from heatgui.solver.panels import Gradient, Panels
from heatgui.solver.plate.conduction import Conduction
from heatgui.solver.plate.modes import Shape

_OFFSET = 3e-4  # of the plate's size, from a node to its points: small beside any blob, and large beside rounding


class Ribbons:
    """The `points` are those on the left of all nodes, and then those on the right."""

    def __init__(
        self, conduction: Conduction, panels: Panels, coolants: Coolants, blends: Sequence[Blend], tolerance: float
    ) -> None:
        self._conduction = conduction
        self._green = green = conduction.rectangle.green
        self.panels = panels
        self.coolants = coolants
        self.given = np.append(coolants.given, np.zeros(len(panels)))
        self.free = conduction.free_face
        self._blends = [Blend(profile, *map(panels.spread, weights)) for profile, *weights in blends]
        self.narrowest = min(blend.profile.width for blend in blends)

        self._velocity = green.carry(panels.dz)
        self._lengths = panels.ds * abs(self._velocity / panels.dz)
        self._offset = _OFFSET * conduction.modes.box.size
        aside = green.uncarry(1j * self._offset * self._velocity / abs(self._velocity))
        self.points = np.append(panels.z + aside, panels.z - aside)
        self._layer = BlurredLayer(green, self.points, np.tile(self._blended(lambda profile: profile.radius), 2))
        self._loss = face_loss_of(conduction.rectangle, tolerance)
        self._low_modes = self._loss.sampler(self.points) if self._loss else None

        self._metal = {blend.profile: blend.profile.resistance(coolants.gamma) for blend in self._blends}
        self.film = 1 / (coolants.gamma * panels.ds)
        self._resistance = self._blended(lambda profile: self._metal[profile][0]) / self._lengths
        self._dipole_factor = green.conductance / (2 * self._offset**2)
        self._dipoles = self._dipole_factor * self._lengths * self._blended(lambda profile: profile.jump)

        # The duct's own metal links each node to the next of its stretch.
        self._gaps = (self._lengths[1:] + self._lengths[:-1]) / 2
        self._gaps[np.array(panels.offsets[1:-1], int) - 1] = np.inf
        self._links = self._blended(lambda profile: profile.along)[:-1] / self._gaps

        self._uptake = np.diag(self.film + self._resistance)
        coolants.add_warming(self._uptake)
        self._weights = np.eye(len(panels)) + self._conducted(self._uptake)

    def _blended(self, value: Callable[[Profile], Reals | float], slopes: bool = False) -> Reals:
        """A value of the profiles at each node, or its derivative by the size."""
        return sum((blend.slopes if slopes else blend.shares) * value(blend.profile) for blend in self._blends)

    def _conducted(self, u: Reals) -> Reals:
        """The heat that the ducts' own metal carries away from each node, for temperatures along the last axis."""
        backwards = self._links * np.diff(u)
        heat = np.zeros_like(u)
        heat[..., 1:] = backwards
        heat[..., :-1] -= backwards
        return heat

    def influence(self) -> Reals:
        """How far each point cools for a watt taken up at each point, on the rectangle."""
        matrix = self._layer.matrix()
        if self._loss and self._low_modes:
            self._loss.add_to(matrix, self._low_modes)
        return matrix

    def equations(self, influence: Reals) -> Reals:
        """The matrix of the equations in the sinks."""
        self._influence = influence
        count = len(self.panels)
        matrix = self.weighed(influence)
        matrix[:count, :count] += self._uptake
        matrix[:count, count:] += self._uptake
        node = np.arange(count)
        matrix[count + node, node] += 1
        matrix[count + node, count + node] -= 1
        return matrix

    def weighed(self, temperatures: Reals) -> Reals:
        """What the temperatures at the points, along the first axis, take from each equation."""
        left, right = np.split(temperatures, 2)
        return np.concatenate([self._weights @ ((left + right) / 2), ((right - left).T * self._dipoles).T])

    def weighed_back(self, multipliers: Reals) -> Reals:
        of_uptake, of_dipoles = np.split(multipliers, 2)
        mean = of_uptake @ self._weights / 2
        return np.append(mean - self._dipoles * of_dipoles, mean + self._dipoles * of_dipoles)

    def _temperatures(self, sinks: Sinks) -> list[Reals]:
        """The blurred temperatures on the left and on the right."""
        return np.split(sinks.undisturbed - self._influence @ sinks.at_points, 2)

    def heat(self, sinks: Sinks) -> Reals:
        """What the coolant takes up at each node, in W."""
        return _of_nodes(sinks.at_points) - self._conducted(sum(self._temperatures(sinks)) / 2)

    def modes(self, shape: Shape) -> RibbonModes:
        parts = []
        for profile, *weights in self._blends:
            shares, slopes = (np.tile(row, 2) for row in weights)
            points = np.flatnonzero((shares != 0) | (slopes != 0))
            parts.append(Part(profile, points, shares[points], slopes[points]))
        dz = np.tile(self.panels.dz, 2)
        return RibbonModes(self._conduction, parts, self.points, dz, np.tile(self.panels.ds / 2, 2), shape)

    def gradient(
        self, modes: RibbonModes, by_amplitudes: Reals, sinks: Sinks, adjoint: Adjoint, by_points: Points | float
    ) -> Gradient:
        """The gradient of the objective, to which `by_points` is what the edges add."""
        through_modes, by_ds, by_sizes = modes.gradient(by_amplitudes, sinks.at_points, adjoint.at_points)
        through_layer, by_radii = self._layer.gradient(adjoint.at_points, sinks.at_points)
        by_points = by_points + through_modes + through_layer
        if self._loss and self._low_modes:
            by_points += self._loss.gradient(self._low_modes, adjoint.at_points, sinks.at_points)
        by_sizes = _of_nodes(by_sizes) + _of_nodes(by_radii) * self._blended(lambda profile: profile.radius, True)

        by_normal = self._offset * self._green.uncarry_back(np.subtract(*np.split(by_points, 2)))
        tangent = self._velocity / abs(self._velocity)
        turning = -1j * tangent * dot(tangent, by_normal) / abs(self._velocity)
        of_laws = self._gradient_of_laws(sinks, adjoint)
        by_velocity = self._green.carry_back(turning) + self.panels.stretching(_of_nodes(by_ds) / 2) + of_laws[0]
        return Gradient(_of_nodes(by_points), by_velocity, self.panels.totals(by_sizes) + of_laws[1])

    def _gradient_of_laws(self, sinks: Sinks, adjoint: Adjoint) -> tuple[Points, Reals]:
        """The gradient of the equations in the velocities and the sizes, with the sinks and temperatures held."""
        of_uptake, of_dipoles = np.split(adjoint.of_equations, 2)
        left, right = self._temperatures(sinks)
        heat = self.heat(sinks)
        by_resistance = of_uptake * heat
        by_dipoles = of_dipoles * (left - right)
        by_links = -steps_of(of_uptake @ self._uptake) * steps_of(left + right) / 2

        by_lengths = (by_dipoles * self._dipoles - by_resistance * self._resistance) / self._lengths
        by_gaps = -by_links * self._links / self._gaps
        by_lengths += (np.append(by_gaps, 0) + np.append(0, by_gaps)) / 2

        by_sizes = by_resistance / self._lengths * self._blended(lambda profile: self._metal[profile][0], True)
        by_sizes += by_dipoles * self._dipole_factor * self._lengths * self._blended(lambda profile: profile.jump, True)
        by_sizes += np.append(by_links / self._gaps, 0) * self._blended(lambda profile: profile.along, True)

        by_gamma = (
            self._blended(lambda profile: self._metal[profile][1]) / self._lengths - self.film / self.coolants.gamma
        )
        by_velocity, through_coolants = self.coolants.gradient(of_uptake, heat, by_resistance * by_gamma)
        by_velocity += self._green.carry_back(by_lengths * self._lengths / self._velocity.conj())
        by_velocity -= by_resistance * self.film / self.panels.dz.conj()
        return by_velocity, self.panels.totals(by_sizes) + through_coolants


def _of_nodes(of_points: Reals) -> Reals:
    """The sum over each node's two points."""
    return np.add(*np.split(of_points, 2))
