"""The single-layer potential: the temperature drop that heat taken up at the nodes causes, without face loss."""

from math import pi

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.green import Green
from heatgui.solver.legendre import ORDER, WEIGHTS
from heatgui.solver.near import OWN_PANEL, NearPairs
from heatgui.solver.panels import Nodes, Panels

_OFF_THE_EDGE = 1e-7  # of the shorter side: on an edge a point meets its image, and in a corner W is singular
_OFF_THE_NODES = 1e-9 * np.exp(1j)


def own_blocks(matrix: Reals) -> Reals:
    """A view of the blocks on the diagonal of a matrix between nodes: shape (panels, ORDER, ORDER)."""
    count = len(matrix) // ORDER
    return np.einsum("ijik->ijk", matrix.reshape(count, ORDER, count, ORDER))


def _off_the_edges(green: Green, z: Points) -> Points:
    zeta, gap = green.place(z), _OFF_THE_EDGE * green.a
    np.minimum(np.maximum(zeta.real, gap), green.a - gap, out=zeta.real)
    np.minimum(np.maximum(zeta.imag, gap), green.b - gap, out=zeta.imag)
    return zeta


class Layer:
    """Matrices are in K/W. `reach` is the size of the ellipse of near targets, in lengths of its panel."""

    def __init__(self, green: Green, panels: Panels, reach: float) -> None:
        self._green, self._scale = green, -1 / (4 * pi * green.conductance)
        self._nodes = green.map(_off_the_edges(green, panels.z))
        self._velocity = green.carry(panels.dz)
        self._reach = reach * (abs(self._velocity).reshape(-1, ORDER) @ WEIGHTS)
        self._near = self._near_pairs(self._nodes.zeta, own=True)
        self._distances = green.distances(self._nodes, self._nodes)
        np.fill_diagonal(self._distances[0], abs(self._nodes.dW * self._velocity) ** 2)

    def _near_pairs(self, targets: Points, own: bool) -> NearPairs:
        nodes = self._nodes.zeta.reshape(-1, ORDER)
        return NearPairs(targets, nodes, self._reach, self._green.a, self._green.b, own)

    def matrix(self) -> Reals:
        """From the nodes to the nodes."""
        matrix = np.empty_like(self._distances[0])
        with np.errstate(divide="ignore"):  # nodes that coincide are for the caller to report
            self._green.fill(matrix, self._distances, self._nodes, self._nodes)
        own_blocks(matrix)[...] += 2 * OWN_PANEL
        return self._corrected(matrix, self._near)

    def matrix_to(self, z: Points) -> Reals:
        """From the nodes to any points of the plate."""
        green = self._green
        targets = green.map(_off_the_edges(green, z) + _OFF_THE_NODES * green.a)
        matrix = np.empty((len(z), len(self._velocity)))
        green.fill(matrix, green.distances(targets, self._nodes), targets, self._nodes)
        return self._corrected(matrix, self._near_pairs(targets.zeta, own=False))

    def _corrected(self, matrix: Reals, near: NearPairs) -> Reals:
        entries = near.target[:, None] * matrix.shape[1] + near.columns
        np.add.at(matrix.ravel(), entries.ravel(), 2 * near.corrections().ravel())
        matrix *= self._scale
        return matrix

    def gradient(self, left: Reals, right: Reals) -> Nodes:
        """Of left @ matrix() @ right."""
        nodes, W = self._nodes, self._nodes.W
        both = np.stack([right, left], axis=1)
        moments = np.hstack([both, (both * W[:, None]).view(float)])
        by_W = np.zeros_like(W)
        for distances, mirrored in zip(self._distances, (False, True), strict=True):
            inverse = 1 / distances
            if not mirrored:
                np.fill_diagonal(inverse, 0)
            sums = inverse @ moments
            centres = sums[:, 2:].view(complex)
            pulls = sums[:, :2] * W[:, None] - (centres.conj() if mirrored else centres)
            by_W += left * pulls[:, 0] + right * pulls[:, 1]
        by_zeta = nodes.dW.conj() * by_W + left * right * nodes.gradient_of_log_dW
        by_zeta += self._near.gradient(left, right)
        by_zeta -= 2 * pi * (left * right.sum() + right * left.sum()) * nodes.gradient_of_f
        by_velocity = left * right / self._velocity.conj()
        return Nodes(*(2 * self._scale * self._green.carry_back(part) for part in (by_zeta, by_velocity)))
