"""What optimizing a network costs, in solves by finite elements: python -m tests.benchmarks.networks SOLVER.py

SOLVER.py is a script of your own choosing, which is run. It has `solve_project(project, order, size)`, with the project
as a dictionary and the size of the elements in mm. Times are those of the processor, added up over all processes.
"""

import json
import os
import runpy
import sys

from heatgui import optimize, search, solve
from tests.benchmarks.timing import begin, table
from tests.designs import CASES, case


def processor_time(work):
    began = sum(os.times()[:4])
    result = work()
    return sum(os.times()[:4]) - began, result


def main(solver):
    solve_project = runpy.run_path(solver)["solve_project"]
    project = json.loads((CASES / "plates" / "panel-two-branches.json").read_text())
    runs = (
        ("panel-two-branches-peak", 10, lambda design: list(optimize(design))[-1].design),
        ("panel-search", 100, lambda design: list(search(design))[-1].best[0].design),
    )
    for name, most, run in runs:
        design = case(f"plates/{name}")
        before, _ = processor_time(lambda: solve_project(project, order=2, size=10))
        seconds, best = processor_time(lambda design=design, run=run: run(design))
        after, _ = processor_time(lambda: solve_project(project, order=2, size=10))
        yield name, f"{solve(best).max:.2f}", f"{seconds:.1f}", f"{seconds / min(before, after):.1f}", most


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    begin()
    table(("case", "peak, °C", "seconds", "solves by finite elements", "at most"), main(sys.argv[1]))
