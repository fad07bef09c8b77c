"""How the flow divides among the stretches: so that the pressure adds up to nothing round every circuit."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from heatgui.design import Duct
from heatgui.flow.laws import Laws
from heatgui.geometry.arrays import Reals
from heatgui.geometry.network import Graph

_SETTLED = 1e-10  # of the channel's flow rate: the last step, small enough for a Taylor test of the gradient
_MOST_STEPS = 60
_LONGEST_STEP = 0.3  # of the channel's flow rate
_LEAST_SECANT = 1e-8  # of the same: over a shorter step, rounding would spoil a slope
_JUNCTIONS_LINEAR = 3e-3  # of the same: over so short a step, the junctions' slopes need not be renewed


class Circuits(NamedTuple):
    """All outlets count as one node. Any flow that conserves mass is flow_rate × paths[0] + loops @ x."""

    paths: Reals  # for each node, a unit flow from it to the outlets; so `paths @ drops` is its pressure
    loops: Reals  # a column for each independent circuit


class Split(NamedTuple):
    flow_rates: Reals
    drops: Reals
    has_settled: bool


@lru_cache(maxsize=16)
def circuits_of(graph: Graph) -> Circuits:
    """The paths run along a tree that grows from the outlets, and each stretch outside it closes a loop."""
    count = len(graph.starts)
    neighbours: list[list[tuple[int, int, int]]] = [[] for _ in range(graph.node_count)]
    for stretch, (start, end) in enumerate(zip(graph.starts.tolist(), graph.ends.tolist(), strict=True)):
        neighbours[end].append((start, stretch, 1))
        neighbours[start].append((end, stretch, -1))
    paths = np.zeros((graph.node_count, count))
    reached = graph.outlets.tolist()
    seen = set(reached)
    for node in reached:
        for neighbour, stretch, direction in neighbours[node]:
            if neighbour not in seen:
                seen.add(neighbour)
                reached.append(neighbour)
                paths[neighbour] = paths[node]
                paths[neighbour, stretch] = direction
    loops = np.eye(count) + paths[graph.ends] - paths[graph.starts]
    return Circuits(paths, loops[~paths.any(0)].T.copy())


def split(laws: Laws, circuits: Circuits, duct: Duct, guess: Reals | None = None) -> Split:
    """The flow of a network with loops. The guess need not conserve mass."""
    loops = circuits.loops
    resistances = laws.resistances
    q = duct.flow_rate * circuits.paths[0]
    weighted = loops.T * resistances
    q = q - loops @ np.linalg.solve(weighted @ loops, weighted @ q)
    if not duct.minor_losses and laws.passage(q).is_laminar:
        return Split(q, resistances * q, has_settled=True)
    if guess is not None and len(guess) == len(q):
        q = q + loops @ np.linalg.solve(loops.T @ loops, (guess - q) @ loops)
    return _settle(laws, loops, duct.flow_rate, q)


def _settle(laws: Laws, loops: Reals, flow_rate: float, q: Reals) -> Split:
    """Newton's method on the loops, from flow rates that conserve mass.

    A stretch's own drop depends on its own flow rate alone, so its slope is taken from the last two steps.
    """

    def along(flow_rates: Reals) -> Reals:
        return laws.stretch_drops(laws.passage(flow_rates))

    at_junctions, junction_slopes = laws.junction_drops, laws.junction_slopes
    friction = along(q)
    nudge = 1e-4 * q + np.copysign(1e-6 * flow_rate, q)
    slopes = (along(q + nudge) - friction) / nudge
    drops = friction + at_junctions(q)
    longest = _LONGEST_STEP * flow_rate
    moved = np.inf
    for _ in range(_MOST_STEPS):
        if moved > _JUNCTIONS_LINEAR * flow_rate:
            coupling = loops.T @ junction_slopes(q) @ loops
            moved = 0.0
        step = -loops @ np.linalg.solve((loops.T * slopes) @ loops + coupling, loops.T @ drops)
        size = abs(step).max()
        if size < _SETTLED * flow_rate:
            return Split(q, drops, True)
        step *= min(1, longest / size)
        q = q + step
        moved += size
        before, friction = friction, along(q)
        np.divide(friction - before, step, out=slopes, where=abs(step) > _LEAST_SECANT * flow_rate)
        drops = friction + at_junctions(q)
    return Split(q, drops, False)
