"""Simulates the first channel of a project, and prints an entry for tests/flow/simulated.json.

    python -m tests.benchmarks.openfoam PROJECT.json [--prandtl 7 30] [--fineness 1]

The inflow is uniform, and the walls have one temperature. OpenFOAM's commands must be on the PATH (checked: v2412).
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np

from heatgui.design import Channel
from heatgui.flow import properties
from heatgui.flow.fluids import prandtl_number
from tests.benchmarks.openfoam import meshes
from tests.benchmarks.openfoam.case import Case, area_vectors

STATIONS = 20


class Sections:
    """Means over the cross-sections of a winding mesh, at even steps along the duct."""

    def __init__(self, channel, mesh, s):
        self._stations = np.linspace(0, channel.length, STATIONS + 1)[1:]
        self._middles = (s[1:] + s[:-1]) / 2
        self._areas = (area_vectors(mesh.points[mesh.cells[:, :4]]) + area_vectors(mesh.points[mesh.cells[:, 4:]])) / 2

    def _means(self, values, weights):
        rows = (len(self._middles), -1)
        return np.average(values.reshape(rows), 1, weights.reshape(rows))

    def drops(self, pressure):
        means = self._means(pressure, np.linalg.norm(self._areas, axis=1))
        return means[0] - np.interp(self._stations, self._middles, means)

    def mixed(self, values, velocity):
        return np.interp(self._stations, self._middles, self._means(values, (velocity * self._areas).sum(1)))

    def shares(self, velocity):
        return np.ones(1)


class Ports:
    """Means over the inlet and the one outlet of a right-angled mesh, and the flow in each stretch."""

    def __init__(self, channel, mesh):
        self._channel = channel
        corners = mesh.points[mesh.cells]
        self._low, self._high = corners.min(1), corners.max(1)
        network = channel.network
        (outlet,) = network.graph.outlets
        (last,) = np.flatnonzero(network.graph.ends == outlet)
        self._inlet = self._cut(0, 1e-6)
        self._outlet = self._cut(last, 1)

    def _cut(self, stretch, share):
        """Each cell's area vector in the plane across a stretch, so far along it."""
        start, end = self._channel.network.curves[stretch].ends
        place, way = start + share * (end - start), np.round((end - start) / abs(end - start))
        axis = int(way.imag != 0)
        place = np.array([place.real, place.imag])
        is_cut = (self._low[:, axis] <= place[axis]) & (place[axis] < self._high[:, axis])
        is_inside = abs((self._low + self._high)[:, 1 - axis] / 2 - place[1 - axis]) < self._channel.sizes[stretch] / 2
        sides = self._high - self._low
        return np.outer(is_cut * is_inside * sides[:, 1 - axis] * sides[:, 2], [way.real, way.imag, 0])

    def drops(self, pressure):
        first, last = (np.average(pressure, 0, abs(areas).sum(1)) for areas in (self._inlet, self._outlet))
        return np.array([first - last])

    def mixed(self, values, velocity):
        return np.array([np.average(values, 0, (velocity * self._outlet).sum(1))])

    def shares(self, velocity):
        rates = np.array([2 * (velocity * self._cut(i, 0.5)).sum() for i in range(len(self._channel.sizes))])
        return rates / self._channel.duct.flow_rate


def rounded(values):
    return [float(f"{value:.4g}") for value in values]


def simulate(channel, prandtl_numbers, fineness):
    fluid = properties(channel.duct.fluid, channel.coolant.inlet)
    kinematic = fluid.viscosity / fluid.density
    if channel.branches:
        mesh = meshes.right_angled(channel, fineness)
        means = Ports(channel, mesh)
    else:
        mesh, s = meshes.winding(channel, fineness)
        means = Sections(channel, mesh, s)
    with tempfile.TemporaryDirectory() as folder:
        case = Case(Path(folder), mesh, channel.sizes.max())
        has_mitres = not channel.branches and len(channel.curve.corners[0]) > 0
        velocity, pressure, residual = case.solve_flow(
            channel.duct.flow_rate / channel.duct.area, kinematic, has_mitres
        )
        transfer_units = {
            f"{Pr:.4g}": rounded(-np.log(means.mixed(case.solve_heat(kinematic / Pr), velocity)))
            for Pr in prandtl_numbers or [prandtl_number(fluid)]
        }
    return {
        "cells": len(mesh.cells),
        "residual": float(f"{residual:.1g}"),
        "drops": rounded(fluid.density * means.drops(pressure)),
        "transfer_units": transfer_units,
        "shares": rounded(means.shares(velocity)),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--prandtl", type=float, nargs="*", help="in place of the fluid's own")
    parser.add_argument("--fineness", type=float, default=1.0)
    options = parser.parse_args()
    described = json.loads(options.project.read_text())["channels"][0]
    print(json.dumps({"channel": described} | simulate(Channel(**described), options.prandtl, options.fineness)))
