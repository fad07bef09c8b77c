import pytest
from PySide6.QtCore import QLocale, Qt

from heatgui.errors import InputError
from heatgui.gui.model.units import Units, figure
from heatgui.gui.widgets.number_field import NumberField, parse_number
from heatgui.messages import Complaint, Given, Place


@pytest.mark.parametrize(
    ("text", "value"),
    {"1.5": 1.5, "1,5": 1.5, " −,5 ": -0.5, "1e-3": 1e-3, "2,5E+2": 250, "1,200.5": 1200.5, "1.200,5": 1200.5,
     "1 200": 1200, "1.000.000": 1e6, "7.": 7}.items(),
)  # fmt: skip
def test_numbers_are_read_with_either_mark(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "1.5.2", "1_0", "12 3", "e", "1+1"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize("language", ["en_US", "de_DE"])
def test_the_locale_makes_no_difference(qtbot, language):
    qtbot.addWidget(field := NumberField(unit="mm", scale=1e-3))
    field.setLocale(QLocale(language))
    for text in ("1,5", "1.5", "15e-1 mm"):
        field.set_value(None)
        qtbot.keyClicks(field, text)
        with qtbot.waitSignal(field.committed) as signal:
            qtbot.keyClick(field, Qt.Key.Key_Return)
        assert signal.args == [0.0015]


def test_hidden_digits_survive_escape_and_enter_and_the_arrows_step(qtbot):
    qtbot.addWidget(field := NumberField(200.0000001))
    qtbot.keyClicks(field, "9")
    with qtbot.assertNotEmitted(field.committed):
        qtbot.keyClick(field, Qt.Key.Key_Escape)
        qtbot.keyClick(field, Qt.Key.Key_Return)
    assert field.value() == 200.0000001
    qtbot.keyClick(field, Qt.Key.Key_Up)
    assert field.value() == 210


def test_figures_and_messages_are_in_the_users_units():
    assert [figure(value) for value in (12345.6, 0.00001234, -2.5, 3e9)] == ["12346", "1.234e−5", "−2.5", "3e9"]
    assert Units("mm").text(12_000, "Pa") == "12 kPa"
    crossing = Complaint("crosses", "crosses at {place}{given}", place=Place(0.254 - 0.0254j), given=Given("3"))
    assert Units("in").sentence(crossing) == "It crosses at (10, −1) in."
    assert Units("in").sentence("a name such as (1, 2) m stays") == "A name such as (1, 2) m stays."
