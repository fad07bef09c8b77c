"""Edits of outlines, holes and cells, and drawings with a fault."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from heatgui.design import Area
from heatgui.editing import areas, arranging, drafts, grids
from heatgui.editing.area_items import CellItem, HoleItem, OutlineItem
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.grids import FOOTPRINTS, Grid
from heatgui.editing.items import shifting, stretch
from heatgui.editing.measures import measures_of
from heatgui.errors import InputError
from tests.editing.plates import BRACKET, LADDER

OUTLINE = OutlineItem()
SLOT = Area(polygon=[[0, 0], [0.06, 0, 1], [0.06, 0.02], [0, 0.02, 1]])


def typed(design, item, key, value, point=None):
    return drafts.checked(measures_of(design, item, point)[key].changed(value), design)


@pytest.mark.parametrize("radius", [0.01, 0.05, 0.2])
def test_a_rounded_rectangle_has_the_exact_area_and_can_be_made_sharp_again(radius):
    plain = areas.rectangle(0j, 0.3 + 0.1j)
    rounded = areas.with_radius(plain, radius)
    fitting = min(radius, 0.05)
    assert Area.from_data(rounded.to_data()).contour.area == approx(0.03 - (4 - pi) * fitting**2)
    assert areas.as_polygon(rounded).radii == approx([fitting] * 4)
    assert areas.with_radius(rounded, 0) == plain


def test_rounded_corners_keep_their_radius_when_the_plate_is_resized():
    design = typed(typed(LADDER, OUTLINE, "radius", 0.02), OUTLINE, "width", 0.4)
    assert design.plate.box == approx((0, 0.4, 0, 0.2))
    assert design.plate.sheet.area == approx(0.08 - (4 - pi) * 0.02**2)
    assert measures_of(design, OUTLINE)["radius"].value == 0.02


def test_arcs_stay_arcs_when_mirrored_turned_or_split():
    mirrored = areas.mapped(SLOT, stretch(0j, -1, 1))
    turned = areas.mapped(SLOT, lambda z: z * np.exp(0.3j))
    split = areas.with_polygon(SLOT, areas.as_polygon(SLOT).with_corner_added(0.08 + 0.015j)[0])
    assert [area.contour.area for area in (mirrored, turned, split)] == approx([0.0012 + pi * 1e-4] * 3)
    assert mirrored.contour.box == approx((-0.07, 0.01, 0, 0.02))


def test_ports_go_with_the_edge_that_they_lie_on():
    corner = int(abs(OUTLINE.points(BRACKET) - 0.2j).argmin())
    design = drafts.checked(OUTLINE.with_point_at(BRACKET, corner, -0.02 + 0.2j), BRACKET)
    ports = ChannelItem(0).points(design)[[0, -1]]
    assert ports.real == approx(-0.1 * ports.imag) and ports.imag == approx([0.04, 0.16], abs=0.002)


def test_a_port_can_lie_on_an_arc_and_in_a_notch():
    channel = ChannelItem(0)
    on_arc = channel.points(channel.with_point_at(BRACKET, 0, 0.31 - 0.01j))[0]
    assert abs(on_arc - (0.28 + 0.02j)) == approx(0.02)
    assert channel.points(channel.with_point_at(BRACKET, 3, 0.21 + 0.17j))[3] == 0.2 + 0.17j


def test_a_circle_is_a_centre_and_a_diameter():
    assert list(measures_of(BRACKET, CellItem(1))) == ["x", "y", "diameter", "power", "resistance"]
    cell = typed(typed(BRACKET, CellItem(1), "diameter", 0.021), CellItem(1), "y", 0.05).cells[1]
    assert (cell.centre, cell.diameter, cell.name, cell.power) == ((0.16, 0.05), 0.021, "C2", 20)
    with pytest.raises(InputError, match="greater than 0"):
        typed(BRACKET, HoleItem(0), "diameter", 0)


@pytest.mark.parametrize("item", [CellItem(0), HoleItem(1)])
def test_copies_of_copies_lie_clear_of_each_other(item):
    design = BRACKET
    for _ in range(3):
        design, item = arranging.duplicated(design, item, design)
    polygons = [type(item)(i).area(design).contour.polygon for i in range(item.index + 1)]
    assert not any(a.intersects(b) for i, a in enumerate(polygons) for b in polygons[:i])
    assert len({cell.name for cell in design.cells}) == len(design.cells)


def test_staggered_round_cells_nest_with_an_even_gap():
    footprint = FOOTPRINTS["Cylindrical 21700"]
    rows, columns = grids.fitting_counts(LADDER.plate.box, footprint, True)
    grid = Grid(rows, columns, grids.usual_pitch(footprint, True), True, LADDER.plate.box.centre)
    design, missed = grids.with_cells(LADDER, grid, footprint, 1.5, 0)
    z = np.array([complex(*cell.centre) for cell in design.cells])
    assert (rows, columns, missed) == (9, 12, 0) and LADDER.plate.box.depths(z).min() >= 0.0105
    assert np.sort(abs(z - z[18]))[1:7] == approx([0.023] * 6)


def test_an_array_leaves_out_the_notch_and_refuses_overlapping_cells():
    footprint = grids.Footprint(0.09, 0.06)
    design, missed = grids.with_cells(BRACKET, Grid(3, 3, 0.1 + 0.065j, False, 0.15 + 0.1j), footprint, 5, 0)
    assert (len(design.cells), missed) == (10, 1)
    with pytest.raises(InputError, match="overlap"):
        grids.with_cells(BRACKET, Grid(3, 3, 0.08 + 0.065j, False, 0.15 + 0.1j), footprint, 5, 0)


@pytest.mark.parametrize(
    ("change", "kind", "words"),
    [
        (lambda d: OUTLINE.with_point_at(d, 4, 0.1 - 0.05j), "crosses_itself", "the outline crosses itself"),
        (lambda d: HoleItem(1).mapped(d, shifting(0.05)), "hole_off_plate", "the hole at"),
        (lambda d: HoleItem(0).mapped(d, shifting(0.03)), "through_hole", "through hole 1"),
        (lambda d: CellItem(1).mapped(d, shifting(0.1 + 0.07j)), "cell_off_plate", "beside the plate"),
    ],
)
def test_a_faulty_drawing_is_a_draft_that_names_the_fault_and_its_place(change, kind, words):
    (fault,) = drafts.judged(change(BRACKET), BRACKET).error.faults
    assert fault.message.kind == kind and words in fault.message and fault.place is not None


def test_a_draft_takes_over_a_change_of_the_settings_and_may_be_mended_by_it():
    draft = drafts.judged(CellItem(0).mapped(LADDER.replace(cells=BRACKET.cells), shifting(0.3)), LADDER)
    thicker = LADDER.replace(plate=LADDER.plate.replace(thickness=0.005))
    still = drafts.carried(draft, LADDER, thicker)
    assert still.design.plate.thickness == 0.005 and still.design.cells == draft.design.cells
    mended = drafts.carried(still, thicker, thicker.replace(plate=thicker.plate.replace(x=(0, 0.4))))
    assert mended.cells[0].x == approx((0.32, 0.37)) and mended.plate.thickness == 0.005
