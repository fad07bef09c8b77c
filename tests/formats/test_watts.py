"""A file's watts add up to the same total on the plate, whatever the grid."""

import json

import numpy as np
import pytest

from heatgui.design import Plate
from heatgui.formats import project
from heatgui.formats.maps import MapChoices, MapFile, applying, meaning
from heatgui.messages import kind_of
from heatgui.solver import total_power

PLATE = Plate(x=(0, 0.3), y=(0, 0.2), k=200, thickness=0.002)
_GRID = [(20 + 50 * i, 30 + 80 * j) for j in range(3) for i in range(4)]
PLACES = {
    "grid": _GRID,
    "counted": [(i, j) for i in range(4) for j in range(3)],
    "uneven": [(x, y) for x in (0, 1, 3, 40, 200) for y in (0, 70, 75)],
    "with a gap": _GRID[:-1],
    "with a point twice": _GRID + _GRID[:1],
    "staggered": [(11 + 22 * i + 11 * (j % 2), 11 + 19 * j) for j in range(4) for i in range(6)],
    "three": [(0, 0), (100, 10), (40, 60)],
    "scattered": np.random.default_rng(0).random((40, 2)) * 100,
    "denser than the pixels": np.random.default_rng(0).random((3000, 2)) ** 6 * 100,
}


def table(places, header="x (mm),y (mm),power (W)"):
    watts = 1 + np.arange(len(places)) % 7
    return header + "\n" + "".join(f"{x},{y},{P}\n" for (x, y), P in zip(places, watts, strict=True)), watts.sum()


def heat(path, **choices):
    choices = MapChoices(**choices)
    field = MapFile(path).read(choices)
    return meaning.heat(field, meaning.lay(field, choices), choices, PLATE)


@pytest.mark.parametrize("places", PLACES)
def test_watts_at_points_keep_their_sum(write, places):
    content, total = table(PLACES[places])
    assert heat(write(content)).mean() * PLATE.box.area == pytest.approx(total)


@pytest.mark.parametrize("name", ["P [W]", "Watts", "Total heat (W)", "P1 (W)", "Power in W", "P_W", "power"])
def test_watts_are_known_by_their_columns_name(write, name):
    content, total = table(_GRID, f"x,y,{name}")
    assert heat(write(content)).mean() * PLATE.box.area == pytest.approx(total)


def test_a_chosen_unit_decides_between_spreading_and_interpolating(write):
    content, total = table(PLACES["staggered"], "x,y,value")
    file = MapFile(write(content))
    assert np.nanmax(file.read().values) > 6
    assert file.read(MapChoices(unit="mW")).values.sum() == pytest.approx(total)


@pytest.mark.parametrize("x", ["0,50,100", "0,10,100"])
def test_a_matrix_with_coordinates_and_a_gap_keeps_its_sum(write, x):
    path = write(f"Power (W) at 2C\ny\\x,{x}\n0,5,6,5\n40,5,,9\n80,4,7,5\n")
    assert heat(path).mean() * PLATE.box.area == pytest.approx(46)


def test_a_total_above_a_matrix_is_not_its_unit(write):
    for line in ("Total power (W)", "Power (W),47", "Heater (47 W)"):
        assert MapFile(write(f"{line}\n5,6,5,5\n5,9,7,5\n")).read().unit is None


def test_each_points_watts_lie_evenly_around_it(write):
    field = MapFile(write("x,y,P (W)\n" + "".join(f"{x},{y},{x / 10}\n" for x in (10, 20, 50) for y in (5, 15)))).read()
    assert field.extent == (5, 65, 0, 20)
    x = field.extent.pixel_centres(*field.values.shape[::-1])[0]
    per_area = field.values * field.values.size / field.extent.area
    np.testing.assert_allclose(per_area[0], np.select([x < 15, x < 35], [1 / 100, 2 / 200], 5 / 300))


def test_no_watts_are_lost_over_a_hole(write):
    content, total = table(_GRID)
    path = write(content)
    plate = PLATE.replace(holes=[{"centre": (0.1, 0.1), "diameter": 0.08}])
    opened = project.read(write(json.dumps({"format": 2, "plate": plate.to_data(), "source": {"map": path.name}}), "a"))
    assert total_power(opened.design) == pytest.approx(total)
    field = MapFile(path).read()
    design = applying.as_source(opened.design, field, meaning.lay(field, MapChoices()), MapChoices(), plate.box)
    assert total_power(design) == pytest.approx(total)


def test_a_guessed_unit_and_added_points_are_told(write):
    notes = MapFile(write(table(PLACES["with a point twice"], "x,y,power")[0])).read().notes
    assert list(map(kind_of, notes)) == ["points_added", "unit_guessed"]
