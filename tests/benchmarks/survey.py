"""Random designs, solved and optimized: python -m tests.benchmarks.survey [COUNT]"""

import sys
from collections import Counter
from itertools import pairwise

import numpy as np

from heatgui import Design, InfeasibleError, check_limits, optimize, solve
from heatgui.solver.refinement import resolve
from heatgui.solver.solution import TOLERANCES
from tests.benchmarks.timing import begin, table
from tests.random_designs import random_design


def accuracy(count):
    designs = [random_design(seed) for seed in range(count)]
    exact = [resolve(design, [channel.curve for channel in design.channels], 3e-7).J for design in designs]
    for name, tolerance in TOLERANCES.items():
        errors = np.array([abs(solve(design, name).J / J - 1) for design, J in zip(designs, exact, strict=True)])
        yield (name, f"{tolerance:g}", f"{np.median(errors):.0e}", f"{errors.max():.1e}", (errors > tolerance).sum())


def findings(design):
    try:
        *iterates, last = optimize(design)
    except InfeasibleError:
        yield "no channel was found within the limits"
        return
    yield "ran to its end"
    if "replaced" in " ".join(iterates[0].notes):
        yield "the start was replaced"
    if (
        any(later.objective >= earlier.objective for earlier, later in pairwise(iterates))
        or last.objective > iterates[0].objective
    ):
        yield "the objective rose"
    scale = solve(last.design).max - 18 if design.objective in ("peak", "mean") else last.objective
    if abs(last.objective - iterates[-1].objective) > 5e-3 * scale:
        yield "the final check moved the objective by over 0.5 %"
    checked = (Design.from_data(iterate.design.to_data()) for iterate in (*iterates, last))
    if not all(status.held for made in checked for status in check_limits(made)):
        yield "an iterate broke a limit"


def runs(count):
    found = Counter()
    for seed in range(count):
        said = list(findings(random_design(seed, limits=True)))
        found.update(said)
        if said != ["ran to its end"]:
            print(f"seed {seed}: {'; '.join(said)}", file=sys.stderr)
    return found.most_common()


if __name__ == "__main__":
    begin()
    number = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    table(("accuracy", "tolerance in J", "median error", "worst error", "designs over it"), accuracy(number))
    table(("optimized with limits", "designs"), runs(number))
