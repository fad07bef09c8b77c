"""The properties of the named coolants, by temperature."""

from functools import cache, lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from heatgui.design.fluid import Fluid, FluidName

# °C, kg/m³, J/(kg·K), W/(m·K) and mPa·s at 2 bar, computed with CoolProp 8.1.0. Glycol in water, per cent by mass.
_TABLES = {
    "water": (
        (0, 999.9, 4219, 0.5560, 1.785),
        (10, 999.7, 4195, 0.5788, 1.306),
        (20, 998.3, 4184, 0.5981, 1.002),
        (30, 995.7, 4180, 0.6144, 0.7972),
        (40, 992.3, 4179, 0.6285, 0.6527),
        (60, 983.2, 4185, 0.6511, 0.4661),
        (80, 971.8, 4197, 0.6670, 0.3541),
        (95, 961.9, 4210, 0.6752, 0.2971),
    ),
    "ethylene-glycol-30": (
        (-10, 1047.5, 3627, 0.4362, 6.508),
        (0, 1045.0, 3658, 0.4459, 4.298),
        (10, 1041.8, 3689, 0.4555, 2.983),
        (20, 1038.0, 3718, 0.4649, 2.166),
        (40, 1028.8, 3775, 0.4830, 1.286),
        (60, 1017.5, 3829, 0.5002, 0.866),
        (80, 1004.3, 3878, 0.5162, 0.6388),
        (95, 993.3, 3911, 0.5275, 0.5281),
    ),
    "ethylene-glycol-50": (
        (-30, 1085.1, 3027, 0.3589, 41.77),
        (-15, 1080.5, 3116, 0.3677, 16.67),
        (0, 1074.6, 3203, 0.3768, 7.93),
        (20, 1064.9, 3312, 0.3891, 3.693),
        (40, 1053.4, 3413, 0.4015, 2.103),
        (60, 1040.5, 3503, 0.4138, 1.375),
        (80, 1026.4, 3582, 0.4257, 0.9685),
        (95, 1015.3, 3631, 0.4343, 0.7528),
    ),
    "propylene-glycol-30": (
        (-10, 1034.3, 3775, 0.4206, 12.33),
        (0, 1031.6, 3803, 0.4285, 7.117),
        (10, 1028.0, 3830, 0.4364, 4.438),
        (20, 1023.8, 3857, 0.4444, 2.965),
        (40, 1013.4, 3910, 0.4606, 1.573),
        (60, 1001.2, 3962, 0.4766, 0.9946),
        (80, 987.6, 4012, 0.4922, 0.7011),
        (95, 977.0, 4048, 0.5034, 0.5565),
    ),
    "propylene-glycol-50": (
        (-30, 1064.1, 3337, 0.3359, 212.4),
        (-15, 1058.3, 3395, 0.3427, 56.02),
        (0, 1050.9, 3453, 0.3498, 19.11),
        (20, 1039.1, 3530, 0.3595, 6.394),
        (40, 1025.4, 3607, 0.3695, 2.914),
        (60, 1010.5, 3683, 0.3800, 1.661),
        (80, 994.9, 3760, 0.3910, 1.088),
        (95, 983.2, 3817, 0.3995, 0.8243),
    ),
}


@lru_cache(maxsize=64)
def properties(fluid: FluidName | Fluid, temperature: float) -> Fluid:
    """The fluid at this temperature (°C), or at the nearest one in its table."""
    if isinstance(fluid, Fluid):
        return fluid
    low, high = temperature_range(fluid)
    rho, cp, k, mu = np.exp(_logarithms(fluid)(min(max(temperature, low), high))).tolist()
    return Fluid(density=rho, specific_heat=cp, conductivity=k, viscosity=mu / 1000)


@cache
def _logarithms(fluid: FluidName) -> CubicSpline:
    """Straight lines between the rows would make a glycol up to 3 % too viscous."""
    table = np.array(_TABLES[fluid])
    return CubicSpline(table[:, 0], np.log(table[:, 1:]))


def temperature_range(fluid: FluidName | Fluid) -> tuple[float, float]:
    """The least and the greatest temperature at which the fluid's properties are known."""
    return (-np.inf, np.inf) if isinstance(fluid, Fluid) else (_TABLES[fluid][0][0], _TABLES[fluid][-1][0])


def prandtl_number(fluid: Fluid) -> float:
    return fluid.specific_heat * fluid.viscosity / fluid.conductivity
