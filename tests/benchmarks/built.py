"""Built plates against their solutions in three dimensions: python -m tests.benchmarks.built

With --again, NGSolve first makes those solutions anew, which takes some minutes.
"""

import json
import sys

from heatgui import solve
from heatgui.design import Section
from tests.benchmarks.timing import table
from tests.built_plates import PLATES, UNSEEN, VALUES, errors, references

# From elements of 6 mm to 2.5 mm, the peak's rise moved by 0.3 % or less, and by 1.7 % over the thin cover.
LARGEST_ELEMENT = 5  # mm
ELEMENT_PER_COVER = 4


def solve_again():
    from tests.benchmarks.solids import solved

    values = {}
    for name, design in (PLATES | UNSEEN).items():
        cover = 1000 * Section.of(design.channels[0].duct, design.plate).cover
        values[name] = solved(design, min(LARGEST_ELEMENT, ELEMENT_PER_COVER * cover))[0]
        VALUES.write_text("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in values.items()) + "\n}\n")


def as_a_line(design):
    (channel,) = design.channels
    duct = channel.duct.replace(build=None, cover=None, wall=None, wall_k=None, joint=None)
    return design.replace(channels=[channel.replace(duct=duct)])


def row(name, design):
    right = references()[name]
    found = errors(solve(design), right)
    shares = (f"{found[key]:+.1%}" if key != "cell" or design.cells else "" for key in ("max", "mean", "cell", "std"))
    return name, *shares, f"{errors(solve(as_a_line(design)), right)['max']:+.0%}"


if __name__ == "__main__":
    if "--again" in sys.argv:
        solve_again()
    for plates in (PLATES, UNSEEN):
        table(
            ("plate", "peak", "mean", "worst cell", "deviation", "peak, as a line"), map(row, plates, plates.values())
        )
