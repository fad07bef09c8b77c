"""What builds, holes and branches cost in a solve: python -m tests.benchmarks.plates

Each solve starts from the channel's points, as the mouse causes it, on a plate that is set up.
"""

import tracemalloc
from functools import partial

import numpy as np

from heatgui import Design, InputError, solve
from tests.benchmarks.solids import solved
from tests.benchmarks.timing import begin, quickest, table, timed
from tests.solver.plates import plate, with_channel, with_duct


def anew(design, accuracy="normal"):
    """Solves without the curves that the design's channels have cached."""
    channels = tuple(channel.replace_unchecked() for channel in design.channels)
    return solve(design.replace_unchecked(channels=channels), accuracy)


def builds():
    for name in ("stamped", "milled"):
        line = with_duct(plate(name), build=None, cover=None)
        built = with_channel(with_duct(plate(name), minor_losses=True), gamma=None)
        ours, of_line = quickest(partial(anew, built), partial(anew, line), rounds=30)
        solid = timed(partial(solved, with_channel(plate(name), coolant={"u0": 20})))[0]
        yield name, f"{ours * 1e3:.1f} ms", f"{ours / of_line:.1f}", f"{solid / ours:.0f}"


def holes():
    holed = plate("bolt-holes")
    plain = holed.replace(plate=holed.plate.replace(outline=None, holes=()))
    for accuracy in ("draft", "normal"):
        ours, of_plain = quickest(partial(anew, holed, accuracy), partial(anew, plain, accuracy), rounds=30)
        yield accuracy, f"{ours * 1e3:.1f} ms", f"{ours / of_plain:.2f}"


def ladder(rungs, build):
    x = np.linspace(0.02, 0.98, rungs)
    duct = {"width": 0.003, "height": 0.002, "flow_rate": 2e-5, "build": build}
    channel = {"points": [[0, 0.02], [0.98, 0.02], [0.98, 0.38], [1, 0.38]], "shape": "polyline", "duct": duct}
    lines = [[[x[0], 0.02], [x[0], 0.38], [0.98, 0.38]], *([[at, 0.02], [at, 0.38]] for at in x[1:-1])]
    channel |= {"coolant": {"inlet": 20}, "branches": [{"points": line, "shape": "polyline"} for line in lines]}
    sheet = {"x": [0, 1], "y": [0, 0.4], "k": 167, "thickness": 0.004}
    return Design(plate=sheet, source={"formula": 2000}, channels=[channel])


def ladders():
    for rungs, build in ((20, None), (20, "milled"), (100, None), (100, "milled")):
        design = ladder(rungs, build)
        cells = []
        for accuracy in ("draft", "normal"):
            try:
                tracemalloc.start()
                nodes = anew(design, accuracy).nodes
                memory = tracemalloc.get_traced_memory()[1] / 1e6
                tracemalloc.stop()
                cells.append(f"{timed(partial(anew, design, accuracy))[0]:.2g} s, {memory:.0f} MB, {nodes} nodes")
            except InputError as error:
                cells.append(f"refused: {error.faults[0].message.kind}")
        yield rungs, build or "line", *cells


if __name__ == "__main__":
    begin()
    table(("plate", "with a build and a varying γ", "× the line model", "× as fast as NGSolve in 3-D"), builds())
    table(("bolt-holes", "a solve", "× the same channel on a rectangle"), holes())
    table(("rungs", "ducts", "draft", "normal"), ladders())
