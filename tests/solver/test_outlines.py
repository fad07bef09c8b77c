"""Outlines, holes and cells: against finite elements, closed forms, and the rectangle that needs no edges."""

import numpy as np
import pytest
import shapely
from pytest import approx

from heatgui import Design, InputError, solve
from heatgui.geometry.arrays import as_pairs
from heatgui.solver import heat_flux, total_power
from tests.designs import changed, channel, loop, square_plate, wave
from tests.solver.plates import REFERENCES, plate, probes

SQUARE = {"x": [-1, 1], "y": [-1, 1]}
WIDER = {"x": [-1.3, 1.2], "y": [-1.1, 1.5], "outline": SQUARE}
PLACES = np.array([0.3 + 0.7j, -1 - 1j, 1 + 1j, 0.41, -1 + 0.5j, 1 - 0.3j])


@pytest.mark.parametrize(("accuracy", "share"), [("draft", 5e-3), ("normal", 6e-4)])
@pytest.mark.parametrize("name", ["l-plate", "bolt-holes", "face-ports", "ring", "module"])
def test_finite_elements_agree(name, accuracy, share):
    solution, wanted = solve(plate(name), accuracy), REFERENCES[name]
    found = [solution.mean, solution.max, solution.min, solution.std, *probes(solution, wanted)]
    right = [wanted["mean"], wanted["max"], wanted["min"], wanted["std"], *wanted["probes"]]
    found += [cell.temperature for cell in solution.cells]
    right += [cell["temperature"] for cell in wanted["cells"]]
    assert found == approx(right, abs=share * (wanted["max"] - wanted["min"]))
    assert solution.channels[0].heat == approx(wanted["channels"][0]["heat"], rel=share)


@pytest.mark.parametrize("k", [1, [4, 1], [0.3, 1]])
@pytest.mark.parametrize("loss", [None, {"h": 3, "ambient": 25}])
def test_a_rectangle_given_as_an_outline_is_the_same_plate(k, loss):
    source = {
        "formula": "30 + 10*x*y",
        "patches": [{"x": [0.5, 1.1], "y": [-1, -0.5], "power": 20}],
        "spots": [{"x": -0.95, "y": 0.8, "sigma": 0.1, "power": 15}],
    }
    target = {"temperature": "15 + 2*x", "region": {"centre": [0.5, 0.5], "diameter": 1.6}}
    plain, framed = (
        solve(square_plate(wave("flow"), plate=extent | {"k": k, "face_loss": loss}, source=source, target=target))
        for extent in (SQUARE, WIDER)
    )
    allowed = 1e-3 * (plain.max - plain.min)
    assert framed.probe(PLACES) == approx(plain.probe(PLACES), abs=allowed)
    assert (framed.mean, framed.std, framed.max) == approx((plain.mean, plain.std, plain.max), abs=allowed)
    assert (framed.J, framed.power) == approx((plain.J, plain.power), rel=1e-3)


def test_a_turned_plate_has_the_same_temperatures():
    turn = np.exp(0.4j)
    straight = np.array([-1 + 0.3j, 1 - 0.2j])
    outline = {"polygon": as_pairs(turn * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]))}
    upright = solve(square_plate(channel(straight), source={"formula": 30}))
    turned = solve(square_plate(channel(turn * straight), source={"formula": 30}, plate={"outline": outline, "k": 1}))
    assert turned.probe(turn * PLACES) == approx(upright.probe(PLACES), abs=0.01)
    assert (turned.max, turned.min) == approx((upright.max, upright.min), abs=0.01)


@pytest.mark.parametrize("sides", [0, 400])
def test_a_ring_under_even_heat_gives_logarithms(sides):
    corners = as_pairs(np.exp(2j * np.pi * np.arange(sides) / max(sides, 1)))
    outline = {"polygon": corners} if sides else {"centre": [0, 0], "diameter": 2}
    ring = {"outline": outline, "holes": [{"centre": [0, 0], "diameter": 0.4}], "k": 2}
    solution = solve(square_plate(loop(0, 0.6), plate=ring, source={"formula": 30}))
    r = np.array([0.2, 0.4, 0.6, 0.8, 0.999])
    edge = np.where(r < 0.6, 0.2, 1)
    exact = 10 + 30 * 0.96 / (2 * 0.6 * 10) + 30 / 2 * ((0.36 - r**2) / 4 + edge**2 / 2 * np.log(r / 0.6))
    assert solution.probe(r * np.exp(1j)) == approx(exact, abs=2e-3)


def test_a_channel_may_lie_on_the_outline():
    design = square_plate(channel([-1 - 1j, 1 - 1j]), plate=WIDER | {"k": 2}, source={"formula": 30})
    assert solve(design).probe([0.3 + 1j, -0.2 - 1j]) == approx([46, 16], abs=0.03)


def test_heat_beside_the_metal_is_not_applied():
    holed = SQUARE | {"k": 1, "holes": [{"x": [0.2, 0.7], "y": [0.2, 0.7]}]}
    source = {"values": [[0, 8], [0, 0]], "spots": [{"x": 0.2, "y": 0.4, "sigma": 0.1, "power": 5}]}
    design = square_plate(channel([-1, 1]), plate=holed, source=source)
    assert total_power(design) == approx(8 * 0.75 + 5)
    assert solve(design).channels[0].heat == approx(11, rel=1e-4)
    assert total_power(changed(design, source={"total_power": 30})) == approx(35)


def test_a_hole_is_no_place_for_a_probe_or_a_pixel():
    solution = solve(plate("ring"))
    with pytest.raises(InputError, match="in a hole"):
        solution.probe(0)
    assert np.isnan(solution.field(31, 31)[[0, 15], [0, 15]]).all()
    filled = solution.field(31, 31, filled=True)
    assert solution.min - 0.1 < filled.min() < filled.max() < solution.max + 0.1


def test_two_hundred_holes_make_the_plate_conduct_as_rayleigh_found():
    """A square array of holes that take the share f conducts (1 − f)/(1 + f) as well, to the fourth power of f."""
    centres = (np.arange(10) + 0.5) / 10 + 1j * (np.arange(20)[:, None] + 0.5) / 10
    holes = [{"centre": centre, "diameter": 0.04} for centre in as_pairs(centres.ravel())]
    design = Design(
        plate={"x": [0, 1], "y": [0, 2], "k": 1, "holes": holes},
        source={"patches": [{"x": [0, 1], "y": [1.99, 2], "power": 1}]},
        channels=[channel([0, 1])],
    )
    share = np.pi * 0.02**2 / 0.01
    drop = np.diff(solve(design, "draft").probe([0.5 + 0.5j, 0.5 + 1.5j]))
    assert drop == approx((1 + share) / (1 - share), rel=2e-3)


ROUND = [{"centre": [x, 0.5], "diameter": 0.16, "power": 2, "resistance": 0.5} for x in np.arange(-0.8, 0.9, 0.2)]
ODD = [
    {"polygon": [[-0.8, -0.8], [-0.2, -0.8, 0.5], [-0.4, -0.2]], "power": 9},
    {"x": [0.5, 1.2], "y": [-0.6, -0.3], "power": 4},
]


def test_a_cell_has_the_mean_under_it_plus_its_own_rise():
    design = square_plate(channel([-1, 1]), source=None, cells=ROUND + ODD)
    solution = solve(design)
    x, y = design.plate.box.pixel_centres(600, 600)
    field = solution.field(600, 600)
    for cell, result in zip(design.cells, solution.cells, strict=True):
        under = shapely.contains_xy(cell.contour.polygon, x, y[:, None])
        assert result.temperature == approx(field[under].mean() + cell.resistance * cell.power, abs=0.01)
    assert solution.channels[0].heat == approx(31)
    assert heat_flux(design, 600, 600).mean() * 4 == approx(31, rel=2e-3)
    temperatures = [cell.temperature for cell in solution.cells]
    assert (solution.hottest_cell, solution.cell_spread) == (max(temperatures), np.ptp(temperatures))


def test_a_cell_over_a_hole_gives_all_its_heat_to_the_metal():
    holed = SQUARE | {"k": 1, "holes": [{"centre": [0, 0.5], "diameter": 0.3}]}
    over = square_plate(
        channel([-1, 1]), plate=holed, source=None, cells=[{"x": [-0.4, 0.4], "y": [0.2, 0.8], "power": 10}]
    )
    flux = 10 / (0.48 - np.pi * 0.15**2)
    same = over.replace(cells=(), source={"formula": f"{flux} * (abs(x) < 0.4) * (abs(y - 0.5) < 0.3)"})
    assert solve(over).probe(PLACES) == approx(solve(same).probe(PLACES), abs=2e-3)
