from math import pi, tan

import numpy as np
import pytest
from pytest import approx

from heatgui import Design
from heatgui.formats.resizing import resized
from heatgui.geometry.box import Box

QUARTER = tan(pi / 8)
ROUNDED = [[2, 0], [28, 0, QUARTER], [30, 2], [30, 18, QUARTER], [28, 20], [2, 20, QUARTER], [0, 18], [0, 2, QUARTER]]
BOWED = [[0, 0], [24, 0, 0.6], [24, 20], [0, 20]]
DUCT = {"width": 0.002, "height": 0.001, "flow_rate": 1e-6}
WIDER = Box(1, 1.6, 0, 0.3)


def polygon(corners_in_cm):
    return {"polygon": [[x / 100, y / 100, *bulge] for x, y, *bulge in corners_in_cm]}


def design_of(outline, **parts):
    return Design(
        plate={"k": 200, "thickness": 0.003, "outline": outline, "holes": [{"centre": [0.15, 0.1], "diameter": 0.01}]},
        cells=[
            {"x": [0.06, 0.12], "y": [0.08, 0.12], "power": 9},
            {"centre": [0.2, 0.1], "diameter": 0.02, "power": 5},
        ],
        **parts,
    )


def test_all_that_lies_on_the_plate_keeps_its_place_and_round_things_stay_round():
    limits = {"keep_out": [[[0, 0], [0.03, 0], [0, 0.02]], {"centre": [0.3, 0.2], "diameter": 0.04}]}
    source = {"spots": [{"x": 0.15, "y": 0.05, "sigma": 0.01, "power": 1}]}
    wider = resized(design_of(polygon(ROUNDED), limits=limits, source=source), WIDER)
    assert wider.plate.box == WIDER
    assert wider.plate.sheet.area == approx(0.6 * 0.3 - (4 - pi) * 0.03**2 - pi * 0.0075**2)
    assert abs(wider.plate.sheet.corner_turns).max() < 1e-9
    assert wider.cells[0].contour.box == approx((1.12, 1.24, 0.12, 0.18))
    assert (*wider.cells[1].centre, wider.cells[1].diameter, wider.cells[1].power) == approx((1.4, 0.15, 0.03, 5))
    assert np.array(wider.limits.keep_out[0]) == approx(np.array([[1, 0], [1.06, 0], [1, 0.03]]))
    assert (wider.source.spots[0].x, wider.source.spots[0].y) == approx((1.3, 0.075))


@pytest.mark.parametrize("box", [WIDER, Box(0, 0.25, 0, 0.3), Box(0, 300, 0, 200)])
def test_an_outline_with_an_arc_fills_the_new_box_and_keeps_its_ports(box):
    design = design_of(polygon(BOWED))
    port = design.plate.sheet.nearest(0.3 + 0.04j).foot[0]
    channel = {"points": [[0, 0.04], [port.real, port.imag]], "duct": DUCT, "coolant": {"inlet": 20}}
    scaled = resized(design.replace(channels=[channel]), box)
    assert scaled.plate.sheet.box == approx(box, abs=1e-6 * box.size)
    assert scaled.plate.sheet.nearest(scaled.channels[0].curve.ends).depth == approx([0, 0], abs=1e-9 * box.size)


@pytest.mark.parametrize(
    "outline", [{"centre": [0.15, 0.1], "diameter": 0.3}, polygon([[0, 10, 1], [30, 10, 1]])], ids=["circle", "arcs"]
)
def test_a_disc_stays_a_disc(outline):
    sheet = resized(design_of(outline), Box(0, 0.7, 0, 0.6)).plate.sheet
    assert sheet.box == approx((0.05, 0.65, 0, 0.6))


def test_branches_stay_joined_to_a_curved_line():
    channel = {"points": [[0, 0.04], [0.05, 0.06], [0.2, 0.02], [0.3, 0.05]], "duct": DUCT, "coolant": {"inlet": 20}}
    curve = design_of(polygon(ROUNDED), channels=[channel]).channels[0].curve
    first, last = curve(curve.parameter(np.array([0.02, 0.27])))
    branch = {"points": [[first.real, first.imag], [0.15, 0.17], [last.real, last.imag]], "width": 0.003}
    design = design_of(polygon(ROUNDED), channels=[channel | {"branches": [branch]}])
    (scaled,) = resized(design, Box(0, 0.2, 0, 0.5)).channels
    assert (len(scaled.points), len(scaled.network.stretches), scaled.branches[0].width) == (4, 4, 0.003)
