"""The table of cells: typing, pasting, and the temperatures."""

import pytest
from PySide6.QtTest import QTest
from pytest import approx

from heatgui.editing import cell_values
from heatgui.errors import InputError
from heatgui.formats import examples
from heatgui.solver import solve
from tests.gui.user import wait_until


@pytest.fixture
def user(start):
    return start("module")


def powers(design):
    return [cell.power for cell in design.cells]


def test_a_typed_power_goes_to_the_selected_cells_and_the_temperatures_follow(user, qapp):
    table = user.click_cell_entry(1, 1)
    user.keys("Shift+Down", "1")
    QTest.keyClicks(qapp.focusWidget(), "2,5")
    user.keys("Return")
    wait_until(lambda: user.steps)
    assert powers(user.design)[:4] == [40, 12.5, 12.5, 40] and user.steps == ["Change cell power"]
    assert user.window.live.view == "temperature" and user.document.selection.item.index == 2
    solution = solve(user.settle().request.design)
    assert float(table.model().index(1, 3).data()) == approx(solution.cells[1].temperature, abs=0.051)
    assert user.window.results.figures.lines["hottest_cell"][2].text() == f"{solution.hottest_cell:.1f}"


def test_a_column_is_pasted_and_a_bad_one_changes_nothing(user, qapp):
    user.click_cell_entry(2, 1)
    qapp.clipboard().setText("5,5\r\n7 W\r\n")
    user.keys("Ctrl+V")
    assert powers(user.design)[1:5] == [40, 5.5, 7, 40]
    qapp.clipboard().setText("1\nhot\n")
    user.keys("Ctrl+V")
    assert "hot" in user.notice and len(user.steps) == 1
    qapp.clipboard().clear()


def test_names_powers_and_resistances_are_pasted_together():
    design = cell_values.pasted(examples.load("module"), "=A1\t3\t0.5\nB 2\t4\t0\n", 10, 0, ".")
    assert [(cell.name, cell.power, cell.resistance) for cell in design.cells[10:]] == [("=A1", 3, 0.5), ("B 2", 4, 0)]


@pytest.mark.parametrize("text", ["", "1\n" * 13, "1\t2\t3", "1\n\n3", "Power\n1", "1\t-1"])
def test_a_block_that_does_not_fit_is_refused(text):
    with pytest.raises(InputError):
        cell_values.pasted(examples.load("module"), text, 0, 1, ".")
