import numpy as np
import pytest
from pytest import approx

from heatgui import InputError, solve
from heatgui.geometry import contact
from heatgui.geometry.arrays import as_pairs
from heatgui.solver import heat_flux, total_power
from tests.designs import square_plate, wave

CORNERS = np.array([-0.8 - 0.6j, 0.7 - 0.9j, 0.1, 1.4 + 0.8j, -0.5 + 0.7j])  # concave, and partly off the plate
REGION = {"polygon": as_pairs(CORNERS)}


def heated(**source):
    return square_plate(wave(), source=source)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"patches": [{"x": [0, 3], "y": [0, 1], "power": 40}]}, {"values": [[0, 40], [0, 0]]}),
        (
            {"patches": [{"x": [-0.313, 0.5], "y": [0.2, 1], "power": 40}]},
            {"formula": "(-0.313 < x < 0.5) * (y > 0.2)", "total_power": 40},
        ),
        (
            {"spots": [{"x": 0.9, "y": -1.1, "sigma": 0.2, "power": 40}]},
            {"formula": "exp(-((x - 0.9)^2 + (y + 1.1)^2) / 0.08)", "total_power": 40},
        ),
    ],
)
def test_two_ways_to_give_one_source_agree(one, other):
    assert total_power(heated(**one)) == approx(40)
    assert approx(solve(heated(**other), "fine").J, rel=1e-6) == solve(heated(**one), "fine").J
    assert heat_flux(heated(**one), 500, 400).mean() * 4 == approx(40)


@pytest.mark.parametrize("radius", [0.05, 0.1, 0.7])
def test_a_disc_has_its_power(radius):
    assert total_power(heated(formula=f"(x - 0.1)^2 + y^2 < {radius**2}")) == approx(np.pi * radius**2, rel=3e-4)


def test_a_source_without_power_cannot_be_rescaled():
    with pytest.raises(InputError, match=r"source\.total_power"):
        solve(heated(formula="x", total_power=10))


def test_no_heat_leaves_the_plate_at_the_coolants_temperature():
    solution = solve(heated(formula="0"))
    assert (solution.min, solution.max, solution.J) == approx((10, 10, 50))


def test_a_spot_too_small_for_the_modes_is_warned_of():
    assert "smoothed" in solve(heated(spots=[{"x": 0, "y": -0.5, "sigma": 1e-3, "power": 40}])).warnings[0]
    assert not solve(heated(spots=[{"x": 0, "y": -0.5, "sigma": 0.02, "power": 40}])).warnings


@pytest.fixture(scope="module")
def field():
    """The temperature on a fine grid, with the grid and which of its points lie in the region."""
    import shapely

    x = (np.arange(600) + 0.5) / 300 - 1
    grid = x + 1j * x[:, None]
    inside = shapely.contains_xy(contact.polygon(CORNERS), grid.real, grid.imag)
    return solve(square_plate(wave()), "fine").field(600, 600), grid, inside


@pytest.mark.parametrize(
    ("temperature", "wanted"),
    [
        (15, lambda z: 15),
        ("15 + 4*x*y", lambda z: 15 + 4 * z.real * z.imag),
        ({"values": [[12, 12], [18, 18]]}, lambda z: np.where(z.imag > 0, 12, 18)),
    ],
)
@pytest.mark.parametrize("region", [None, REGION])
def test_j_is_the_integral_over_the_region(field, temperature, wanted, region):
    u, grid, inside = field
    design = square_plate(wave(), target={"temperature": temperature, "region": region})
    assert approx(((u - wanted(grid)) ** 2 * (inside | (not region))).mean() * 2, rel=2e-3) == solve(design).J


@pytest.mark.parametrize(("objective", "figure"), [("mean", np.mean), ("uniformity", np.std), ("peak", np.max)])
def test_the_other_objectives_count_the_region_alone(field, objective, figure):
    u, _, inside = field
    design = square_plate(wave(), target={"region": REGION}, objective=objective)
    assert solve(design).objective == approx(figure(u[inside]), rel=2e-3)


def test_the_picture_has_its_first_row_at_the_bottom():
    solution = solve(square_plate(wave()))
    x, y = solution.design.plate.box.pixel_centres(30, 20)
    assert solution.field(30, 20) == approx(
        solution.probe(x + 1j * y[:, None]), abs=0.01 * (solution.max - solution.min)
    )
    assert solution.probe(solution.hottest) == approx(solution.max)
