import gzip
from math import pi, sqrt

import numpy as np
import pytest
from scipy.special import ellipe

from heatgui.errors import InputError
from heatgui.formats import drawings


def summary(path):
    drawing = drawings.read(path)
    return drawing.unit, [(pytest.approx(stroke.length, rel=2e-5), stroke.closed) for stroke in drawing.strokes]


def ellipse(a, b):
    return 4 * a * ellipe(1 - (b / a) ** 2)


def slot(space, gap=0.0):
    """In no order, one piece backwards, one mirrored, and one drawn twice."""
    space.add_arc((100, 10), 10, -90, 90)
    space.add_line((100 - gap, 0), (0, 0))
    space.add_arc((0, 10), 10, -90, 90, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_line((0, 20), (100, 20))
    space.add_line((100, 20), (0, 20))
    space.add_text("a note")


@pytest.mark.parametrize(
    ("options", "unit"),
    [({}, "mm"), ({"units": 1, "form": "bin"}, "in"), ({"version": "R12"}, None), ({"units": 0}, None)],
)
def test_lines_and_arcs_are_joined(dxf, options, unit):
    assert summary(dxf(slot, **options)) == (unit, [(200 + 20 * pi, True)])


def test_a_small_gap_is_closed_and_a_wide_one_is_not(dxf):
    assert summary(dxf(lambda space: slot(space, 0.05)))[1] == [(200 + 20 * pi, True)]
    assert summary(dxf(lambda space: slot(space, 3)))[1] == [(197 + 20 * pi, False)]


CIRCLE_BY_WEIGHTS = [(1, 0), (1, 1), (0, 1)], [1, sqrt(0.5), 1], 2
ENTITIES = {
    "bulges": (
        lambda s: s.add_lwpolyline([(0, 0, 0), (9, 0, 1), (9, 2, 0), (0, 2, 1)], "xyb", close=True),
        18 + 2 * pi,
        True,
    ),
    "old polyline": (lambda s: s.add_polyline2d([(0, 0, -1), (2, 0, 0), (2, -5, 0)], "xyb"), 5 + pi, False),
    "upright polyline": (lambda s: s.add_polyline3d([(0, 1, 0), (3, 1, 0), (3, 1, 4)], close=True), 12, True),
    "circle": (lambda s: s.add_circle((5, 5), 2), 4 * pi, True),
    "ellipse": (lambda s: s.add_ellipse((0, 0), (3, 4), 0.2), ellipse(5, 1), True),
    "half an ellipse": (lambda s: s.add_ellipse((0, 0), (5, 0), 0.4, pi, 0), ellipse(5, 2) / 2, False),
    "rational spline": (lambda s: s.add_rational_spline(*CIRCLE_BY_WEIGHTS), pi / 2, False),
    "spline by fit points": (lambda s: s.add_spline([(0, 0), (1, 1), (3, 3), (4, 4)]), 4 * sqrt(2), False),
    "hatch alone": (lambda s: s.add_hatch().paths.add_polyline_path([(0, 0), (3, 0), (3, 4)]), 12, True),
}


@pytest.mark.parametrize("name", ENTITIES)
def test_each_entity_has_its_true_length(dxf, name):
    draw, length, closed = ENTITIES[name]
    assert summary(dxf(draw))[1] == [(length, closed)]


def test_blocks_are_nested_stretched_and_mirrored(dxf):
    def draw(space):
        space.doc.blocks.new("inner").add_circle((3, 0), 1)
        space.doc.blocks.new("outer").add_blockref("inner", (0, 0), dxfattribs={"xscale": -2})
        space.add_blockref("outer", (10, 0), dxfattribs={"rotation": 90, "layer": "Holes"})
        space.doc.layers.add("hidden").off()
        space.add_circle((0, 0), 50, dxfattribs={"layer": "hidden"})
        space.add_linear_dim((0, 5), (0, 0), (40, 0)).render()

    (stroke,) = drawings.read(dxf(draw)).strokes
    assert (stroke.length, stroke.layer) == (pytest.approx(ellipse(2, 1), rel=1e-5), "Holes")
    assert stroke.box == pytest.approx((9, 11, -8, -4))


def svg(body, root='width="100mm" height="50mm" viewBox="0 0 200 100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {root}>{body}</svg>'


SQUARE = '<rect x="10" y="10" width="20" height="20"/>'


@pytest.mark.parametrize(
    ("body", "curves"),
    [
        (SQUARE, [(40, True)]),
        (f'<a>{SQUARE}</a><path/><path d=""/><rect/>', [(40, True)]),
        ('<rect width="40" height="20" rx="4"/>', [(44 + 4 * pi, True)]),
        ('<circle cx="50" cy="50" r="20"/>', [(20 * pi, True)]),
        ('<ellipse rx="40" ry="10" transform="rotate(30)"/>', [(ellipse(20, 5), True)]),
        ('<circle r="2" transform="skewX(45)"/>', [(ellipse((sqrt(5) + 1) / 2, (sqrt(5) - 1) / 2), True)]),
        ('<line x2="6" y2="8"/><polyline points="6,8 6,20 10,20"/>', [(13, False)]),
        ('<polygon points="0,0 6,0 6,8"/>', [(12, True)]),
        (f"<!-- ---- the channel ---- -->{SQUARE}", [(40, True)]),
        ('<path d="M0 0h20v20h-20zm50 0a10 10 0 0120 0"/>', [(40, True), (5 * pi, False)]),
        ('<path d="M0 0Q10 0 20 0T40 0C45 0 50 0 60 0"/>', [(30, False)]),
        (f'<g transform="scale(2)"><g transform="matrix(0 1 1 0 5 5)">{SQUARE}</g></g>', [(80, True)]),
        (f'<defs><g id="a">{SQUARE}</g></defs><use xlink:href="#a" x="50"/>', [(40, True)]),
        (f'<symbol id="a">{SQUARE}</symbol><use href="#a" x="50"/>', [(40, True)]),
        (f'<symbol id="a" viewBox="0 0 20 20">{SQUARE}</symbol><use href="#a" width="60" height="60"/>', [(120, True)]),
        (f'{SQUARE}<g style="display:none"><circle r="9"/></g><clipPath><circle r="8"/></clipPath>', [(40, True)]),
        (f'{SQUARE}<marker><circle r="9"/></marker><mask><circle r="8"/></mask><text>a</text>', [(40, True)]),
        (f'<svg width="100" height="100" viewBox="0 0 50 50">{SQUARE}</svg>', [(80, True)]),
        ('<rect width="100%" height="100%"/>', [(300, True)]),
    ],
)
def test_each_svg_shape_has_its_true_length(write, body, curves):
    assert summary(write(svg(body), "a.svg")) == ("mm", curves)


@pytest.mark.parametrize(
    ("root", "unit", "length"),
    [
        ('width="4in" height="2in" viewBox="0 0 200 100"', "in", 1.6),
        ('width="20cm" viewBox="0,0,200,100"', "cm", 8),
        ('width="200pt" height="100pt" viewBox="0 0 200 100"', "pt", 80),
        ('width="100%" height="100%" viewBox="0 0 200 100"', "px", 80),
        ('width="400" height="900" viewBox="0 0 200 100"', "px", 160),
        ('width="100mm" height="50mm"', "mm", 80 * 25.4 / 96),
        ('style="width:40cm;stroke-width:1" viewBox="0 0 200 100"', "cm", 16),
        ("", "px", 80),
    ],
)
def test_the_page_gives_the_unit(write, root, unit, length):
    assert summary(write(svg(SQUARE, root), "a.svg")) == (unit, [(length, True)])


@pytest.mark.parametrize(
    "encode", [str.encode, lambda text: text.encode("utf-16"), lambda t: gzip.compress(t.encode())]
)
def test_an_svg_is_the_right_way_up(write, encode):
    (stroke,) = drawings.read(write(encode(svg(SQUARE)), "a.svg")).strokes
    assert stroke.box == pytest.approx((5, 15, 35, 45))


def test_a_shape_does_not_inherit_its_parents_place(write):
    body = '<defs><rect id="a" width="20" height="20"/></defs><use href="#a" x="40" y="20"/>'
    (stroke,) = drawings.read(write(svg(body), "a.svg")).strokes
    assert stroke.box == pytest.approx((20, 30, 30, 40))


@pytest.mark.parametrize(
    ("content", "unit", "curves"),
    [
        ("0,0\n3,4\n3,10\n", None, [(11, False)]),
        ("0 1 2 3 3 3\n0 0 0 0 1 2\n", None, [(5, False)]),
        ("0,0\n3,4\n", None, [(5, False)]),
        ("x [mm];y [mm]\n0;0\n1,5;2\n1,5;0\n0;0\n", "mm", [(6, True)]),
        ("y_in,name,x_in\n0,in,0\n4,,3\n10,out,3\n", "in", [(11, False)]),
        ("0mm\t0mm\t0mm\n3mm\t0mm\t4mm\n3mm\t0mm\t10mm\n", "mm", [(11, False)]),
        ("0 cm 0 cm\n3 cm 4 cm\n3 cm 10 cm\n", "cm", [(11, False)]),
        ("# units: m\n(0, 0)\n(3, 4)\n(3, 10)\n", "m", [(11, False)]),
        ("3\n1 0 0\n2 3 4\n3 3 10\n", None, [(11, False)]),
        ("#group point x y z\n1 1 0 0 0\n1 2 3 4 0\n1 3 3 10 0\n", None, [(11, False)]),
        ("channel,x,y\nA,0,0\nA,3,4\nB,3,9\nB,3,15\n", None, [(6, False), (5, False)]),
        ("0,0\n1,0\n2,0\n\n0,9\n1,9\n3,9\n", None, [(3, False), (2, False)]),
        ("0,0\n1,0\n2,0\n\n3,0\n4,0\n", None, [(4, False)]),
        ("0,0\n1,0\nNaN,NaN\n0,2\n3,2\n", None, [(3, False), (1, False)]),
        ("NACA 0012\n8 0\n4 3\n0 0\n4 -3\n8 0\n", None, [(20, True)]),
        ("LEDNICER\n3. 3.\n\n0 0\n4 3\n8 0\n\n0 0\n4 -3\n8 0\n", None, [(20, True)]),
    ],
)
def test_a_list_of_points_is_read_in_each_form(write, content, unit, curves):
    assert summary(write(content)) == (unit, curves)


def test_points_that_come_round_are_a_loop_and_a_u_turn_is_not(write):
    def closed(z):
        return drawings.read(write("".join(f"{p.real},{p.imag}\n" for p in z))).strokes[0].closed

    assert closed(np.exp(2j * pi * np.arange(24) / 24))
    assert not closed(np.concatenate([np.arange(6), np.arange(6)[::-1] + 1j]))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (svg("<text>a</text>"), "no curves"),
        (svg('<path d="M0 0 L10 10 L20"/>'), "cannot be read as an SVG"),
        (svg(SQUARE)[:-9], "cannot be read as an SVG"),
        ("AC1032\0\0\0", "save it as DXF"),
        ("  0\nSECTION\n  2\nENTITIES\n  0\nLINE\n 10\nx", "DXF"),
        ("x,y\n0,0\n1,\n2,2\n", "one coordinate in line 3"),
        ("x,y\n0,0\n1,a lot\n2,2\n3,3\n", "'a lot' in line 3"),
    ],
)
def test_a_bad_drawing_is_refused_with_the_reason(write, content, words):
    with pytest.raises(InputError, match=words):
        drawings.read(write(content, "drawing"))
