"""The Green's function between round blobs of heat, which is finite everywhere and needs no near corrections.

Two blobs act as one of radius a, with the density (1 − ρ)^(n − 1) at ρ = r²/a². Outside it G is as it was. Inside,
ln ρ gives way to the first n terms of its series about 1: −Σ (1 − ρ)^j / j.
"""

from math import gamma, pi, sqrt

import numpy as np
from scipy.spatial import KDTree

from heatgui.geometry.arrays import Points, Reals, as_columns
from heatgui.solver.kernels.near import flipped, images_of
from heatgui.solver.kernels.plain import PlainRule
from heatgui.solver.plate.green import Green

_N = 6
_SERIES = np.append(1 / np.arange(_N, 0, -1), 0)  # in 1 − ρ, from the highest power down

# For a straight line of such blobs, each as a multiple of the right power of the radius a:
DENSITY_ON_THE_LINE = gamma(_N + 1) / (sqrt(pi) * gamma(_N + 0.5))  # times 1/a
MEAN_DISTANCE = 2 * DENSITY_ON_THE_LINE / (2 * _N + 1)  # from the line, times a
SPREAD = 1 / sqrt(4 * (_N + 1))  # the standard deviation of one of the two blobs, times a


class BlurredLayer:
    """Its matrix is in K/W. The radius for two points is the geometric mean of their `radii`."""

    def __init__(self, green: Green, z: Points, radii: Reals) -> None:
        self._green = green
        self._scale = -1 / (4 * pi * green.conductance)
        self._radii = radii
        self._plain = PlainRule(green, z, radii)
        zeta = self._plain.nodes.zeta
        reach = radii.max()

        images = images_of(zeta, green)
        outside = np.maximum(abs(images.real - green.a / 2) - green.a / 2, abs(images.imag - green.b / 2) - green.b / 2)
        mirror, source = (outside < reach).nonzero()
        images = images[mirror, source]
        pairs = KDTree(as_columns(zeta)).sparse_distance_matrix(
            KDTree(as_columns(images)), reach, output_type="ndarray"
        )
        target, image = pairs["i"], pairs["j"]
        rho = pairs["v"] ** 2 / (radii[target] * radii[source[image]])
        kept = (rho < 1) & (target != image)  # the points themselves are the first of the images

        self._target = target[kept]
        self._source = source[image[kept]]
        self._mirror = mirror[image[kept]]
        self._gaps = zeta[self._target] - images[image[kept]]
        self._rho = rho[kept]

    def matrix(self) -> Reals:
        matrix = self._plain.logarithms()
        with np.errstate(divide="ignore", invalid="ignore"):  # points that coincide are for the caller to report
            excess = np.log(self._rho) + np.polyval(_SERIES, 1 - self._rho)
            np.subtract.at(matrix.ravel(), self._target * len(matrix) + self._source, excess)
        matrix.flat[:: len(matrix) + 1] -= _SERIES.sum()
        matrix *= self._scale
        return matrix

    def gradient(self, left: Reals, right: Reals) -> tuple[Points, Reals]:
        """The gradient of left @ matrix() @ right, in the points and in the radii."""
        by_log_distance = -left[self._target] * right[self._source] * (1 - self._rho) ** _N
        pull = by_log_distance / self._gaps.conj()
        by_zeta = self._plain.gradient(left, right)
        np.add.at(by_zeta, self._target, pull)
        np.subtract.at(by_zeta, self._source, flipped(pull, self._mirror))
        by_log_radii = left * right
        for ends in (self._target, self._source):
            by_log_radii -= np.bincount(ends, by_log_distance, len(left)) / 2
        return 2 * self._scale * self._green.carry_back(by_zeta), 2 * self._scale * by_log_radii / self._radii
