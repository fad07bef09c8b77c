"""The cosine modes of the heated face, as built ducts see and change them.

A duct acts on the face in three ways: by the sum of each pair of sinks, by their difference, and by the heat that the
coolant takes up. Each has a filter of its own, through which, by reciprocity, it also sees the face's heat.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals
from heatgui.solver.ducts.profiles import Filters, Profile
from heatgui.solver.ducts.unknowns import Seen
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


def _even(at_points: Reals) -> Reals:
    """The mean of each pair, at both of its points."""
    return (at_points + np.roll(at_points, len(at_points) // 2)) / 2


def _three_ways(sinks: Reals, heat: Reals) -> tuple[Reals, Reals, Reals]:
    """The amounts at the points, in the order of the filters."""
    even = _even(sinks)
    return even, sinks - even, np.tile(heat / 2, 2)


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
            self._groups.append(_Group(part, filters, along, along.values(filters.flux_felt * self._moments)))

    def seen(self, moments: Reals) -> Seen:
        """The temperature that heat with these moments causes."""
        values = np.zeros((3, len(self._ds)))
        for part, filters, along, _ in self._groups:
            values[:, part.points] += part.shares * np.array([along.values(way * moments) for way in filters.drops])
        of_sums, of_differences, of_uptake = values
        return Seen(_even(of_sums - of_differences) + of_differences, _even(of_uptake)[: len(self._ds) // 2])

    def change(self, sinks: Reals, heat: Reals, with_flux: bool = True) -> Reals:
        """What the ducts add to the amplitudes: by their sinks, and by standing in the way of the face's flux."""
        change = np.zeros(self._moments.shape)
        ways = _three_ways(sinks, heat)
        for part, filters, along, flux in self._groups:
            for way, amounts in zip(filters.drops, ways, strict=True):
                change -= way * along.moments(part.shares * amounts[part.points])
            if with_flux:
                change += filters.flux_rise * along.moments(part.shares * flux * self._ds[part.points])
        return change

    def gradient(
        self, by_amplitudes: Reals, forward: tuple[Reals, Reals], adjoint: tuple[Reals, Reals]
    ) -> tuple[Points, Reals, Reals]:
        """The gradient in z, ds and the sizes of by_amplitudes · change(*forward) − adjoint · seen(the heat)."""
        by_position = np.zeros(len(self._ds), complex)
        by_ds = np.zeros(len(self._ds))
        by_sizes = np.zeros(len(self._ds))
        ways = ((by_amplitudes, _three_ways(*forward)), (self._moments, _three_ways(*adjoint)))
        for (_, points, shares, slopes), filters, along, flux in self._groups:
            ds = self._ds[points]
            products = [
                (way * moments, -amounts[points])
                for moments, three in ways
                for way, amounts in zip(filters.drops, three, strict=True)
            ]
            products.append((filters.flux_rise * by_amplitudes, flux * ds))
            for amplitudes, amounts in products:
                by_position[points] += along.gradient(amplitudes, shares * amounts)
                if slopes.any():
                    by_sizes[points] += slopes * amounts * along.values(amplitudes)
            by_flux = shares * along.values(filters.flux_rise * by_amplitudes)
            by_position[points] += along.gradient(filters.flux_felt * self._moments, by_flux * ds)
            by_ds[points] += by_flux * flux
        return by_position, by_ds, by_sizes
