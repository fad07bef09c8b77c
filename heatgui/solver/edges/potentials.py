"""What passes between the panels of the edges and any points of the metal."""

from functools import cached_property
from math import pi

import numpy as np

from heatgui.geometry.arrays import Points, Reals, dot
from heatgui.solver.kernels.face_loss import face_loss_of
from heatgui.solver.kernels.near import NearPairs, reach_for
from heatgui.solver.kernels.plain import off_the_edges, off_the_nodes
from heatgui.solver.legendre import ORDER, WEIGHTS
from heatgui.solver.panels import Nodes
from heatgui.solver.plate.modes import Sampler
from heatgui.solver.plate.rectangle import Rectangle

_BESIDE_THE_METAL = 0.25  # of a point's heat: if so much fails to flow out through the edges, it lies outside them


class EdgeNodes:
    """The nodes of the edges, with all that does not depend on the points. `metal` is its share of the rectangle."""

    def __init__(self, rectangle: Rectangle, nodes: Nodes, metal: float, tolerance: float) -> None:
        self.rectangle = rectangle
        self.metal = metal
        self.z, self.dz = nodes
        green = rectangle.green
        weights = np.resize(WEIGHTS, len(self.z))
        self.mapped = green.map(off_the_edges(green, self.z))

        Kx, Ky = rectangle.conductances
        self.conormals = (Kx * self.dz.imag - 1j * Ky * self.dz.real) * weights
        """Their dot product with a temperature's gradient is the heat that flows into the metal at each node."""

        velocity = green.carry(self.dz)
        steps = green.orientation * velocity * weights
        self.steps_in_W = self.mapped.dW * steps
        self.flux_of_f = dot(self.mapped.gradient_of_f, -1j * steps)

        # The plain rule errs more for a flux than for a temperature, and most on the outside of an arc.
        velocity = velocity.reshape(-1, ORDER)
        turns = abs(np.angle(velocity[:, 1:] / velocity[:, :-1])).sum(1)
        self.reach = reach_for(tolerance / 10) * (1 + turns / 8) * (abs(velocity) @ WEIGHTS)

        self.loss = face_loss_of(rectangle, tolerance)
        self.low_modes = self.loss.sampler(self.z) if self.loss else None


class Potentials:
    """With `own`, the points are the nodes of the edges themselves, seen from the metal."""

    def __init__(self, edges: EdgeNodes, z: Points, own: bool = False) -> None:
        self._edges = edges
        self._z = z
        self._own = own
        self._green = green = edges.rectangle.green
        self._points = edges.mapped if own else green.map(off_the_nodes(green, z))
        self._distances = green.distances(self._points, edges.mapped)
        self._near = NearPairs(self._points.zeta, edges.mapped.zeta.reshape(-1, ORDER), edges.reach, green, own)
        self._windings = np.zeros(len(self._near.target))

    @cached_property
    def _low_modes(self) -> Sampler:
        assert self._edges.loss
        return self._edges.loss.sampler(self._z)

    def drops(self) -> Reals:
        """How far each point cools for a watt taken up at each node, in K/W: shape (points, nodes)."""
        edges = self._edges
        matrix = np.empty_like(self._distances[0])
        self._green.fill(matrix, self._distances, self._points, edges.mapped)
        self._near.add_to(matrix, 2 * self._near.corrections())
        matrix *= -1 / (4 * pi * self._green.conductance)
        if edges.loss and edges.low_modes:
            for n, m in edges.loss.batches():
                matrix += (self._low_modes.of_modes(n, m).T * edges.loss.change[n, m]) @ edges.low_modes.of_modes(n, m)
        return matrix

    def fluxes(self) -> Reals:
        """The heat that leaves the metal at each node, for a watt taken up at each point: shape (points, nodes)."""
        edges = self._edges
        matrix = self._plain_fluxes()
        factor = -self._green.orientation / (2 * pi)
        self._near.add_to(matrix, factor * self._near.flux_corrections())
        # G spreads a watt over the whole rectangle, so the sum over the nodes is known.
        missing = edges.metal - (not self._own) - matrix.sum(1)
        if self._own:
            matrix.flat[:: len(matrix) + 1] += missing
        elif (strays := abs(missing) > _BESIDE_THE_METAL).any():
            # A point on an edge, or just beyond it, counts as lying on the metal.
            self._windings = self._near.nearest_pairs(strays) * np.rint(missing)[self._near.target] / factor
            self._near.add_to(matrix, self._windings[:, None] * self._near.basis.real)
        if edges.loss and edges.low_modes:
            for n, m in edges.loss.batches():
                through = dot(edges.conormals, edges.low_modes.gradients_of_modes(n, m))
                matrix += (self._low_modes.of_modes(n, m).T * edges.loss.change[n, m]) @ through
        return matrix

    def _plain_fluxes(self) -> Reals:
        """Im(step / (W′ − W)) for a point W and its image, by real products and the distances that are at hand."""
        direct, mirrored = self._distances
        if self._own:
            np.fill_diagonal(direct, np.inf)
        steps = self._edges.steps_in_W * (-1 / (2 * pi))
        of_nodes = np.array([(steps * self._edges.mapped.W.conj()).imag, -steps.imag, steps.real])
        W = self._points.W
        of_points = np.stack([np.ones(len(W)), W.real, W.imag], axis=1)
        matrix = of_points @ of_nodes
        matrix /= direct
        of_images = (of_points * [1, 1, -1]) @ of_nodes
        of_images /= mirrored
        matrix += of_images
        matrix += self._edges.flux_of_f
        return matrix

    def gradient(self, drop_weights: Reals, sinks: Reals, flux_weights: Reals, multipliers: Reals) -> Points:
        """The gradient in the points of drop_weights @ drops() @ sinks + flux_weights @ fluxes() @ multipliers."""
        edges, points, green = self._edges, self._points, self._green
        direct = 1 / (points.W[:, None] - edges.mapped.W)
        mirrored = 1 / (points.W[:, None] - edges.mapped.W.conj())
        of_drops = (
            points.dW * (direct @ sinks + mirrored @ sinks)
        ).conj() - 2 * pi * sinks.sum() * points.gradient_of_f
        of_drops += self._near.target_gradient(sinks, len(self._z))
        steps = edges.steps_in_W * multipliers
        of_fluxes = 1j * (points.dW * ((direct * direct) @ steps - (mirrored * mirrored) @ steps.conj())).conj()
        of_fluxes += green.orientation * self._near.flux_gradient(multipliers, self._windings, len(self._z))
        gradient = green.carry_back(drop_weights * of_drops / green.conductance + flux_weights * of_fluxes) / (-2 * pi)
        if edges.loss and edges.low_modes:
            change = edges.loss.change
            gradient += drop_weights * self._low_modes.gradients(change * edges.low_modes.moments(sinks))
            dipoles = edges.low_modes.dipole_moments(edges.conormals * multipliers)
            gradient += flux_weights * self._low_modes.gradients(change * dipoles)
        return gradient
