from dataclasses import replace
from math import pi

import numpy as np
import pytest

from heatgui.errors import InputError
from heatgui.formats import drawings
from heatgui.formats.drawings import placing


@pytest.fixture
def place(write, pouch):
    def place(body, design=pouch, **changes):
        """`body` is SVG in mm on a page of the pouch's size, or else a list of points."""
        page = f'<svg width="300mm" height="200mm" viewBox="0 0 300 200">{body}</svg>'
        drawing = drawings.read(write(page if body.startswith("<") else body))
        return placing.place(drawing, design, replace(placing.suggest(drawing, design), **changes)).design

    return place


def test_corners_stay_corners_and_arcs_stay_round(place, pouch):
    (channel,) = place('<path d="M0 150H200a25 25 0 0 0 0-50H100V50H0"/>').channels
    curve = channel.curve
    assert curve.length == pytest.approx(0.45 + 0.025 * pi, rel=1e-7)
    assert curve.corners[1] == pytest.approx([-pi / 2, pi / 2])
    assert 1 / curve.curvature(curve.parameter(np.linspace(0.2001, 0.278, 99))) == pytest.approx(0.025, rel=1e-3)
    assert channel.duct == pouch.channels[0].duct


@pytest.mark.parametrize(("start", "end"), [(4, 293), (-6, 320)])
def test_an_end_near_an_edge_is_carried_or_cut_to_it(place, start, end):
    (channel,) = place(f'<path d="M{start} 100H{end}"/>').channels
    assert np.array(channel.points) == pytest.approx(np.array([[0, 0.1], [0.3, 0.1]]))


def test_an_end_far_from_every_edge_is_refused_as_drawn(place):
    with pytest.raises(InputError, match="not on an edge"):
        place('<path d="M0 100H150"/>', place="drawn")


def test_an_outline_becomes_the_plate_and_holes_keep_outs(place):
    body = '<rect x="20" y="20" width="200" height="100"/><path d="M20 40H220"/>'
    body += '<g id="holes"><circle cx="70" cy="90" r="5"/></g>'
    design = place(body)
    assert design.plate.box == pytest.approx((0, 0.2, 0, 0.1))
    assert design.channels[0].points[0] == pytest.approx((0, 0.08))
    radii = abs(np.array(design.limits.keep_out[0]) @ [1, 1j] - (0.05 + 0.03j))
    assert 0.005 <= radii.min() <= radii.max() < 0.0051


def test_fitting_keeps_the_proportions(place):
    (channel,) = place('<circle cx="900" cy="900" r="700"/>').channels
    assert abs(channel.curve.outline - (0.15 + 0.1j)) == pytest.approx(0.08, rel=1e-4)


def test_a_list_without_a_unit_gets_the_one_that_fits(place):
    (channel,) = place("0,50\n200,50\n200,150\n0,150\n", reverse=True).channels
    assert (channel.shape, channel.points[0], channel.points[1]) == ("polyline", (0, 0.15), (0.2, 0.15))
    assert not len(place("0,50\n100,60\n200,90\n300,60\n", corners="smooth").channels[0].curve.corners[0])


def test_corners_in_the_middle_of_the_plate_are_a_loop(place):
    (channel,) = place("50,50\n250,50\n250,150\n50,150\n").channels
    assert channel.closed and channel.curve.length == pytest.approx(0.6)


def test_a_finely_sampled_curve_is_smooth(place, pouch):
    points = "".join(f"{x},{100 + 50 * np.sin(x / 30):.4f}\n" for x in np.linspace(0, 300, 80))
    (channel,) = place(points, pouch.replace(channels=())).channels
    assert (channel.shape, channel.corners) == ("smooth", ())
