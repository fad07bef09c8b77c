"""A solution's figures, under the keys that `solve` and `optimize` print."""

import numpy as np

from heatgui.cli.printing import Report
from heatgui.optimize import check_limits
from heatgui.solver import Solution
from heatgui.solver.chebyshev import ChebyshevSolution


def figures(solution: Solution | ChebyshevSolution, probes: list[complex]) -> Report:
    names = ("J", "objective", "mean", "max", "min", "std", "length")
    return {name: getattr(solution, name) for name in names} | {
        "probes": solution.probe(np.array(probes, complex)).tolist(),
        "channels": [channel._asdict() for channel in solution.channels],
        "seconds": solution.seconds,
        "broken_limits": [status.key for status in check_limits(solution.design) if not status.held],
        "warnings": list(solution.warnings),
    }
