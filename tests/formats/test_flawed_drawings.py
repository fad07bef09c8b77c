"""What a drawing holds besides clean curves is mended, counted or refused, and never passed over in silence."""

import gzip
from math import pi

import pytest
from ezdxf.acis import api
from ezdxf.render import MeshBuilder

from heatgui.errors import InputError
from heatgui.formats import drawings
from heatgui.formats.drawings import dxf as dxf_reader
from heatgui.formats.drawings import svg_shapes
from heatgui.messages import kind_of
from tests.formats.drawn import page


def curves(drawing):
    return [(pytest.approx(stroke.length, rel=2e-5), stroke.closed) for stroke in drawing.strokes]


def notes(drawing):
    return {kind_of(note): note.fields for note in drawing.notes}


SIDES = "M0 0H100M100 0V60M100 60H0M0 60V0"


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        (SIDES + "M0 0H40", "doubles_dropped"),
        (SIDES + "M70 0H30", "doubles_dropped"),
        (SIDES + "M20 0.004H60", "doubles_dropped"),
        ("M0 0H70M30 0H100V60H0V0", "doubles_dropped"),
        ("M0 0H100V60H0zM100 20V60H50", "doubles_dropped"),
        ("M0 0H100V60H0zM100 60H0V0H100z", "doubles_dropped"),
        ("M0 0H100V60H0V0H30", "doubles_dropped"),
        (SIDES + "M100 0h-0.005", "slivers_dropped"),
        (SIDES + "M100 0h0.05", "slivers_dropped"),
        (SIDES + "M40 30h0.02", "slivers_dropped"),
        (SIDES + "M20 30h50l-25 0.001z", "slivers_dropped"),
        ("M0 0H100.05H100V60H0z", None),
    ],
)
def test_doubled_lines_and_slivers_leave_the_outline_alone(write, lines, note):
    drawing = drawings.read(write(page(f'<path d="{lines}"/>'), "a.svg"))
    assert (curves(drawing), list(notes(drawing))) == ([(320, True)], [note] if note else [])


def test_an_arc_on_a_circle_is_dropped_and_a_tangent_branch_is_not(dxf):
    def draw(space):
        space.add_circle((0, 0), 50)
        space.add_arc((0, 0), 50, 10, 77)
        space.add_line((-100, 80), (100, 80))
        space.add_arc((0, 120), 40, -90, 0)

    assert curves(drawings.read(dxf(draw))) == [(100 * pi, True), (200, False), (20 * pi, False)]


def test_a_channel_along_the_side_of_a_cell_stays_whole(write):
    body = '<g id="cells"><rect x="0" y="50" width="80" height="30"/></g><path d="M0 50H300"/>'
    assert curves(drawings.read(write(page(body), "a.svg"))) == [(300, False), (220, True)]


@pytest.mark.parametrize(
    ("lines", "listed"),
    [
        ("M0.3 0H100V60H0V0", "0.3 at (0.15, 200)"),
        ("M0 0H49M51 0H100V60", "2 at (50, 200)"),
        ("M0 0H100M50 0.8V60", "0.8 at (50, 199.2)"),
        ("M0 0H100V3H0", None),  # an inlet beside an outlet
    ],
)
def test_a_gap_too_wide_to_close_is_told(write, lines, listed):
    drawing = drawings.read(write(page(f'<path d="{lines}"/>'), "a.svg"))
    assert notes(drawing).get("gaps_left_open", {}).get("listed") == listed


def test_what_a_dxf_holds_besides_curves_is_counted(dxf):
    def draw(space):
        space.add_line((0, 0), (9, 0))
        space.doc.blocks.new("label").add_text("A")
        space.add_blockref("label", (0, 0)).grid((2, 1), (5, 5))
        space.add_solid([(0, 0), (1, 0), (0, 1)])
        space.add_region().sat = ["of an unknown version"]
        space.add_blockref("missing", (0, 0))
        space.doc.layers.add("hidden").off()
        space.add_circle((0, 0), 5, dxfattribs={"layer": "hidden"})
        space.doc.paperspace().add_line((0, 0), (1, 1))

    assert notes(drawings.read(dxf(draw)))["not_read"]["counts"] == {
        "TEXT": 2,
        "SOLID": 1,
        "REGION": 1,
        "damaged entities": 1,
        "curves on layers that are off or frozen": 1,
        "entities of other layouts": 1,
    }


def test_what_an_svg_holds_besides_curves_is_counted(write):
    body = '<path d="M0 0H9" clip-path="url(#c)"/><text>a</text><image/><use href="other.svg#a"/>'
    body += '<style>.off { display: none }</style><g class="off"><circle r="1"/><circle r="2"/></g>'
    counts = notes(drawings.read(write(page(body), "a.svg")))["not_read"]["counts"]
    assert counts == {"clip-path": 1, "text": 1, "image": 1, "use": 1, "hidden shapes": 2}


@pytest.mark.parametrize(("justification", "middle"), [(0, 8), (1, 10), (2, 12)])
def test_a_multiline_is_its_middle(dxf, justification, middle):
    def draw(space):
        space.add_mline([(0, 10), (90, 10), (90, 50)], dxfattribs={"scale_factor": 4, "justification": justification})

    (stroke,) = drawings.read(dxf(draw)).strokes
    assert stroke.points == pytest.approx([middle * 1j, 100 - middle + middle * 1j, 100 - middle + 50j])
    assert stroke.width == 4


@pytest.mark.parametrize("version", ["R2010", "R2018"])
def test_a_region_is_its_boundary(dxf, version):
    def draw(space):
        (mesh := MeshBuilder()).add_face([(10, 10, 0), (40, 10, 0), (40, 50, 0)])
        api.export_dxf(space.add_region(), [api.body_from_mesh(mesh)])

    drawing = drawings.read(dxf(draw, version=version))
    assert (curves(drawing), drawing.strokes[0].box) == ([(120, True)], pytest.approx((10, 40, 10, 50)))


@pytest.mark.parametrize(("normal", "sense", "bottom"), [(1, "forward", 0), (-1, "reversed", 0), (-1, "forward", -5)])
def test_a_region_keeps_its_arcs(dxf, normal, sense, bottom):
    """The region is half a disc: an arc from (5, 0) to (−5, 0), and the line back."""
    records = [
        "body $1 $-1 $-1", "lump $-1 $2 $0", "shell $-1 $-1 $3 $-1 $1", "face $-1 $4 $2 $-1 $5 forward single",
        "loop $-1 $6 $3", "plane-surface 0 0 0 0 0 1 1 0 0 forward_v I I I I",
        "coedge $7 $7 $-1 $8 forward $4 $-1", "coedge $6 $6 $-1 $9 forward $4 $-1",
        f"edge $10 0 $11 3.14159 $6 $12 {sense} @7 unknown", "edge $11 0 $10 10 $7 $13 forward @7 unknown",
        "vertex $8 $14", "vertex $9 $15", f"ellipse-curve 0 0 0 0 0 {normal} 0 5 0 1 I I",
        "straight-curve -5 0 0 1 0 0 I I", "point 5 0 0", "point -5 0 0",
    ]  # fmt: skip

    def draw(space):
        lines = [record.replace(" ", " $-1 -1 $-1 ", 1) + " #" for record in records]
        header = ["700 0 1 0", "@4 test @8 ACIS 7.0 @24 Mon Jan  1 00:00:00 2024", "1 1e-06 1e-10"]
        space.add_region().sat = [*header, *lines, "End-of-ACIS-data"]

    drawing = drawings.read(dxf(draw))
    assert curves(drawing) == [(10 + 5 * pi, True)]
    assert drawing.strokes[0].box == pytest.approx((-5, 5, bottom, bottom + 5), abs=0.01)


RECTANGLE = '<rect x="30" y="20" width="40" height="10" {}/>'


@pytest.mark.parametrize(
    ("body", "on_page"),
    [
        (RECTANGLE.format('transform="rotate(90)" transform-origin="50 30"'), (50, 60, 10, 50)),
        (RECTANGLE.format('transform="scale(-1)" transform-origin="center"'), (230, 270, 170, 180)),
        (RECTANGLE.format('transform="scale(-1)" transform-origin="top 25%"'), (80, 120, -30, -20)),
        (
            RECTANGLE.format('style="transform: rotate(90deg); transform-box: fill-box; transform-origin: 50% 50%"'),
            (45, 55, 5, 45),
        ),
        ('<g transform="scale(2)" transform-origin="10 10">' + RECTANGLE.format("") + "</g>", (50, 130, 30, 50)),
        ('<svg x="5" y="10%"><rect width="40" height="10"/></svg>', (5, 45, 20, 30)),
        (
            '<svg x="5" width="100" height="50" viewBox="10 0 50 50"><rect width="100%" height="10"/></svg>',
            (20, 70, 0, 10),
        ),
        ('<svg width="9" height="9" viewBox="0 0 1 1"/><rect width="50%" height="10"/>', (0, 150, 0, 10)),
        (
            '<svg width="80" height="20" viewBox="0 0 8 8" preserveAspectRatio="none"><circle r="4"/></svg>',
            (-40, 40, -10, 10),
        ),
    ],
)
def test_an_svg_shape_lies_where_a_browser_shows_it(write, body, on_page):
    left, right, top, bottom = on_page
    (stroke,) = drawings.read(write(page(body), "a.svg")).strokes
    assert stroke.box == pytest.approx((left, right, 200 - bottom, 200 - top), abs=1e-9)


def nested_uses():
    levels = "".join(f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 10 + "</g>" for i in range(9))
    return page(f'<defs><g id="g0"/>{levels}</defs><use href="#g9"/>')


def dxf_text(entities, block=""):
    blocks = f"0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nB\n{block}0\nENDBLK\n0\nENDSEC\n"
    return f"{blocks}0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"


CIRCLE = "0\nCIRCLE\n10\n0\n20\n0\n40\n1\n"
OVERSIZED = {
    "a long polyline": lambda: page('<polyline points="' + "1,2 " * 3_000_001 + '"/>'),
    "many curves, packed": lambda: gzip.compress(page('<path d="M0 0' + "c1 2 3 4 5 6" * 94_000 + '"/>').encode(), 1),
    "many circles": lambda: page('<circle r="1"/>' * 23_500),
    "nested uses": nested_uses,
    "many circles in a DXF": lambda: dxf_text(CIRCLE * 23_500),
    "a block in rows and columns": lambda: dxf_text("0\nINSERT\n2\nB\n70\n200\n71\n200\n", CIRCLE),
    "many bulges": lambda: dxf_text("0\nLWPOLYLINE\n" + "10\n0\n20\n0\n42\n0.5\n" * 91_000),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_an_oversized_drawing_is_refused_before_it_is_traced(write, monkeypatch, name):
    monkeypatch.delattr(svg_shapes, "paths")
    monkeypatch.delattr(dxf_reader.ezdxf.recover, "read")
    with pytest.raises(InputError, match="3,000,000 points"):
        drawings.read(write(OVERSIZED[name](), "drawing"))
