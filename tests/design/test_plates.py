"""Outlines, cells, builds and branches: what is taken, what is mended, and what is refused."""

import pytest
from pytest import approx

from heatgui import Design, InputError
from heatgui.design import Section
from heatgui.messages import Message
from tests.solver.plates import plate, with_channel, with_duct


def with_value(name, path, value):
    project = part = plate(name).to_data()
    *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in parents:
        part = part[step]
    part[last] = value
    return Design.from_data(project)


RUNG = "channels.0.branches.0.points"


@pytest.mark.parametrize(
    ("name", "path", "value", "kind", "where"),
    [
        ("bolt-holes", "plate.holes.0.centre", [0.5, 0.1], "hole_off_plate", "plate.holes[0]"),
        ("bolt-holes", "plate.holes.0.centre", [0.2, 0.02], "holes_touch", "plate.holes[2]"),
        ("bolt-holes", "plate.holes.0.centre", [0.1, 0.045], "through_hole", "channels[0].points"),
        ("l-plate", "plate.outline.polygon.2", [-0.05, 0.1], "crosses_itself", "plate.outline.polygon"),
        ("l-plate", "channels.0.points.3", [0.2, 0.18], "leaves_plate", "channels[0].points"),
        ("l-plate", "channels.0.points.0", [0.299, 0.03], "port_off_edge", "channels[0].points"),
        ("module", "cells.0.x", [0.7, 0.8], "cell_off_plate", "cells[0]"),
        ("u-ladder", RUNG, [[0.04, 0.05], [0.04, 0.15]], "joins_nothing", "channels[0].branches[0].points"),
        ("u-ladder", RUNG, [[0.04, 0.015], [0.04, 0.15]], "dead_end", "channels[0].branches[0].points"),
        ("u-ladder", RUNG, [[0.04, 0.015], [0.13, 0.185]], "lines_cross", "channels[0].branches[1].points"),
        ("u-ladder", "channels.0.points.3", [0.04, 0.185], "no_outlet", "channels[0].points"),
    ],
)
def test_a_bad_shape_is_named_and_placed(name, path, value, kind, where):
    with pytest.raises(InputError) as raised:
        with_value(name, path, value)
    fault = raised.value.faults[0]
    assert (fault.message.kind, fault.path) == (kind, where)
    assert fault.place is not None


@pytest.mark.parametrize(
    ("name", "path", "value", "kind"),
    [
        ("milled", "channels.0.duct.height", 0.009, "duct_too_deep"),
        ("milled", "channels.0.duct.cover", 0.005, "duct_too_deep"),
        ("stamped", "channels.0.duct.cover", 0.003, "cover_too_thick"),
        ("canopy", "channels.0.branches.0.diameter", 0.011, "duct_too_deep"),
        ("drilled", "channels.0.duct.build", "stamped", "round_stamped"),
        ("milled", "channels.0.duct.wall", 0.001, "needs_tube"),
        ("module", "channels.0.duct.cover", 0.001, "needs_build"),
        ("u-ladder", "channels.0.duct", None, "needs_duct"),
        ("u-ladder", "channels.0.coolant", {"Ta": 20, "Tb": 30}, "branched_ramp"),
        ("u-ladder", "channels.0.branches.0.diameter", 0.002, "form_of_branch"),
        ("l-plate", "plate.x", [0, 0.2], "outline_beyond_frame"),
        ("l-plate", "plate.outline", {"centre": [0, 0]}, "form_of_area"),
        ("l-plate", "objective", "hottest_cell", "no_cells"),
        ("module", "cells", [], "no_heat"),
        ("module", "cells.0.powr", 3, "unknown_key"),
        ("module", "limits", {"min_width": 0.02, "max_width": 0.01}, "widths_out_of_order"),
    ],
)
def test_a_bad_value_has_a_kind(name, path, value, kind):
    with pytest.raises(InputError) as raised:
        with_value(name, path, value)
    assert all(isinstance(fault.message, Message) for fault in raised.value.faults)
    assert kind in {fault.message.kind for fault in raised.value.faults}


@pytest.mark.parametrize("miss", [1e-5, -1e-5, 1e-4])
def test_a_port_that_just_misses_the_edge_is_put_on_it(miss):
    design = with_value("l-plate", "channels.0.points.0", [0.3 - miss, 0.03])
    assert design.channels[0].points[0] == approx((0.3, 0.03), abs=1e-9)


def test_a_port_that_misses_by_more_is_told_its_distance():
    with pytest.raises(InputError, match=r"not on an edge, but 0\.001 m from one"):
        with_value("l-plate", "channels.0.points.0", [0.299, 0.03])


@pytest.mark.parametrize("miss", [3e-5, -3e-5])
def test_a_branch_that_just_misses_its_line_joins_it(miss):
    network = with_value("u-ladder", RUNG, [[0.04, 0.015 + miss], [0.04, 0.185]]).channels[0].network
    assert len(network.stretches) == 13
    for stretch in network.stretches:
        assert stretch.curve.ends == approx(network.places[[stretch.start, stretch.end]], abs=1e-9)


def test_x_and_y_follow_a_new_outline_unless_they_were_a_frame_of_their_own():
    old = plate("l-plate").plate
    circle = {"centre": [0.1, 0.1], "diameter": 0.1}
    assert old.replace(outline=circle).box == approx((0.05, 0.15, 0.05, 0.15))
    assert old.replace(x=(-1, 1)).replace(outline=circle).x == (-1, 1)


def test_a_sections_defaults_put_the_duct_in_the_middle():
    design = with_duct(with_channel(plate("drilled")), build="tube", joint="glued")
    section = Section.of(design.channels[0].duct, design.plate)
    assert (section.centre, section.wall, section.joint) == approx((0.0075, 0.0008, 5000))
    assert design.channels[0].width == approx(0.0096)


def test_a_keep_out_may_be_an_area_or_a_bare_list_of_corners():
    corners = ((0.0, 0.0), (0.1, 0.0), (0.0, 0.1))
    limits = with_value("module", "limits.keep_out", [corners, {"centre": [0.3, 0.2], "diameter": 0.02}]).limits
    assert limits.keep_out[0] == corners
    assert [area.contour.area for area in limits.keep_out_areas] == approx([0.005, 3.14159e-4])


@pytest.mark.parametrize("name", ["bolt-holes", "stamped-ladder", "ring"])
def test_a_design_of_format_2_is_a_value(name):
    design = plate(name)
    again = Design.from_data(design.to_data())
    assert (again, hash(again)) == (design, hash(design))
