"""What can be minimized."""

from typing import Literal, NamedTuple

ObjectiveName = Literal["target", "peak", "mean", "uniformity", "hottest_cell", "cell_spread", "pressure_drop"]


class Objective(NamedTuple):
    label: str
    unit: str
    phrase: str  # for the middle of a sentence
    needs_cells: bool = False


OBJECTIVES: dict[str, Objective] = {
    "target": Objective("Misfit J", "K²·m²", "the misfit J = ½∫(u − ū)²"),
    "peak": Objective("Peak", "°C", "the peak temperature"),
    "mean": Objective("Mean", "°C", "the mean temperature"),
    "uniformity": Objective("Uniformity", "K", "the standard deviation"),
    "hottest_cell": Objective("Hottest cell", "°C", "the hottest cell's temperature", needs_cells=True),
    "cell_spread": Objective("Cell spread", "K", "the spread between the cells", needs_cells=True),
    "pressure_drop": Objective("Pressure drop", "Pa", "the pressure drop"),
}
