"""The paper's cases, by its Algorithm 1."""

from itertools import pairwise

import pytest
from pytest import approx

from heatgui import Design, Stop, load, optimize
from tests.designs import changed


def result(design):
    *_, last = optimize(design)
    return last


@pytest.mark.parametrize(
    ("name", "at_most"),
    [("paper-case1-c2", 2.4), ("paper-case1-c5", 2.4), ("paper-case3-c7", 8.3), ("paper-case3-ramp", 9.5)],
)
def test_the_cases_reach_their_optima(name, at_most):
    iterates = list(optimize(load(name)))
    assert at_most > iterates[-1].J
    assert all(later.objective < earlier.objective for earlier, later in pairwise(iterates[:-1]))
    assert "ignores the limits" in iterates[0].notes[0]
    assert Design.from_data(iterates[-1].design.to_data())  # inside the plate, and without crossings


def test_case_2_moves_the_loop_into_the_region():
    last = result(load("paper-case2-c6"))
    outline = last.design.channels[0].curve.outline
    assert min(outline.real.min(), outline.imag.min()) > -0.5
    assert last.length == approx(3.27, abs=0.05)
    assert last.stop is Stop.CONVERGED


@pytest.mark.parametrize("method", ["cg", "sqp"])
def test_case_3_shortens_towards_l0_as_alpha_grows(method):
    design = load("paper-case3-c7")
    settings = ({"alpha": alpha, "L0": 2.3, "method": method, "max_iterations": 80} for alpha in (1, 10, 100, 1000))
    lengths = [result(changed(design, optimizer=fields)).length for fields in settings]
    assert lengths == sorted(lengths, reverse=True)
    assert 0 < lengths[-1] - 2.3 < (lengths[0] - 2.3) / 2


def test_conjugate_gradients_beat_steepest_descent():
    design = changed(load("paper-case2-c6"), optimizer={"max_iterations": 15, "tol_J": 1e-9})
    steepest = result(changed(design, optimizer={"method": "steepest"}))
    assert result(design).objective < steepest.objective
    assert steepest.stop is Stop.ITERATIONS


def test_a_step_under_its_tolerance_ends_the_run():
    last = result(changed(load("paper-case2-c6"), optimizer={"tol_step": 1e-2, "tol_J": 1e-12}))
    assert last.stop is Stop.SMALL_STEP


def test_fixed_ports_stay():
    design = load("paper-case3-c7")
    design = design.replace(channels=[design.channels[0].replace(ports="fixed")])
    last = result(changed(design, optimizer={"max_iterations": 10}))
    points = last.design.channels[0].points
    assert (points[0], points[-1]) == design.channels[0].points
    assert last.length > 2.2
