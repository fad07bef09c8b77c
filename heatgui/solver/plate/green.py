"""The Green's function of a rectangle with insulated edges, through its conformal map onto a half plane.

With W = θ1²/θ4², which takes the rectangle to Im W > 0, the sum over the four mirror images of theta functions is

    G(ζ, ζ′) = −ln(|W − W′|² |W − conj W′|²) / 4π + f(ζ) + f(ζ′),    f = −2 ln|θ4| / π + (Im ζ)² / 2ab + constant

So a matrix of G needs theta functions at the points alone, and one real logarithm for each pair.
"""

from math import log, pi, sqrt

import numpy as np
from scipy.spatial.distance import cdist

from heatgui.geometry.arrays import Points, Reals, as_columns
from heatgui.geometry.box import Box

_ONE_LOGARITHM_UP_TO = 80  # on a more slender plate the product of the two distances overflows


class Green:
    """G has zero mean and unit conductance. It lives on the plane of ζ, where the plate is isotropic,
    keeps its area, and stands upright on [0, a] × [0, b] with b ≥ a."""

    def __init__(self, box: Box, conductance: tuple[float, float]) -> None:
        Kx, Ky = conductance
        self.conductance = sqrt(Kx * Ky)
        stretch = (Ky / Kx) ** 0.25
        width = box.width * stretch
        height = box.height / stretch
        self.a, self.b = sorted((width, height))
        self._origin = complex(box.x0, box.y0)
        along = (stretch + 1 / stretch) / 2
        across = (stretch - 1 / stretch) / 2
        self._direct, self._mirrored = (along, across) if width <= height else (1j * across, 1j * along)

        self.orientation = 1 if width <= height else -1  # a wide plate is mirrored in order to stand upright
        self.greatest_stretch = max(stretch, 1 / stretch)

        log_nome = -pi * self.b / self.a
        most = int(1 + sqrt(1 - 110 / log_nome))  # term k is up to nome^(k²/4 − k/2): this keeps 12 digits
        k = np.arange(-most, most + 1)
        self._rates = k * (0.5j * pi / self.a)
        self._log_sizes = k**2 / 4 * log_nome
        signs = np.array([(k % 2) * -(1j**k), (1 - k % 2) * 1j**k])  # of θ1 and θ4
        self._series = np.concatenate([signs * self._rates**order for order in range(3)]).T
        theta4_at_0 = (signs[1].real * np.exp(self._log_sizes)).sum()
        euler = np.log1p(-np.exp(2 * log_nome * np.arange(1, 8))).sum()
        self._constant = (euler + log(theta4_at_0)) / pi - self.b / (12 * self.a)

    def place(self, z: Points) -> Points:
        """The ζ of points of the plate."""
        return self.carry(z - self._origin)

    def carry(self, dz: Points) -> Points:
        """A vector on the plate, as one in the plane of ζ."""
        return self._direct * dz + self._mirrored * dz.conj()

    def carry_back(self, gradient: Points) -> Points:
        """A gradient with respect to ζ, as one with respect to z."""
        return np.conj(self._direct) * gradient + self._mirrored * gradient.conj()

    def uncarry(self, dzeta: Points) -> Points:
        """A vector in the plane of ζ, as one on the plate."""
        return self.orientation * (np.conj(self._direct) * dzeta - self._mirrored * dzeta.conj())

    def uncarry_back(self, gradient: Points) -> Points:
        """A gradient with respect to z, as one with respect to ζ."""
        return self.orientation * (self._direct * gradient - self._mirrored * gradient.conj())

    def map(self, zeta: Points) -> "Mapped":
        thetas = np.exp(zeta[:, None] * self._rates + self._log_sizes) @ self._series
        return Mapped(zeta, thetas.T, self.a * self.b, self._constant)

    def distances(self, targets: "Mapped", sources: "Mapped") -> tuple[Reals, Reals]:
        """|W − W′|² and |W − conj W′|² of every pair."""
        W = as_columns(targets.W)
        direct = cdist(W, as_columns(sources.W), "sqeuclidean")
        return direct, cdist(W, as_columns(sources.W.conj()), "sqeuclidean")

    def fill(self, out: Reals, distances: tuple[Reals, Reals], targets: "Mapped", sources: "Mapped") -> None:
        """Writes −4π G of every pair into `out`."""
        direct, mirrored = distances
        if self.b > _ONE_LOGARITHM_UP_TO * self.a:
            np.add(np.log(direct), np.log(mirrored), out=out)
        else:
            np.log(np.multiply(direct, mirrored, out=out), out=out)
        out -= 4 * pi * targets.f[:, None]
        out -= 4 * pi * sources.f


class Mapped:
    """W and f at some points, with their derivatives. None of the points may be a corner."""

    def __init__(self, zeta: Points, thetas: Points, area: float, constant: float) -> None:
        self.zeta = zeta
        self._thetas = thetas
        self._area = area
        self.W = (thetas[0] / thetas[1]) ** 2
        self.f = np.log(abs(thetas[1])) * (-2 / pi) + zeta.imag**2 / (2 * area) + constant
        self._slopes = thetas[2:4] / thetas[:2]  # of ln θ1 and ln θ4
        self.dW = 2 * self.W * (self._slopes[0] - self._slopes[1])

    @property
    def gradient_of_f(self) -> Points:
        return self._slopes[1].conj() * (-2 / pi) + 1j / self._area * self.zeta.imag

    @property
    def gradient_of_log_dW(self) -> Points:
        slope = self._slopes[0] - self._slopes[1]
        bends = self._thetas[4:] / self._thetas[:2] - self._slopes**2
        return (2 * slope + (bends[0] - bends[1]) / slope).conj()
