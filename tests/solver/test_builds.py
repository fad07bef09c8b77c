"""Built ducts: against closed forms, solutions in three dimensions, and a published plate."""

import numpy as np
import pytest
from pytest import approx

from heatgui import Design, solve
from heatgui.design import Section
from heatgui.solver.known_errors import known_errors
from heatgui.solver.section import section_view
from heatgui.solver.section.response import Response
from tests.built_plates import PLATES, UNSEEN, built, errors, milled, millimetres, passes, references, stamped, tube
from tests.designs import changed
from tests.solver.plates import REFERENCES, plate, probes, with_channel, with_duct


def section_of(design):
    return Section.of(design.channels[0].duct, design.plate)


def test_a_small_bore_has_the_resistance_of_a_line_between_two_insulated_faces():
    section = section_of(
        built((100, 50), 100, 20, passes(100, 25, 0, 1, 0), 0, 1e7, {"build": "milled", "diameter": 1})
    )
    resistance = Response(section, 0.03, 1e7).metal_resistance(np.array([1e7]))[0]
    assert resistance == approx(np.log(20 / np.pi) / (2 * np.pi * 100), rel=0.02)


def test_a_tubes_wall_and_joint_add_their_resistances():
    duct = tube(6, 1, wall_k=15, joint=2000)
    response = Response(section_of(built((100, 50), 1e6, 12, passes(100, 25, 0, 1, 0), 0, 100, duct)), 0.01, 100)
    exact = np.log(8 / 6) / (2 * np.pi * 15) + 1 / (2000 * np.pi * 0.008)
    assert response.metal_resistance(np.array([10, 100, 3000]))[0] == approx(exact, rel=0.01)


@pytest.mark.parametrize("duct", [milled(10, 3), stamped(16, 3), tube(4, 0.5)])
def test_a_straight_duct_has_the_temperatures_of_its_section(duct):
    design = built((100, 40), 60, 6, passes(100, 20, 0, 1, 0), 0, 80, duct, 10000)
    response = Response(section_of(design), 0.02 - section_of(design).outer_width / 2, 80)
    K = 60 * 0.006
    resistance = response.metal_resistance(np.array([80.0]))[0] + 1 / 80
    uptake = response.by_uptake + response.y / (2 * K) + resistance
    offset = 2 * np.trapezoid(response.by_uptake, response.y) + 0.006 / (3 * 60)
    exact = 20 + 400 * uptake + 10000 * (response.by_flux - response.y**2 / (2 * K) + offset)
    assert solve(design).probe(0.05 + 0.02j + 0.999j * response.y) == approx(exact, abs=0.005 * (exact.max() - 20))


@pytest.mark.parametrize("name", PLATES | UNSEEN)
def test_solutions_in_three_dimensions_agree(name):
    design = (PLATES | UNSEEN)[name]
    found = errors(solve(design), references()[name])
    has_corners = not design.channels[0].fillet
    assert abs(found["max"]) < (0.07 if has_corners else 0.04)
    assert abs(found["mean"]) < 0.03
    assert abs(found["cell"]) < 0.025
    assert abs(found["std"]) < 0.12


@pytest.mark.parametrize("accuracy", ["draft", "normal"])
@pytest.mark.parametrize("name", ["milled", "drilled", "stamped", "stamped-ladder"])
def test_solutions_with_a_warming_coolant_agree(name, accuracy):
    solution, wanted = solve(plate(name), accuracy), REFERENCES[name]
    rise = wanted["max"] - 20
    assert solution.max == approx(wanted["max"], abs=(0.07 if "ladder" in name else 0.02) * rise)
    assert solution.mean == approx(wanted["mean"], abs=0.02 * (wanted["mean"] - 20))
    assert probes(solution, wanted) == approx(wanted["probes"], abs=0.03 * rise)
    assert [c.heat for c in solution.channels] == approx([c["heat"] for c in wanted["channels"]], rel=0.01)


def test_the_published_zig_zag_is_reproduced():
    solution = solve(plate("zig-zag"), "draft")
    assert (solution.mean, solution.max) == approx((38.64, 48.31), abs=1.8)


def test_a_width_between_two_sections_is_as_good_as_its_own():
    design = PLATES["milled ladder"]
    wider = [branch.replace(width=0.009) for branch in design.channels[0].branches]
    blended = with_channel(design, branches=wider)
    swapped = with_duct(blended, width=0.009)
    assert solve(design).max > solve(swapped).max
    assert solve(with_channel(swapped, branches=[b.replace(width=0.00901) for b in wider])).max == approx(
        solve(swapped).max, abs=0.01
    )


def test_a_line_beside_a_built_duct_is_still_the_papers_line():
    line = {"points": millimetres((0, 20), (100, 30)), "gamma": 40, "coolant": {"u0": 20}}
    idle = {"points": millimetres((0, 70), (100, 70)), "gamma": 1e-6, "coolant": {"u0": 20}}
    thin = Design(
        plate={"x": [0, 0.1], "y": [0, 0.08], "k": 200, "thickness": 0.001},
        source={"formula": 5000},
        channels=[line, idle],
    )
    duct = {"build": "milled", "width": 2e-4, "height": 1e-4, "flow_rate": 1e-9}
    mixed = solve(thin.replace(channels=[line, idle | {"duct": duct}]))
    assert (mixed.max, mixed.mean) == approx((solve(thin).max, solve(thin).mean), rel=3e-3)


def kinds(design):
    return {warning.kind for warning in solve(design, "draft").warnings}


def test_what_the_ribbons_do_not_know_is_told():
    design = PLATES["milled, narrow lands"]
    assert not kinds(design)
    assert "ducts_overlap" in kinds(with_channel(design, points=passes(90, 10, 9, 4, 8)))
    assert "duct_breaks_edge" in kinds(with_channel(design, points=passes(90, 4, 12.5, 4, 8)))
    assert "anisotropic_section" in kinds(changed(design, plate={"k": (300, 100)}))


def test_the_known_errors_follow_the_design():
    of_a_line, of_a_ladder = ({m.kind for m in known_errors(plate(name))} for name in ("l-plate", "stamped-ladder"))
    assert "error_of_lines" in of_a_line - of_a_ladder
    assert {"error_of_builds", "error_at_corners", "not_measured"} <= of_a_ladder


def test_the_sections_picture_is_hottest_on_the_face_and_hollow_in_the_duct():
    view = section_view(plate("stamped"), 0)
    assert np.isnan(view.temperatures[view.is_fluid]).all()
    assert view.is_fluid.mean() * view.box.area == approx(0.02 * 0.003, rel=0.03)
    assert np.nanmax(view.temperatures) == np.nanmax(view.temperatures[0])
    assert view.coolant + view.heat / 55 == approx(np.nanmean(view.temperatures), abs=0.5)
