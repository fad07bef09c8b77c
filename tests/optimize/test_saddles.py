import pytest

from heatgui import Stop, optimize
from tests.designs import case, changed, channel, square_plate
from tests.optimize.plates import briefly


def test_a_line_through_a_row_of_spots_finds_its_way_off_the_saddle():
    assert any(iterate.objective < 27.5 for iterate in optimize(case("symmetric-strip")))


@pytest.mark.parametrize("method", ["sqp", "cg"])
@pytest.mark.parametrize("objective", ["target", "peak", "mean", "uniformity"])
def test_a_line_down_the_middle_does_not_stay_there(objective, method):
    settings = {"source": {"formula": 30}, "limits": {"max_length": 4}, "optimizer": {"method": method}}
    iterates = optimize(square_plate(channel([-1, 1]), objective=objective, **settings))
    start = next(iterates).objective
    coolant = 10 * (objective in ("peak", "mean"))
    assert any(iterate.objective - coolant < 0.9 * (start - coolant) for iterate in iterates)


def test_a_true_optimum_is_kept():
    design = square_plate(channel([-1, 1]), source={"formula": 30}, limits={"max_length": 4})
    last = briefly(changed(design, optimizer={"alpha": 1e6, "L0": 0}), 50)[-1]
    assert last.stop is Stop.CONVERGED
    assert last.design.channels == design.channels or abs(last.design.channels[0].curve.outline.imag).max() < 1e-3
