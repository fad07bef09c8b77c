"""The numbers by which a design is judged."""

from collections.abc import Iterable
from typing import NamedTuple

from heatgui.solver import Solution


class Figure(NamedTuple):
    label: str
    unit: str
    help: str
    lower_is_better: bool = True


FIGURES = {
    "peak": Figure("Peak", "°C", "The highest temperature on the plate."),
    "mean": Figure("Mean", "°C", "The mean temperature of the plate."),
    "spread": Figure("Spread", "K", "From the coldest to the hottest point of the plate."),
    "deviation": Figure("Deviation", "K", "The standard deviation of the plate's temperature."),
    "J": Figure("Misfit J", "", "½∫(u − ū)² over the region, in K²·m²."),
    "length": Figure("Length", "m", "Of all channels together.", False),
    "outlet": Figure("Outlet", "°C", "The coolant where it leaves; of several channels, the warmest.", False),
    "pressure": Figure("Pressure Δp", "Pa", "The pressure drop; of several channels, the largest.", False),
}


class Figures(NamedTuple):
    values: dict[str, float | None]  # by the keys of FIGURES
    hottest: complex
    warnings: tuple[str, ...]
    seconds: float


def figures_of(solution: Solution) -> Figures:
    values = {
        "peak": solution.max,
        "mean": solution.mean,
        "spread": solution.max - solution.min,
        "deviation": solution.std,
        "J": solution.J,
        "length": solution.length,
        "outlet": _largest(channel.outlet for channel in solution.channels),
        "pressure": _largest(channel.pressure_drop for channel in solution.channels),
    }
    return Figures(values, solution.hottest, solution.warnings, solution.seconds)


def _largest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)
