from math import pi

import numpy as np
import pytest
from pytest import approx

from heatgui import solve
from heatgui.design import Duct
from heatgui.design.hydraulics import flow
from heatgui.geometry.interpolation import polyline, spline
from tests.designs import case, rerouted

FLUID = {"density": 1000, "viscosity": 1e-3, "conductivity": 0.6, "specific_heat": 4200}
METRE = polyline(np.array([0, 1 + 0j]))


def round_flow(reynolds, D=0.004):
    return flow(Duct(diameter=D, fluid=FLUID, flow_rate=reynolds * 1e-6 * pi * D / 4), 20)


def test_laminar_flow_in_a_pipe_follows_poiseuille():
    pipe = round_flow(1000)
    assert pipe.reynolds == approx(1000)
    assert pipe.pressure_drop(METRE) == approx(128e-3 * pipe.duct.flow_rate / (pi * 0.004**4))
    assert pipe.gamma == approx(48 / 11 * 0.6 * pi)
    assert pipe.capacity_rate == approx(4.2e6 * pipe.duct.flow_rate)


def test_turbulent_flow_is_near_blasius_and_dittus_boelter():
    pipe = round_flow(20_000)
    assert pipe.pressure_drop(METRE) == approx(0.3164 / 20_000**0.25 / 0.004 * 500 * 5**2, rel=0.04)
    assert pipe.gamma == approx(0.023 * 20_000**0.8 * 7**0.4 * 0.6 * pi, rel=0.1)


def test_a_square_duct_has_its_tabulated_numbers():
    duct = flow(Duct(width=0.002, height=0.002, fluid=FLUID, flow_rate=1e-6), 20)
    assert duct.pressure_drop(METRE) == approx(56.91 / duct.reynolds / 0.002 * 500 * 0.25**2, rel=1e-3)
    assert duct.gamma == approx(3.61 * 0.6 * 4, rel=2e-3)


def test_bends_and_corners_cost_pressure():
    pipe, straight = round_flow(1500), round_flow(1500).pressure_drop(METRE)
    ring = spline(0.02 * np.exp(2j * pi * np.arange(60) / 60), closed=True)
    assert 2 < pipe.pressure_drop(ring) / (straight * ring.length) < 3
    assert pipe.pressure_drop(polyline(np.array([0, 0.5, 0.5 + 0.5j]))) - straight == approx(
        1.2 * 500 * 0.375**2, rel=0.1
    )


def test_water_has_its_properties():
    water = flow(Duct(diameter=0.004, flow_rate=1e-6), 20).fluid
    assert (water.density, water.viscosity, water.specific_heat) == approx((998.2, 1.002e-3, 4184), rel=3e-3)


@pytest.mark.parametrize(
    ("duct", "said"),
    [
        ({"diameter": 0.004, "flow_rate": 1e-5}, "transitional"),
        ({"diameter": 0.004, "flow_rate": 1e-3}, "outside the turbulent correlations' range"),
        ({"diameter": 0.004, "flow_rate": 1e-7}, "range of its property table"),
        ({"width": 0.03, "height": 0.002, "flow_rate": 1e-5}, "too wide for a line model"),
    ],
)
def test_doubtful_ducts_are_warned_of(duct, said):
    design = rerouted(case("pouch-from-line"), [0.1j, 0.3 + 0.1j], duct=duct, gamma=None, coolant={"inlet": 20})
    assert said in " ".join(solve(design).warnings)
