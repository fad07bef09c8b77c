"""Built ducts, as ribbons of blurred sinks whose laws come from their cross-sections.

Each node has two points, a little to its left and to its right. The sum of their sinks is what the duct takes from the
plate, and their difference is a dipole. With u the mean of the temperatures at the two, a node has two equations:

    R w + (the coolant's temperature) − u = 0,    w = (the sum) − (what the duct's own metal conducts along it)
    (the dipole's jump in temperature) = jump × (the slope of the temperature across the duct)

Lengths count in the plane in which the plate is isotropic, but for the film's.
"""

from collections.abc import Sequence

import numpy as np

from heatgui.geometry.arrays import Points, Reals, steps_of
from heatgui.solver.ducts.coolants import Coolants
from heatgui.solver.ducts.overlap import Overlap
from heatgui.solver.ducts.profiles import Blend
from heatgui.solver.ducts.rails import Rails
from heatgui.solver.ducts.ribbon_modes import Part, RibbonModes
from heatgui.solver.ducts.unknowns import Adjoint, Seen, Sinks
from heatgui.solver.kernels.blurred import SPREAD, BlurredLayer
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
        green = conduction.rectangle.green
        self.panels = panels
        self.coolants = coolants
        self.free = conduction.free_face
        self._profiles = [blend.profile for blend in blends]
        self._shares = np.array([panels.spread(blend.shares) for blend in blends])
        self._slopes = np.array([panels.spread(blend.slopes) for blend in blends])
        self.narrowest = min(blend.profile.width for blend in blends)

        offset = _OFFSET * conduction.modes.box.size
        spreads = self._blended("spread")
        self._rails = rails = Rails(green, panels, offset, spreads, self._blended("bow"))
        self.points = rails.points
        self._layer = BlurredLayer(green, self.points, np.tile(spreads / SPREAD, 2))
        self._loss = face_loss_of(conduction.rectangle, tolerance)
        self._low_modes = self._loss.sampler(self.points) if self._loss else None

        self._overlap = Overlap(panels, coolants.degrees(), rails.lengths, spreads)
        self._solid_excess = self._overlap.excess * self._blended("solidity")
        self.film = 1 / (coolants.gamma * panels.ds)
        metals = np.array([blend.profile.resistance(coolants.gamma) for blend in blends])
        self._metal, self._metal_by_gamma = (self._shares[:, None] * metals).sum(0)
        self._metal_by_size = (self._slopes * metals[:, 0]).sum(0)
        self._blur = self._blended("blur_resistance") / rails.lengths
        self._own = self.film + self._metal / rails.lengths
        self._uptake = np.diag(self._own * (1 + self._solid_excess) + self._blur * (1 + self._overlap.excess))
        coolants.add_warming(self._uptake)

        self._dipole_factor = green.conductance / (2 * offset**2) * rails.lengths
        self._dipoles = self._dipole_factor * self._blended("jump")
        self._links = self._blended("along")[:-1] / rails.gaps  # the duct's own metal, from each node to the next
        self._weights = np.eye(len(panels)) + self._conducted(self._uptake)

    def _of_profiles(self, name: str) -> Reals:
        return np.array([getattr(profile, name) for profile in self._profiles])

    def _blended(self, name: str) -> Reals:
        """A number of the profiles, at each node."""
        return self._of_profiles(name) @ self._shares

    def _by_sizes(self, **gradients: Reals) -> Reals:
        """Gradients in such numbers, by their names, as one in the size at each node."""
        return np.sum([self._of_profiles(name) @ self._slopes * by for name, by in gradients.items()], axis=0)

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

    def right_side(self, free: Seen) -> Reals:
        right = self.weighed(free.at_points)
        right[: len(self.panels)] += free.by_coolant - self.coolants.given
        return right

    def adjoint_right_side(self, gains: Seen) -> Reals:
        """What each sink gains, if the temperatures that it changes also change the coolant's share of it."""
        return gains.at_points + np.tile(gains.by_coolant, 2) + self._through_uptake(gains) @ self._influence

    def weights_of_temperatures(self, multipliers: Reals, gains: Seen) -> Reals:
        of_uptake, of_dipoles = np.split(multipliers, 2)
        mean = of_uptake @ self._weights / 2
        dipoles = self._dipoles * of_dipoles
        return np.append(mean - dipoles, mean + dipoles) - self._through_uptake(gains)

    def _through_uptake(self, gains: Seen) -> Reals:
        return np.tile(self._conducted(np.asarray(gains.by_coolant)) / 2, 2)

    def _temperatures(self, sinks: Sinks) -> list[Reals]:
        """The blurred temperatures on the left and on the right."""
        return np.split(sinks.undisturbed - self._influence @ sinks.at_points, 2)

    def heat(self, sinks: Sinks) -> Reals:
        """What the coolant takes up at each node, in W."""
        return _of_nodes(sinks.at_points) - self._conducted(np.add(*self._temperatures(sinks)) / 2)

    def modes(self, shape: Shape) -> RibbonModes:
        parts = []
        for profile, *weights in zip(self._profiles, self._shares, self._slopes, strict=True):
            shares, slopes = (np.tile(row, 2) for row in weights)
            points = np.flatnonzero((shares != 0) | (slopes != 0))
            parts.append(Part(profile, points, shares[points], slopes[points]))
        dz = np.tile(self.panels.dz, 2)
        return RibbonModes(self._conduction, parts, self.points, dz, np.tile(self.panels.ds / 2, 2), shape)

    def gradient(
        self, modes: RibbonModes, by_amplitudes: Reals, sinks: Sinks, adjoint: Adjoint, by_points: Points | float
    ) -> Gradient:
        """The gradient of the objective, to which `by_points` is what the edges add."""
        of_uptake, of_dipoles = np.split(adjoint.of_equations, 2)
        heat = self.heat(sinks)
        forward = sinks.at_points, heat
        through_modes, by_ds, by_sizes = modes.gradient(by_amplitudes, forward, (adjoint.at_points, of_uptake))
        through_layer, by_radii = self._layer.gradient(adjoint.at_points, sinks.at_points)
        by_points = by_points + through_modes + through_layer
        if self._loss and self._low_modes:
            by_points += self._loss.gradient(self._low_modes, adjoint.at_points, sinks.at_points)

        # The equations, with the sinks and the temperatures held
        left, right = self._temperatures(sinks)
        by_resistance = of_uptake * heat
        by_own = by_resistance * (1 + self._solid_excess)
        by_blur = by_resistance * (1 + self._overlap.excess)
        by_dipoles = of_dipoles * (left - right)
        by_links = steps_of(adjoint.gains.by_coolant - of_uptake @ self._uptake) * steps_of(left + right) / 2

        lengths, gaps = self._rails.lengths, self._rails.gaps
        by_excess = by_resistance * (self._own * self._blended("solidity") + self._blur)
        by_lengths, by_spreads = self._overlap.gradient(by_excess)
        by_lengths += (by_dipoles * self._dipoles - by_blur * self._blur - by_own * self._metal / lengths) / lengths
        of_rails = self._rails.gradient(by_points, by_lengths, -by_links * self._links / gaps)

        by_gamma = by_own * (self._metal_by_gamma / lengths - self.film / self.coolants.gamma)
        by_velocity, through_coolants = self.coolants.gradient(of_uptake, heat, by_gamma)
        by_ds = _of_nodes(by_ds) / 2 - by_own * self.film / self.panels.ds
        by_velocity += of_rails.velocity + self.panels.stretching(by_ds)

        by_sizes = _of_nodes(by_sizes) + by_own * self._metal_by_size / lengths
        by_sizes += self._by_sizes(
            spread=by_spreads + of_rails.spreads + _of_nodes(by_radii) / SPREAD,
            bow=of_rails.bows,
            solidity=by_resistance * self._own * self._overlap.excess,
            blur_resistance=by_blur / lengths,
            jump=by_dipoles * self._dipole_factor,
            along=np.append(by_links / gaps, 0),
        )
        return Gradient(of_rails.position, by_velocity, self.panels.totals(by_sizes) + through_coolants)


def _of_nodes(of_points: Reals) -> Reals:
    """The sum over each node's two points."""
    return np.add(*np.split(of_points, 2))
