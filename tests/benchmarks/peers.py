"""heatgui against NGSolve and the paper's discretization, at 1e-4 in J: python -m tests.benchmarks.peers

Each heatgui solve starts from the channel's points, as one that the mouse causes does. NGSolve gets the cheapest
mesher, mesh and order that reach the accuracy, out of some hundreds tried.
"""

from functools import partial

from heatgui import load, optimize, solve
from heatgui.solver.chebyshev import ChebyshevSolution, contour_points
from heatgui.solver.objectives import mismatch
from heatgui.solver.refinement import resolve
from tests.benchmarks.finite_elements import Peer, candidates
from tests.benchmarks.timing import begin, quickest, table, timed
from tests.designs import case

ACCURACY = 1e-4


def anew(design):
    """Without the curve that its channel has cached."""
    return design.replace_unchecked(channels=(design.channels[0].replace_unchecked(),))


def cheapest_peers(design, exact):
    """One for each mesher. Settings that are finer all round than some that were good enough are skipped."""
    good = {}
    for settings in candidates(design):
        if any(
            settings.mesher == other.mesher
            and min(a - b for a, b in zip(settings[1:], other[1:], strict=True)) >= 0
            for other in good
        ):
            continue
        peer = Peer(design, settings)
        if abs(peer.J() / exact - 1) < ACCURACY:
            good[settings] = quickest(peer.J, rounds=3)[0]
    best = {settings.mesher: settings for settings in sorted(good, key=good.get, reverse=True)}
    return [Peer(design, settings) for settings in sorted(best.values(), key=good.get)]


def one_solve(name, design, peers, rounds):
    exact = solve(design, "fine").J
    ours = lambda: solve(anew(design)).J  # noqa: E731
    # Several in a row, as the optimizer and the mouse ask for them
    mine, *theirs = quickest(lambda: [ours() for _ in range(5)], *(peer.J for peer in peers), rounds=rounds)
    for peer, seconds in zip(peers, theirs, strict=True):
        yield (
            name,
            f"{mine / 5 * 1e3:.2f} ms ({abs(ours() / exact - 1):.0e})",
            f"NGSolve, {'{} {}, order {}, {} cells'.format(*peer.settings)}",
            f"{seconds * 1e3:.1f} ms ({abs(peer.J() / exact - 1):.0e})",
            f"{5 * seconds / mine:.1f}×",
        )


def with_gradient(design):
    def ours():
        state, goal, _, J, _ = resolve(design, [anew(design).channels[0].curve], ACCURACY)
        return J, state.gradient(mismatch(goal, state.amplitudes)[1])

    def papers():
        solution = ChebyshevSolution(design, contour_points(design, 50, 100), 50)
        return solution.J, solution.gradient

    mine, theirs = quickest(lambda: [ours() for _ in range(5)], papers, rounds=8)
    errors = [f"{abs(work()[0] / solve(design, 'fine').J - 1):.0e}" for work in (ours, papers)]
    return (
        "J and gradient, C1",
        f"{mine / 5 * 1e3:.2f} ms ({errors[0]})",
        "the paper's, N = 50, M = 100",
        f"{theirs * 1e3:.0f} ms ({errors[1]})",
        f"{5 * theirs / mine:.0f}×",
    )


def rows(pouch):
    for name in ("circle-k10", "wave-ramp"):
        yield from one_solve(name, case(name), cheapest_peers(case(name), solve(case(name), "fine").J), 40)
    best = list(optimize(pouch))[-1].design
    peers = cheapest_peers(best, solve(best, "fine").J)
    yield from one_solve("optimized pouch", best, peers, 10)
    yield with_gradient(load("paper-c1"))
    mine, theirs = quickest(lambda: list(optimize(pouch)), peers[0].J, rounds=5)
    yield (
        "all of pouch-from-line",
        f"{mine * 1e3:.0f} ms",
        "one NGSolve solve of its result",
        f"{theirs * 1e3:.0f} ms",
        f"costs {mine / theirs:.1f}",
    )


def main():
    begin()
    solve(load("panel"), "draft")  # so that nothing is left to be imported
    names = ("circle-k10", "pouch-from-line")
    table(
        ("one-off set-up", "time"),
        ((name, f"{timed(partial(solve, case(name)))[0] * 1e3:.0f} ms") for name in names),
    )
    table(("work", "heatgui (error)", "against", "time (error)", "ratio"), rows(case("pouch-from-line")))


if __name__ == "__main__":
    main()
