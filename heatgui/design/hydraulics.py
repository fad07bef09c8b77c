"""Heat transfer and pressure drop of fully developed flow in a smooth duct, from `ht` and `fluids`."""

from functools import cached_property, lru_cache
from math import degrees

import numpy as np
from scipy.interpolate import PchipInterpolator

from heatgui.design.duct import Duct
from heatgui.design.fluid import properties, temperature_range
from heatgui.geometry.arrays import Reals
from heatgui.geometry.curve import Curve

LAMINAR_UP_TO = 2300
TURBULENT_FROM = 4000  # between the two, the laminar and turbulent values are blended
_DEAN_RANGE = 2000  # White's correlation for laminar bends holds up to this Dean number


class Flow:
    """The flow in a duct, with the fluid's properties taken at one temperature (°C)."""

    def __init__(self, duct: Duct, temperature: float) -> None:
        self.duct, self.temperature = duct, temperature
        self.fluid = fluid = properties(duct.fluid, temperature)
        self.diameter = 4 * duct.area / duct.perimeter  # hydraulic
        self.speed = duct.flow_rate / duct.area
        self.reynolds = fluid.density * self.speed * self.diameter / fluid.viscosity
        self.prandtl = fluid.specific_heat * fluid.viscosity / fluid.conductivity
        self.capacity_rate = fluid.density * duct.flow_rate * fluid.specific_heat
        self._dynamic_pressure = fluid.density * self.speed**2 / 2
        self._aspect = min(duct.breadth, duct.depth) / max(duct.breadth, duct.depth)
        self._turbulence = min(max((self.reynolds - LAMINAR_UP_TO) / (TURBULENT_FROM - LAMINAR_UP_TO), 0), 1)
        self.pressure_drop = lru_cache(maxsize=4)(self._pressure_drop)  # the results and the limits both ask

    @property
    def regime(self) -> str:
        return {0: "laminar", 1: "turbulent"}.get(self._turbulence, "transitional")  # type: ignore[call-overload]

    def _blend(self, laminar: float, turbulent: float) -> float:
        return laminar + self._turbulence * (turbulent - laminar)

    @cached_property
    def gamma(self) -> float:
        """The film's conductance per length, in W/(m·K), with the whole perimeter at one temperature."""
        import fluids
        import ht

        laminar = ht.laminar_Q_const() if self.duct.diameter else ht.Nu_laminar_rectangular_Shan_London(self._aspect)
        Re = max(self.reynolds, TURBULENT_FROM)
        turbulent = ht.turbulent_Gnielinski(Re, self.prandtl, fluids.friction_factor(Re))
        return self._blend(laminar, turbulent) * self.fluid.conductivity / self.diameter * self.duct.perimeter

    def _friction_factor(self, curvature: float) -> float:
        """Darcy's, on a bend of this curvature."""
        from fluids import friction

        laminar, Re = 64 / self.reynolds, max(self.reynolds, TURBULENT_FROM)
        turbulent = friction.friction_factor(Re)
        if curvature:
            D, coil = self.diameter, 2 / curvature
            laminar = max(laminar, friction.helical_laminar_fd_White(min(self.reynolds, Re), D, coil))
            turbulent = max(turbulent, friction.helical_turbulent_fd_Schmidt(Re, D, coil))
        if not self.duct.diameter:  # Shah and London's f·Re of a rectangle, over the circle's 64
            laminar *= 1.5 * float(np.polyval([-0.2537, 0.9564, -1.7012, 1.9467, -1.3553, 1], self._aspect))
        return self._blend(laminar, turbulent)

    @cached_property
    def _gradient(self) -> PchipInterpolator:
        """Pa/m against curvature: a smooth table, so that the optimizer can differentiate it."""
        curvatures = np.append(0, np.geomspace(0.01, 2, 24)) / self.diameter
        factors = np.array([self._friction_factor(curvature) for curvature in curvatures])
        values = np.maximum.accumulate(factors) * self._dynamic_pressure / self.diameter
        return PchipInterpolator(np.append(-curvatures[:0:-1], curvatures), np.append(values[:0:-1], values))

    def pressure_gradient(self, curvature: Reals, derivative: int = 0) -> Reals:
        """The pressure lost per length on a bend, in Pa/m, or its derivative by the curvature."""
        tightest = 2 / self.diameter
        values = self._gradient(np.clip(curvature, -tightest, tightest), derivative)
        return values * (abs(curvature) < tightest) if derivative else values

    def _pressure_drop(self, curve: Curve) -> float:
        """From inlet to outlet, in Pa: friction, more of it on bends, and a mitre's loss at each corner."""
        from fluids import bend_miter

        t = curve.sample(800)
        middles = (t[1:] + t[:-1]) / 2
        friction = self.pressure_gradient(curve.curvature(middles)) @ (abs(curve(middles, 1)) * np.diff(t))
        mitres = sum(bend_miter(min(degrees(abs(angle)), 150)) for angle in curve.corners[1])
        return float(friction + mitres * self._dynamic_pressure)

    def warnings(self, curve: Curve, outlet: float) -> list[str]:
        """Where a correlation or a property table is used outside its range."""
        found = []
        Re, Pr = self.reynolds, self.prandtl
        low, high = temperature_range(self.duct.fluid)
        if not low <= min(self.temperature, outlet) <= max(self.temperature, outlet) <= high:
            found.append(f"the coolant leaves the range of its property table, {low:g} to {high:g} °C.")
        if self.regime == "transitional":
            found.append(
                f"the flow is transitional (Re = {Re:.0f}), where γ and the pressure drop are uncertain; "
                f"keep Re under {LAMINAR_UP_TO} or over {TURBULENT_FROM}."
            )
        if self.regime != "laminar" and not (Re <= 1.5e5 and 0.5 <= Pr <= 2000):
            found.append(
                f"Re = {Re:.3g} and Pr = {Pr:.3g} are outside the turbulent correlations' range "
                "(Re up to 150,000, Pr from 0.5 to 2000)."
            )
        tightest = float(abs(curve.curvature(curve.sample())).max())
        if self.regime == "laminar" and Re * np.sqrt(self.diameter * tightest / 2) > _DEAN_RANGE:
            found.append(f"a bend's Dean number is over {_DEAN_RANGE}, past the range of the bend correlation.")
        if tightest * self.duct.breadth > 2.02:
            found.append("a bend's radius is under half the duct's width, so its inner wall cannot be built.")
        return found


flow = lru_cache(maxsize=64)(Flow)
