"""The single-layer potential: the temperature drop that heat taken up along panels causes, without face loss."""

from math import pi

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.kernels.near import OWN_PANEL, NearPairs, reach_for
from heatgui.solver.kernels.plain import PlainRule, off_the_nodes
from heatgui.solver.legendre import ORDER, WEIGHTS, own_blocks
from heatgui.solver.panels import Nodes, Panels
from heatgui.solver.plate.green import Green


class Layer:
    """Its matrices are in K/W."""

    def __init__(self, green: Green, panels: Panels, tolerance: float) -> None:
        self._green = green
        self._scale = -1 / (4 * pi * green.conductance)
        self._velocity = green.carry(panels.dz)
        self._plain = PlainRule(green, panels.z, self._velocity)
        self._reach = reach_for(tolerance) * (abs(self._velocity).reshape(-1, ORDER) @ WEIGHTS)
        self._near = self._near_pairs(self._plain.nodes.zeta, own=True)

    def _near_pairs(self, targets: Points, own: bool) -> NearPairs:
        nodes = self._plain.nodes.zeta.reshape(-1, ORDER)
        return NearPairs(targets, nodes, self._reach, self._green, own)

    def matrix(self) -> Reals:
        """The matrix from the nodes to the nodes."""
        matrix = self._plain.logarithms()
        own_blocks(matrix)[...] += 2 * OWN_PANEL
        return self._corrected(matrix, self._near)

    def matrix_to(self, z: Points) -> Reals:
        """The matrix from the nodes to any points of the plate."""
        green = self._green
        nodes = self._plain.nodes
        targets = green.map(off_the_nodes(green, z))
        matrix = np.empty((len(z), len(self._velocity)))
        green.fill(matrix, green.distances(targets, nodes), targets, nodes)
        return self._corrected(matrix, self._near_pairs(targets.zeta, own=False))

    def _corrected(self, matrix: Reals, near: NearPairs) -> Reals:
        near.add_to(matrix, 2 * near.corrections())
        matrix *= self._scale
        return matrix

    def gradient(self, left: Reals, right: Reals) -> Nodes:
        """The gradient of left @ matrix() @ right."""
        by_zeta = self._plain.gradient(left, right) + self._near.gradient(left, right)
        by_velocity = left * right / self._velocity.conj()
        return Nodes(*(2 * self._scale * self._green.carry_back(part) for part in (by_zeta, by_velocity)))
