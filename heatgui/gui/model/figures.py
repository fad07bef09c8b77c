"""The numbers by which a design is judged."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals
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
    values = _values(solution, solution.min, solution.max)
    return Figures(values, solution.hottest, solution.warnings, solution.seconds)


def rough_figures_of(solution: Solution, field: Reals, on_channels: Reals) -> Figures:
    """With the extremes read off temperatures that are at hand: finding them takes longer than a draft solve."""
    x, y = solution.design.plate.box.pixel_centres(*field.shape[::-1])
    row, column = np.unravel_index(field.argmax(), field.shape)
    low, high = min(field.min(), on_channels.min()), max(field.max(), on_channels.max())
    return Figures(_values(solution, float(low), float(high)), complex(x[column], y[row]), (), solution.seconds)


def _values(solution: Solution, low: float, high: float) -> dict[str, float | None]:
    return {
        "peak": high,
        "mean": solution.mean,
        "spread": high - low,
        "deviation": solution.std,
        "J": solution.J,
        "length": solution.length,
        "outlet": _largest(channel.outlet for channel in solution.channels),
        "pressure": _largest(channel.pressure_drop for channel in solution.channels),
    }


def _largest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)
