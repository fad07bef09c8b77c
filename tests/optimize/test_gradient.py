import numpy as np
import pytest
from pytest import approx

from heatgui import InputError, check_gradient, load, solve
from heatgui.optimize import descent_directions
from heatgui.optimize.constraints import Constraints
from heatgui.optimize.evaluator import Evaluator
from heatgui.optimize.shape import Plan, design_with, fitted
from tests.designs import LAWS, case, changed, channel, loop, rerouted, square_plate, wave

OBJECTIVES = ["target", "peak", "mean", "uniformity"]
REGION = {"polygon": [[-0.8, -0.9], [0.9, -0.5], [0.2, 0.9]]}


def smooth_step(shape):
    along = np.linspace(0, 1, len(shape))
    return np.sin(7 * along + 1) + 0.5 * np.cos(19 * along)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_each_objective_under_each_law(objective, law):
    design = square_plate(wave(law), objective=objective, target={"temperature": 15, "region": REGION})
    assert max(check_gradient(design).errors) < 1e-6


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("objective", ["target", "mean", "uniformity"])
def test_the_optimizers_gradient_matches_independent_solves(objective, law):
    """Ports slide, the length is penalized, and each solve picks its own panels on an exported channel."""
    design = square_plate(wave(law), objective=objective, optimizer={"alpha": 3, "L0": 1})
    shape = fitted(Plan(design), 0.06)
    step = smooth_step(shape)
    ahead, behind = (solve(design_with(shape.moved(e * step)), "fine").objective for e in (2e-3, -2e-3))
    assert Evaluator(design)(shape).gradient @ step == approx((ahead - behind) / 4e-3, rel=3e-3)


@pytest.mark.parametrize(
    "design",
    [
        load("paper-c1"),
        case("anisotropic-loss"),
        case("two-channels"),
        case("oblique-ends"),
        square_plate(channel([-1, 0, 0.5j, 1 + 0.5j], "flow", shape="polyline")),
        square_plate(loop(0, 0.5), source={"formula": 30}),
        square_plate(channel([-1, 1]), source={"formula": 30}),
    ],
    ids=["C1", "anisotropic with face loss", "two channels", "oblique", "corners", "symmetric", "stationary"],
)
def test_kappa_is_one(design):
    check = check_gradient(design)
    assert len(check.errors) == 4
    assert max(check.errors) < 1e-5


def test_a_channel_on_an_edge_cannot_be_checked():
    with pytest.raises(InputError, match="lies on an edge"):
        check_gradient(square_plate(channel([-1 - 1j, 1 - 1j])))


def test_the_limits_rows_are_their_derivatives():
    limits = {"max_pressure_drop": 5000, "keep_out": [[[0.15, 0.118], [0.18, 0.14], [0.13, 0.14]]]}
    design = changed(load("pouch"), limits=limits)
    design = rerouted(design, [0.1j, 0.1 + 0.1j, 0.2 + 0.1j, 0.2 + 0.07j, 0.1 + 0.07j, 0.02 + 0.05j, 0.05])
    constraints = Constraints(design)
    shape = fitted(Plan(design), constraints.span)
    step = 1e-7 * smooth_step(shape)
    step[:5] = step[-5:] = 0  # the rows leave out that the waiver at a port shifts with the arc length
    here, ahead = constraints(shape), constraints(shape.moved(step))
    assert len(here.keys(np.ones(len(here.slack), bool))) == 6
    for rows, moved in zip(here.rows, ahead.rows, strict=True):
        foretold = (rows.slopes * step[rows.entries]).sum(1)
        # A bend's slack also allows for a peak between samples, and its slope leaves that out.
        rough = 0.15 if rows.key == "min_bend_radius" else 0.01
        assert moved.slack - rows.slack == approx(foretold, abs=rough * abs(foretold).max())
    assert (shape.moved(step).bending[0] - shape.bending[0]) == approx(shape.bending[1] @ step, rel=1e-3)


def test_following_the_arrows_lowers_the_objective():
    design = square_plate(loop())
    places, arrows = descent_directions(design, 48)
    assert abs(arrows).max() == approx(1)
    behind, ahead = (solve(rerouted(design, places + e * arrows)).J for e in (-0.01, 0.01))
    assert ahead < solve(design).J < behind
