"""The laws against the flow solver."""

import pytest

from heatgui.flow import flow_of, known_error
from tests.flow.channels import mean_gamma
from tests.flow.simulated import simulated

DUCTS = simulated()


@pytest.mark.parametrize("duct", DUCTS, ids=lambda duct: duct.name)
def test_the_laws_are_within_their_stated_error(duct):
    known = known_error(flow_of(duct.channel, 20))
    assert abs(duct.gamma_errors()[:, -1]).max() < known.gamma
    assert abs(duct.drop_errors()[-1]) < known.pressure_drop
    if duct.channel.branches:
        assert abs(duct.share_errors()).max() < 0.04


@pytest.mark.parametrize("name", ["passes-20x3", "wave-4x4"])
def test_a_flow_gives_the_figures_that_are_compared(name):
    (duct,) = (duct for duct in DUCTS if duct.name == name)
    flow = flow_of(duct.channel, 20)
    units = mean_gamma(flow) * duct.channel.length / flow.capacity_rate
    assert units == pytest.approx(duct.transfer_units[0, -1] * (1 + duct.gamma_errors()[0, -1]), rel=1e-3)
    assert flow.pressure_drop == pytest.approx(duct.drops[-1] * (1 + duct.drop_errors()[-1]))
