import pytest

from heatgui.formats import units


@pytest.mark.parametrize(
    ("unit", "labels"),
    [
        ("°C", ["T (degC)", "temperature_C", "Temp [ C ]", "T/°C", "温度(℃)", "Units = Temperature (C)", "in Celsius"]),
        ("K", ["T (K)", "T_K", "T/K", "Temperature [K] @ t=3", "Unit: kelvin"]),
        ("°F", ["T (°F)", "T deg F", "T (ºF)"]),
        ("W/m²", ["q (W/m^2)", "Flux [ W m^-2 ]", "q_W_m2", "q (W·m⁻²)", "W/m²", "q_W_per_m2"]),
        ("W/cm²", ["q [W/cm2]", "HEAT FLUX (W/CM²)"]),
        ("kW/cm²", ["q (kW/cm^2)", "Q [KW/CM2]"]),
        ("MW/m²", ["q (MW/m2)", "Q (MW/M2)"]),
        ("mW/m²", ["q (mW/m2)"]),
        ("mW/cm²", ["Q (MW/CM2)"]),
        ("µW/mm³", ["q (uW/mm3)", "q (µW/mm³)"]),
        ("Btu/h/ft²", ["q (BTU/hr-ft2)", "q [Btu/(h·ft²)]", "Flux [ BTU hr^-1 ft^-2 ]"]),
        ("W/m³", ["ht.Qtot (W/m^3)"]),
        ("W", ["Power (W)", "power_W"]),
        (
            None,
            [
                "k",
                "W",
                "c",
                "velocity_w",
                "h [W m^-2 K^-1]",
                "h (W/(m^2*K))",
                "h (W/m2K)",
                "h (W/m²°C)",
                "h (BTU/hr-ft2-F)",
                "G (W/K)",
                "dT/dx (K/m)",
                "Color",
            ],
        ),
    ],
)
def test_the_unit_of_a_value_is_found_in_its_label(unit, labels):
    assert {label: units.value_unit(label) for label in labels} == dict.fromkeys(labels, unit)


@pytest.mark.parametrize(
    ("unit", "labels"),
    [
        ("mm", ["x (mm)", "X_MM", "x mm", "% Length unit:  mm", "x in mm", "Millimetres"]),
        ("m", ["X [ m ]", "x/m"]),
        ("in", ["x (in)", "x_inch"]),
        ("µm", ["x (µm)", "x [um]"]),
        (None, ["x", "q (W/m^2)", "k (W/m)", "Made in 2024"]),
    ],
)
def test_the_unit_of_a_length_is_found_in_its_label(unit, labels):
    assert {label: units.length_unit(label) for label in labels} == dict.fromkeys(labels, unit)
