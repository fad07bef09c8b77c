import pytest
from pytest import approx

from heatgui import InputError, check_limits, search, solve
from heatgui.design import Branch
from heatgui.optimize.search.new_branches import with_a_new_branch
from heatgui.optimize.search.starved_branches import with_fewer_branches, without_a_starved_branch
from heatgui.optimize.starts import SINGLE, branch_count, generated_starts, plain_starts
from tests.designs import case, changed, rerouted

PANEL = case("plates/panel-search")
LADDER = case("plates/panel-two-branches-peak")


def counts(designs):
    return {branch_count(design.channels[0]) for design in designs}


def test_the_kinds_of_start_take_turns_within_the_most_branches():
    starts = generated_starts(changed(PANEL, limits={"max_branches": 5}), 5)
    assert {start.kind for start in starts} == {"Z ladder", "U ladder", "Parallel serpentines", "Tree", SINGLE}
    assert max(counts(start.design for start in starts)) == 5


def test_without_a_limit_on_branches_starts_keep_their_number():
    assert counts(start.design for start in generated_starts(LADDER, 3)) == counts(plain_starts(LADDER)) == {3}


@pytest.mark.parametrize("hot_at", [0.04, 0.11])
def test_a_new_branch_goes_through_the_hot_part(hot_at):
    design = rerouted(PANEL, [0.19j, 0.14 + 0.19j, 0.14 + 0.01j, 0.01j])
    design = design.replace(source={"formula": f"20 + 2000*exp(-((x - {hot_at})^2 + (y - 0.1)^2) / 2e-4)"})
    branched = with_a_new_branch(design, 2)
    (branch,) = branched.channels[0].branches
    assert abs(branch.curve(branch.curve.sample()) - (hot_at + 0.1j)).min() < 0.012
    assert solve(branched).max < solve(design).max - 10
    assert with_a_new_branch(branched, 2) is None


def test_a_starved_branch_is_dropped_and_a_fed_one_is_not():
    assert without_a_starved_branch(LADDER) is None
    (channel,) = LADDER.channels
    thread = Branch(points=((0.02, 0.05), (0.13, 0.05)), shape="polyline", width=1.5e-4)
    starved = LADDER.replace(channels=[channel.replace(branches=(*channel.branches, thread))])
    (mended,) = without_a_starved_branch(starved).channels
    assert branch_count(mended) == 3
    assert mended.length == approx(channel.length, rel=1e-3)
    assert mended.points[0] == channel.points[0]


@pytest.mark.parametrize("most", [1, 2, 3])
def test_a_design_with_too_many_branches_loses_some(most):
    assert counts([with_fewer_branches(LADDER, most)]) == {most}


def test_a_search_adds_branches_and_shows_different_kinds():
    design = changed(PANEL, optimizer={"starts": 2, "max_iterations": 4}, limits={"max_branches": 2})
    best = list(search(design))[-1].best
    assert {candidate.name.split(",")[0] for candidate in best} == {"Yours", "Z ladder"}
    assert counts(candidate.design for candidate in best) == {2}
    for candidate in best:
        assert all(status.held for status in check_limits(candidate.design))
        assert candidate.pressure_drop == approx(solve(candidate.design).channels[0].pressure_drop, rel=0.01)


def test_a_search_cannot_balance():
    with pytest.raises(InputError, match="nothing to search for"):
        list(search(changed(LADDER, optimizer={"starts": 4, "method": "balance"})))
