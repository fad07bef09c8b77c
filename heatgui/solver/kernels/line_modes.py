"""The cosine modes along panels."""

from math import ceil

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.legendre import ORDER, finer
from heatgui.solver.plate.modes import Modes, Sampler, Shape


class LineModes:
    """Where the modes wave faster than a panel's nodes can follow, a finer rule on the same panel is used."""

    def __init__(self, modes: Modes, z: Points, dz: Points, shape: Shape) -> None:
        kx, ky = modes.wavenumbers
        phase = max(kx[shape[1] - 1] * abs(dz.real).max(), ky[shape[0] - 1] * abs(dz.imag).max())
        self._places, self._amounts = finer(max(ORDER, ceil(0.55 * phase + 3)))
        self._sampler = Sampler(modes, _carried(z, self._places), shape)

    def values(self, amplitudes: Reals) -> Reals:
        """A field at the nodes."""
        return _carried(self._sampler.values(amplitudes), self._amounts.T)

    def slopes(self, amplitudes: Reals) -> Points:
        """A field's gradient at the nodes."""
        return _carried(self._sampler.gradients(amplitudes), self._amounts.T)

    def moments(self, heat: Reals) -> Reals:
        """The moments of a line source with these amounts at the nodes. This is the transpose of `values`."""
        return self._sampler.moments(_carried(heat, self._amounts))

    def gradient(self, amplitudes: Reals, heat: Reals) -> Points:
        """The gradient of heat @ values(amplitudes) in the nodes."""
        return _carried(self._sampler.gradients(amplitudes) * _carried(heat, self._amounts), self._places.T)


def _carried(values: Reals, matrix: Reals) -> Reals:
    return (values.reshape(-1, len(matrix)) @ matrix).ravel()
