"""Whole runs, and a channel of ten times the usual length: python -m tests.benchmarks.optimizing"""

import resource
from functools import partial

from heatgui import Design, load, optimize, search, solve
from heatgui.formats import examples
from heatgui.geometry.arrays import as_pairs
from heatgui.geometry.box import Box
from tests.benchmarks.timing import begin, quickest, table, timed
from tests.designs import case, changed, serpentine


def pack(radius, length=12):
    """Nearly 12 m of serpentine on a pack plate of 1.2 × 0.8 m."""
    points = as_pairs(serpentine(Box(0, 1.2, 0, 0.8), 10, 0.035).points)
    coolant = {"inlet": 20, "capacity_rate": 400}
    spots = [{"x": 0.3, "y": 0.5, "sigma": 0.1, "power": 250}, {"x": 0.9, "y": 0.2, "sigma": 0.07, "power": 100}]
    return Design(
        plate={"x": (0, 1.2), "y": (0, 0.8), "k": 200, "thickness": 0.003},
        source={"formula": 1500, "spots": spots},
        channels=[{"points": points, "shape": "polyline", "fillet": 0.04, "gamma": 40, "coolant": coolant}],
        limits={"max_length": length, "min_bend_radius": radius, "min_spacing": 2 * radius, "edge_clearance": radius},
    )


def rows():
    pouch = case("pouch-from-line")
    designs = {name: load(name) for name in examples.names() if name != "paper-c1"} | {
        "pouch-from-line": pouch,
        "pouch-search": changed(pouch, optimizer={"starts": 16}),
        "12 m pack, bends of 20 mm": pack(0.02),
        "12 m pack, bends of 10 mm": pack(0.01),
    }
    for name, design in designs.items():
        start, searching = solve(design), design.optimizer.starts > 1
        seconds, (*_, last) = timed(partial(list, search(design) if searching else optimize(design)))
        result, iterations = (last.best[0], last.iterations) if searching else (last, last.index)
        (one,) = quickest(partial(solve, result.design), rounds=3)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        change = f"{start.objective:.4g} → {result.objective:.4g}"
        yield (
            name,
            change,
            iterations,
            f"{seconds:.2f} s",
            f"{one * 1e3:.1f} ms",
            f"{seconds / one:.0f}",
            f"{memory:.0f} MB",
        )


if __name__ == "__main__":
    begin()
    table(
        ("design", "objective", "iterations", "run", "one solve of the result", "ratio", "most memory so far"), rows()
    )
