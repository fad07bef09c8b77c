"""A solution's figures, under the keys that `solve` and `optimize` print."""

import numpy as np

from heatgui.cli.printing import Report
from heatgui.optimize import check_limits
from heatgui.solver import Solution
from heatgui.solver.chebyshev import ChebyshevSolution
from heatgui.solver.results import ChannelResult, StretchResult

_DECIMALS_OF_A_PLACE = 12  # so that a port on the edge x = 0 is not at 1e-18


def figures(solution: Solution | ChebyshevSolution, probes: list[complex]) -> Report:
    design = solution.design
    limits = check_limits(design, solution if isinstance(solution, Solution) else None)
    names = ("mean", "max", "min", "std", "hottest_cell", "cell_spread", "length")
    return {
        "J": solution.J,
        "objective_name": design.objective,
        "objective": solution.objective,
        **{name: getattr(solution, name) for name in names},
        "probes": solution.probe(np.array(probes, complex)).tolist(),
        "cells": [cell._asdict() for cell in solution.cells],
        "channels": [_channel(channel) for channel in solution.channels],
        "seconds": solution.seconds,
        "broken_limits": [status.key for status in limits if not status.held],
        "warnings": list(solution.warnings),
    }


def _channel(channel: ChannelResult) -> Report:
    return channel._asdict() | {"stretches": [_stretch(stretch) for stretch in channel.stretches]}


def _stretch(stretch: StretchResult) -> Report:
    ends = {"start": stretch.start, "end": stretch.end}
    return {
        **{name: [round(value, _DECIMALS_OF_A_PLACE) + 0.0 for value in place] for name, place in ends.items()},
        **{name: getattr(stretch, name) for name in ("length", "flow_rate", "velocity", "heat", "outlet")},
    }
