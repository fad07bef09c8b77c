"""Files that other programs wrote, from formulas: see samples/make.sh."""

from pathlib import Path

import numpy as np
import pytest

from heatgui.formats.maps import MapChoices, MapFile, meaning

SAMPLES = Path(__file__).parent / "samples"
RAMP = np.add.outer(np.arange(16)[::-1], 3 * np.arange(24)) / 84


def named(pattern):
    return pytest.mark.parametrize("path", sorted(SAMPLES.glob(pattern)), ids=lambda path: path.name)


def laid(path, **choices):
    choices = MapChoices(**choices)
    return meaning.lay(MapFile(path).read(choices), choices)


@named("grey-*")
def test_a_grey_picture_spans_its_ends_at_its_own_depth(path):
    bits = int(path.stem.split("-")[1])
    step = 60 / (2**bits - 1)  # ImageMagick may round down twice
    np.testing.assert_allclose(laid(path, ends=(20, 80)).values, 20 + 60 * RAMP, atol=2.1 * step)


@named("afmhot*")
def test_false_colours_are_recognized_and_read_within_two_percent(path):
    assert MapFile(path).read().used["colours"] == "afmhot"
    np.testing.assert_allclose(laid(path).values, RAMP, atol=0.02)


def test_matlabs_jet_is_read_within_two_percent():
    np.testing.assert_allclose(laid(SAMPLES / "jet.png").values, RAMP, atol=0.02)


def test_an_animation_has_frames():
    np.testing.assert_allclose(laid(SAMPLES / "afmhot-two-frames.gif", frame=1).values, RAMP[:, ::-1], atol=0.02)


def test_a_figure_of_gnuplots_is_cropped_and_read_by_its_colour_bar():
    assert MapFile(SAMPLES / "gnuplot-figure.png").read().used["colours"] == "colour bar"
    values = laid(SAMPLES / "gnuplot-figure.png").values
    y, x = np.mgrid[1 : 0 : values.shape[0] * 1j, 0 : 1 : values.shape[1] * 1j]
    np.testing.assert_allclose(values, (69 * x + 15 * y) / 84, atol=0.02)


@named("sheet.*")
def test_each_kind_of_workbook(path):
    field = MapFile(path).read()
    assert field.unit == "K"
    expected = [[300.5, 301, 303.25, 302], [301.5, np.nan, 309, 304], [300, 302, 305.75, 303]]
    np.testing.assert_array_equal(field.values, expected)


@named("packed-*")
def test_a_packed_array_has_its_true_values_units_and_axes(path):
    field = MapFile(path).read()
    np.testing.assert_allclose(field.values, [[23, 26, 32.5], [22, np.nan, 28], [21, 24, 27]])
    assert (field.unit, laid(path).extent) == ("°C", (0, 0.06, 0, 0.03))
