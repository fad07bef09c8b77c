"""The paper's TEST #1 and TEST #2 with both solvers, and their agreement in J: python -m tests.benchmarks.paper

It takes about ten minutes and 1 GB, nearly all for the paper's discretization at N = 80 and 100.
"""

import numpy as np

from heatgui import check_gradient, load, solve
from heatgui.solver.chebyshev import ChebyshevSolution, contour_points
from tests.benchmarks.timing import begin, table

STEPS = (1e-2, 1e-4, 1e-6)
C1 = load("paper-c1")
CONTOURS = {
    f"C{i}": C1.replace(channels=[C1.channels[0].replace(points=load(f"paper-case1-c{i}").channels[0].points)])
    for i in (2, 3, 4, 5)
}


def solved(design, N, M):
    return ChebyshevSolution(design, contour_points(design, N, M), N)


def kappa_errors(design, N, M, waves):
    """For each ζ = sin jt, |κ(ε) − 1| at each step, by the paper's one-sided difference."""
    here = solved(design, N, M)
    for j in waves:
        zeta = np.sin(j * np.arange(M) * 2 * np.pi / M)
        moved = np.array([ChebyshevSolution(design, here.z + step * zeta * here.normal, N).J for step in STEPS])
        yield " ".join(f"{error:.0e}" for error in abs((moved - here.J) / STEPS / (here.gradient * zeta @ here.ds) - 1))


def default_errors(design):
    check = check_gradient(design)
    nearest = [abs(np.log(check.steps * design.plate.box.size / step)).argmin() for step in STEPS]
    return [" ".join(f"{error:.0e}" for error in curve[nearest]) for curve in check.curves]


def test_1():
    for N, M in ((50, 50), (100, 100), (80, 300)):
        yield f"{N}, {M}", *kappa_errors(C1, N, M, (1, 2, 3, 4))
    yield "default solver", *default_errors(C1)


def test_2():
    for N, M in ((50, 50), (80, 100), (80, 200), (80, 300), (80, 400)):
        yield f"{N}, {M}", *(next(kappa_errors(design, N, M, (1,))) for design in CONTOURS.values())
    yield "default solver", *(default_errors(design)[0] for design in CONTOURS.values())


def agreement():
    designs = [C1, *CONTOURS.values()]
    exact = [solve(design, "fine").J for design in designs]
    yield "J, default solver", *(f"{J:.7g}" for J in exact)
    for N, M in ((10, 20), (20, 40), (40, 160), (80, 400)):
        yield (
            f"{N}, {M}",
            *(f"{abs(solved(design, N, M).J / J - 1):.0e}" for design, J in zip(designs, exact, strict=True)),
        )


if __name__ == "__main__":
    begin()
    table(("N, M", "C1", *CONTOURS), agreement())
    print(f"|κ(ε) − 1| at ε = {', '.join(f'{step:.0e}' for step in STEPS)}\n")
    table(("TEST #1: N, M", "sin t", "sin 2t", "sin 3t", "sin 4t"), test_1())
    table(("TEST #2: N, M", *CONTOURS), test_2())
