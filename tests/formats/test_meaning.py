"""From a map's values to heat on the plate."""

import numpy as np
import pytest

from heatgui.design import Plate
from heatgui.errors import InputError
from heatgui.formats.maps import Field, MapChoices, applying, meaning
from heatgui.formats.maps.field import summarize
from heatgui.geometry.box import Box

PLATE = Plate(x=(0, 0.3), y=(0, 0.2), k=(200, 100), thickness=0.002)
X, Y = np.meshgrid(*PLATE.box.pixel_centres(150, 100))
Y = Y[::-1]
SPOT = np.exp(-((X - 0.1) ** 2 + (Y - 0.12) ** 2) / (2 * 0.04**2))


def heat(values, plate=PLATE, **choices):
    field, choices = Field(values, summarize(values)), MapChoices(**choices)
    return meaning.heat(field, meaning.lay(field, choices), choices, plate)


@pytest.mark.parametrize(("unit", "factor", "offset"), [("°C", 1, 0), ("K", 1, 273.15), ("°F", 1.8, 32)])
def test_the_heat_of_a_quadratic_temperature_is_exact_up_to_the_edges(unit, factor, offset):
    celsius = 40 - 100 * X**2 - 50 * Y**2 + 30 * X * Y
    lossy = PLATE.replace(face_loss={"h": 10, "ambient": 20})
    exact = 0.4 * 200 + 0.2 * 100 + 10 * (celsius - 20)
    np.testing.assert_allclose(heat(celsius * factor + offset, lossy, unit=unit), exact, rtol=1e-8)


def test_smoothing_finds_the_heat_under_noise():
    exact = SPOT * (0.4 * (1 - ((X - 0.1) / 0.04) ** 2) + 0.2 * (1 - ((Y - 0.12) / 0.04) ** 2)) * 5 / 0.04**2
    noisy = 30 + 5 * SPOT + np.random.default_rng(0).normal(0, 0.05, X.shape)

    def error(smoothing):
        return (heat(noisy, quantity="temperature", negative="keep", smoothing=smoothing) - exact).std()

    assert error(0.008) < 0.03 * exact.max() < error(0.001)


def test_negative_heat_is_cut_off_or_lifted():
    kept, clipped, lifted = (heat(SPOT, quantity="temperature", negative=way) for way in ("keep", "clip", "lift"))
    assert kept.min() < 0
    np.testing.assert_allclose(clipped, np.maximum(kept, 0))
    np.testing.assert_allclose(lifted, kept - kept.min())


def test_a_temperature_that_shows_no_heat_is_refused():
    with pytest.raises(InputError, match="shows no heat"):
        heat(20 + 30 * X, quantity="temperature")


def test_a_fine_map_is_averaged_and_keeps_its_power():
    values = np.random.default_rng(0).random((700, 1500))
    kept = heat(values, unit="W")
    assert kept.shape == (640, 640)
    assert kept.mean() * PLATE.box.area == pytest.approx(values.sum())


def test_a_hole_in_a_slope_is_filled_with_the_slope():
    assert abs(heat(np.where(SPOT > 0.8, np.nan, X + Y)) - (X + Y)).max() < 2e-3


def test_the_design_follows_a_plate_that_takes_the_maps_size(pouch):
    field, choices = Field(SPOT, summarize(SPOT)), MapChoices()
    design = applying.as_source(pouch, field, meaning.lay(field, choices), choices, Box(-0.15, 0, 0, 0.4), 25)
    assert (design.source.spots, design.source.total_power) == ((), 25)
    assert design.channels[0].points[0] == pytest.approx((-0.15, 0.24))
    assert design.channels[0].points[-1] == pytest.approx((0, 0.16))
