"""The cosine modes of the heated face, as built ducts see and change them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals
from heatgui.solver.ducts.profiles import Filters, Profile
from heatgui.solver.kernels.line_modes import LineModes
from heatgui.solver.plate.conduction import Conduction
from heatgui.solver.plate.modes import Shape, lowest


class Part(NamedTuple):
    """The points on both rails at which one profile counts, its share at each, and the slope of that."""

    profile: Profile
    points: Indices
    shares: Reals
    slopes: Reals


class _Group(NamedTuple):
    part: Part
    filters: Filters
    along: LineModes
    flux: Reals  # W/m² on the face over each point


class RibbonModes:
    """`z`, `dz` and `ds` are those of the points on both rails, each of which has half of its node's length."""

    def __init__(
        self, conduction: Conduction, parts: Sequence[Part], z: Points, dz: Points, ds: Reals, shape: Shape
    ) -> None:
        self._moments = lowest(conduction.moments, shape)
        self._ds = ds
        self._groups = []
        for part in parts:
            filters = part.profile.filters(shape)
            along = LineModes(conduction.modes, z[part.points], dz[part.points], shape)
            self._groups.append(_Group(part, filters, along, along.values(filters.felt * self._moments)))

    def seen(self, moments: Reals) -> Reals:
        """The temperature at the points that heat with these moments causes. It has the sinks' own filter."""
        values = np.zeros(len(self._ds))
        for part, filters, along, _ in self._groups:
            values[part.points] += part.shares * along.values(filters.of_sinks * moments)
        return values

    def change(self, sinks: Reals) -> Reals:
        """What the ducts add to the amplitudes: by their sinks, and by standing in the way of the face's heat."""
        change = np.zeros(self._moments.shape)
        for part, filters, along, flux in self._groups:
            change -= filters.of_sinks * along.moments(part.shares * sinks[part.points])
            change += filters.of_flux * along.moments(part.shares * flux * self._ds[part.points])
        return change

    def gradient(self, by_amplitudes: Reals, sinks: Reals, adjoint: Reals) -> tuple[Points, Reals, Reals]:
        """The gradient of by_amplitudes · change(sinks) − adjoint @ seen(the heat's moments), in z, ds and sizes."""
        by_position = np.zeros(len(sinks), complex)
        by_ds = np.zeros(len(sinks))
        by_sizes = np.zeros(len(sinks))
        for (_, points, shares, slopes), filters, along, flux in self._groups:
            ds = self._ds[points]
            echo = along.values(filters.of_flux * by_amplitudes)
            products = [
                (filters.of_sinks * by_amplitudes, -sinks[points]),
                (filters.of_sinks * self._moments, -adjoint[points]),
                (filters.of_flux * by_amplitudes, flux * ds),
            ]
            for amplitudes, amounts in products:
                by_position[points] += along.gradient(amplitudes, shares * amounts)
                if slopes.any():
                    by_sizes[points] += slopes * amounts * along.values(amplitudes)
            by_position[points] += along.gradient(filters.felt * self._moments, shares * echo * ds)
            by_ds[points] += shares * flux * echo
        return by_position, by_ds, by_sizes
