"""How loss through the faces changes the Green's function.

The change has the modes 1/(Kλ + h) − 1/Kλ, which fall off as 1/λ². The low ones are summed. The rest act so
locally that a channel looks straight and evenly loaded to them, which leaves a term on the diagonal.
"""

from math import pi, sqrt

import numpy as np

from heatgui.geometry.arrays import Points, Reals
from heatgui.solver.conduction import Conduction
from heatgui.solver.modes import Sampler, lowest
from heatgui.solver.panels import Nodes, Panels

_HIGHEST_LEVEL = 120
_MODES_AT_ONCE = 2000


def cutoff(conduction: Conduction, tolerance: float) -> float:
    """The wavenumber, in the isotropic plane, up to which modes are summed; 0 without face loss."""
    green, size = conduction.green, conduction.box.size
    decay = sqrt(conduction.h / green.conductance)
    usual_resistance = 1 / max(2 * decay, 10 / size, 3 / green.a)  # of a line, times K
    wanted = (decay**2 / (2 * pi * usual_resistance * tolerance)) ** (1 / 3)
    return min(max(wanted, 4 * pi / size), _HIGHEST_LEVEL * pi / size) if decay else 0.0


class FaceLossLayer:
    """What face loss adds to a Layer."""

    def __init__(self, conduction: Conduction, panels: Panels, tolerance: float) -> None:
        self._modes, self._green = conduction.modes, conduction.green
        h, K, k = conduction.h, self._green.conductance, cutoff(conduction, tolerance)
        summed = K * k**2 >= conduction.stiffness
        self._shape = 1 + int(summed[:, 0].sum()), 1 + int(summed[0].sum())
        stiffness = lowest(conduction.stiffness, self._shape)
        self._change = lowest(conduction.compliance * summed, self._shape) * (-h / stiffness)
        self._sampler = Sampler(self._modes, panels.z, self._shape)
        self._velocity = self._green.carry(panels.dz)
        self._rest = -h / (3 * pi * K**2 * k**3) / (panels.ds * abs(self._velocity / panels.dz))

    def add_to(self, matrix: Reals) -> None:
        rows, columns = self._change.nonzero()
        for first in range(0, len(rows), _MODES_AT_ONCE):
            n, m = rows[first : first + _MODES_AT_ONCE], columns[first : first + _MODES_AT_ONCE]
            factor = self._sampler.along_y[n] * self._sampler.along_x[m] * np.sqrt(-self._change[n, m])[:, None]
            matrix -= factor.T @ factor
        matrix.flat[:: len(matrix) + 1] += self._rest

    def at(self, z: Points, heat: Reals) -> Reals:
        return Sampler(self._modes, z, self._shape).values(self._amplitudes(heat))

    def _amplitudes(self, heat: Reals) -> Reals:
        return self._change * self._sampler.moments(heat)

    def gradient(self, left: Reals, right: Reals) -> Nodes:
        slopes = [self._sampler.gradients(self._amplitudes(heat)) for heat in (right, left)]
        by_velocity = self._green.carry_back(-left * right * self._rest / self._velocity.conj())
        return Nodes(left * slopes[0] + right * slopes[1], by_velocity)
