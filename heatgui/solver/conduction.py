"""The plate and its source without any channel: all that is set up once, and then shared by every solve."""

from functools import lru_cache

import numpy as np

from heatgui.design import Plate, Source
from heatgui.solver.green import Green
from heatgui.solver.modes import FINEST, lowest
from heatgui.solver.source import plate_modes, source_moments


class Conduction:
    def __init__(self, plate: Plate, source: Source) -> None:
        self.box, self.modes = plate.box, plate_modes(plate)
        self.green = Green(self.box, plate.conductance)
        self.h, self.ambient = (plate.face_loss.h, plate.face_loss.ambient) if plate.face_loss else (0.0, 0.0)
        (Kx, Ky), (kx, ky) = plate.conductance, self.modes.wavenumbers

        self.stiffness = Kx * kx**2 + Ky * ky[:, None] ** 2
        """Kλ of each mode. That of the mean is infinite, since the mean is an unknown of its own."""
        self.stiffness[0, 0] = np.inf

        self.compliance = self.modes.norms / (self.stiffness + self.h)
        """The temperature's amplitudes over the heat's moments."""

        moments = source_moments(self.modes, source)
        self.power = float(moments[0, 0])

        self.free = moments * self.compliance
        """The amplitudes of the temperature that the source alone causes."""

        self._squares = (self.free**2 / self.modes.norms).cumsum(0).cumsum(1)

    def level_for(self, share: float, least: int) -> int:
        """A level of modes that leaves out at most this share of the free temperature's mean square."""
        total = self._squares[-1, -1]
        negligible = (1e-3 * self.power / self.green.conductance) ** 2 * self.box.area  # for an even source
        level, enough = least, total - share * (total + negligible)
        while level < FINEST and lowest(self._squares, self.modes.shape(level))[-1, -1] < enough:
            level = min(level + level // 4, FINEST)
        return level


conduction_of = lru_cache(maxsize=4)(Conduction)
