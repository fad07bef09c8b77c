import pytest

from tests.designs import changed
from tests.findings import HARMLESS, RAN, findings, imbalances
from tests.random_plates import FORMS, form_of, random_plate


@pytest.mark.parametrize("seed", range(len(FORMS)), ids=form_of)
def test_a_random_plate_balances_and_keeps_its_limits(seed):
    design = changed(random_plate(seed), optimizer={"max_iterations": 4})
    assert {RAN} <= {*imbalances(design), *findings(design)} <= HARMLESS
