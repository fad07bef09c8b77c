"""Picks the panels and the modes that reach a tolerance, from estimates of the error that each leaves."""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from heatgui.design import Design
from heatgui.errors import Fault, InputError
from heatgui.geometry.arrays import Reals
from heatgui.geometry.curve import Curve
from heatgui.solver.conduction import conduction_of
from heatgui.solver.goal import Goal, goal_of
from heatgui.solver.layout import MOST_NODES, Layout, first_layout
from heatgui.solver.legendre import ORDER, TO_LEGENDRE, WEIGHTS
from heatgui.solver.modes import FINEST, lowest
from heatgui.solver.objectives import deviation, mismatch
from heatgui.solver.panels import Panels
from heatgui.solver.state import State
from heatgui.solver.system import System

_MOST_ROUNDS = 8
_SHORTEST = 1e-5  # of a panel, over the plate's shorter side: nearer to an edge, nodes cannot be told apart
_TO_TAIL = TO_LEGENDRE[:, -2:] / WEIGHTS[:, None]


class Resolved(NamedTuple):
    state: State
    goal: Goal
    layouts: list[Layout]
    J: float
    error: float  # of J, relative and estimated


def resolve(design: Design, curves: Sequence[Curve], tolerance: float) -> Resolved:
    """Solves the design with its channels along `curves`, to a relative error in J of `tolerance`."""
    conduction = conduction_of(design.plate, design.source)
    goal = goal_of(conduction.modes, design.target)
    layouts = [first_layout(conduction, curve, tolerance) for curve in curves]
    if (count := _nodes(layouts)) > MOST_NODES:
        message = (
            f"need {count} nodes or more, and the limit is {MOST_NODES}; "
            "use fewer bends and corners, smooth noisy points, or model a part of the plate"
        )
        raise InputError(Fault(message, "channels"))
    usual = (0.3 if goal.rings else 0.18) * tolerance ** (-1 / 3)  # a region's outline feels the ripples
    level = conduction.level_for(tolerance / 10, min(8 * ceil(usual) + 8, FINEST))
    for remaining in reversed(range(_MOST_ROUNDS)):
        system = System(conduction, design.channels, Panels([layout.nodes for layout in layouts]), tolerance)
        state = State(system, level)
        J = mismatch(goal, state.amplitudes)[0]
        scale = _temperature_scale(state, sqrt(2 * J / goal.area))
        if design.objective == "uniformity":
            scale = min(scale, _temperature_scale(state, 4 * deviation(goal, state.amplitudes)[0]))
        errors = _panel_errors(state, layouts) / scale
        if errors.sum() <= tolerance or not remaining:
            break
        finer = _refined(system, layouts, errors / tolerance)
        if not _nodes(layouts) < _nodes(finer) <= MOST_NODES:
            break
        layouts = finer
    while (left_out := _mode_error(state, goal, J, scale)) > tolerance and state.level < FINEST:
        state = State(system, min(8 * ceil(state.level * (left_out / tolerance) ** (1 / 3) / 7), FINEST))
        J = mismatch(goal, state.amplitudes)[0]
    return Resolved(state, goal, layouts, J, max(float(errors.sum()), left_out))


def _nodes(layouts: list[Layout]) -> int:
    return sum(len(layout.nodes.position) for layout in layouts)


def _temperature_scale(state: State, distance: float) -> float:
    """What errors in temperature are measured against: the distance from the target, within reason."""
    return max(min(distance, state.rise), state.rise / 50, 1e-9 * abs(state.mean), 1e-100)


def _panel_errors(state: State, layouts: list[Layout]) -> Reals:
    """The error in temperature that each panel causes: the energy of its density's last Legendre terms."""
    system, heat = state.system, state.heat.reshape(-1, ORDER)
    resistance = system.film[::ORDER] * WEIGHTS[0] + 1 / (12 * state.conduction.green.conductance)
    for channel, span in zip(system.channels, system.panels.spans, strict=True):
        if rate := channel.capacity_rate:
            resistance[span.start // ORDER : span.stop // ORDER] += 1 / (12 * rate)
    at_corner = np.concatenate([layout.at_corner[1:] | layout.at_corner[:-1] for layout in layouts])
    tail = np.sqrt(np.square(heat @ _TO_TAIL).sum(1))
    # Where the terms that follow fall slowly, as at a corner, the Gauss rule itself errs in proportion to them.
    total = abs(heat.sum(1))
    energy = tail * np.where(at_corner, 1.3 * tail + 0.04 * total, 0.4 * tail + 0.002 * total)
    return energy * resistance / max(abs(heat).sum(), 1e-100)


def _refined(system: System, layouts: list[Layout], errors: Reals) -> list[Layout]:
    """Splits the worst panels, until the others' errors add up to half of the 1 that is allowed."""
    ordered = np.sort(errors)
    worst_kept = ordered[ordered.cumsum().searchsorted(0.5)]
    # Cutting a corner's panel to a quarter gains a factor of about 6 at the sharpest right angle.
    needed = np.ceil(np.log(np.maximum(errors / worst_kept, 2)) / np.log(8))
    levels = np.where(errors >= worst_kept, np.minimum(needed, 3), 0).astype(int)
    shortest, spans = _SHORTEST * system.conduction.green.a, zip(layouts, system.panels.spans, strict=True)
    return [layout.split(levels[span.start // ORDER : span.stop // ORDER], shortest) for layout, span in spans]


def _mode_error(state: State, goal: Goal, J: float, scale: float) -> float:
    """The relative error of leaving out higher modes. They fall as level⁻³: to 1/7 of the last octave."""
    half = state.conduction.modes.shape(state.level // 2)
    in_J = abs(J - mismatch(goal, lowest(state.amplitudes, half))[0]) / max(J, scale**2 * goal.area / 2)
    felt = state.sink * state.free
    in_source = abs(felt.sum() - lowest(felt, half).sum()) / max(abs(state.heat).sum(), 1e-100) / scale
    return (in_J + 2 * in_source) / 4
