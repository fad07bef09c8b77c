import pytest
from pytest import approx

from heatgui.design import Fluid
from heatgui.flow import properties, temperature_range

# °C, kg/m³, J/(kg·K), W/(m·K) and mPa·s. The tables come from Melinder's fits. These are ASHRAE's data, as CoolProp 8.0
# gives them (AEG and APG), at the share by volume that equals the share by mass in the name.
ASHRAE = [
    ("ethylene-glycol-30", 25, 1040, 3698, 0.4683, 1.772),
    ("ethylene-glycol-30", 70, 1017, 3820, 0.5045, 0.7385),
    ("ethylene-glycol-50", -5, 1079, 3240, 0.3670, 9.508),
    ("ethylene-glycol-50", 25, 1067, 3351, 0.3932, 3.101),
    ("ethylene-glycol-50", 50, 1055, 3444, 0.4095, 1.670),
    ("propylene-glycol-30", -5, 1037, 3791, 0.4194, 8.895),
    ("propylene-glycol-30", 25, 1025, 3872, 0.4531, 2.488),
    ("propylene-glycol-30", 50, 1012, 3939, 0.4729, 1.225),
    ("propylene-glycol-50", 25, 1040, 3568, 0.3685, 5.148),
    ("propylene-glycol-50", 70, 1009, 3739, 0.3846, 1.341),
]


@pytest.mark.parametrize(("name", "temperature", "density", "specific_heat", "conductivity", "viscosity"), ASHRAE)
def test_the_glycols_agree_with_other_data(name, temperature, density, specific_heat, conductivity, viscosity):
    fluid = properties(name, temperature)
    assert fluid.density == approx(density, rel=0.01)
    assert (fluid.specific_heat, fluid.conductivity) == approx((specific_heat, conductivity), rel=0.025)
    assert fluid.viscosity == approx(viscosity / 1000, rel=0.06)


def test_water_has_its_properties_between_the_rows_of_its_table():
    water = properties("water", 50)
    assert (water.density, water.viscosity, water.specific_heat) == approx((988.0, 0.5468e-3, 4181), rel=2e-3)


def test_past_its_table_a_fluid_keeps_the_last_properties():
    low, high = temperature_range("ethylene-glycol-50")
    assert properties("ethylene-glycol-50", low - 40) == properties("ethylene-glycol-50", low)
    assert properties("ethylene-glycol-50", high + 400) == properties("ethylene-glycol-50", high)


def test_a_fluid_of_ones_own_is_the_same_at_any_temperature():
    oil = Fluid(density=850, specific_heat=2000, conductivity=0.14, viscosity=0.02)
    assert properties(oil, -100) == properties(oil, 300) == oil
