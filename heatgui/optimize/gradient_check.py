"""The paper's test of the gradient: κ(ε), a finite difference of the objective over the adjoint's derivative."""

from collections.abc import Callable, Sequence
from functools import partial
from math import hypot
from typing import NamedTuple

import numpy as np

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.geometry.arrays import Reals
from heatgui.solver.chebyshev import ChebyshevSolution, contour_points
from heatgui.solver.layout import Layout
from heatgui.solver.objectives import measure
from heatgui.solver.panels import Nodes, Panels, nodes_between
from heatgui.solver.refinement import resolve
from heatgui.solver.solution import TOLERANCES, need_a_channel
from heatgui.solver.state import State
from heatgui.solver.system import System

_WAVES = (1, 2, 3, 4)


class GradientCheck(NamedTuple):
    steps: Reals  # ε, as a share of the plate's size
    curves: tuple[Reals, ...]  # |κ(ε) − 1| for each perturbation; NaN where it takes a channel off the plate
    errors: tuple[float, ...]  # the least of each curve
    labels: tuple[str, ...]


def check_gradient(design: Design) -> GradientCheck:
    """By central differences, for ζ = sin jt along the normal, tapered to 0 at ports and corners.

    The panels move with the channel, so this tests the gradient, and not the resolution.
    """
    need_a_channel(design)
    tolerance, box = TOLERANCES["normal"], design.plate.box
    state, goal, layouts, *_ = resolve(design, [channel.curve for channel in design.channels], tolerance)
    softness, panels = 0.01 * state.rise, state.system.panels

    def value(move: Nodes, step: float) -> float:
        z, dz = panels.z + step * move.position, panels.dz + step * move.velocity
        if box.depths(z).min() < 0:
            return np.nan
        moved = Panels([Nodes(z[span], dz[span]) for span in panels.spans])
        there = State(System(state.conduction, design.channels, moved, tolerance), state.level)
        penalty = design.optimizer.penalty(moved.ds.sum())[0]
        return measure(design.objective, goal, there.amplitudes, softness).smooth + penalty

    here = measure(design.objective, goal, state.amplitudes, softness)
    by_position, by_velocity = state.gradient(here.gradient)
    by_velocity += panels.stretching(design.optimizer.penalty(panels.ds.sum())[1])

    def slope(move: Nodes) -> float:
        return float((np.vdot(by_position, move.position) + np.vdot(by_velocity, move.velocity)).real)

    # ‖∇J‖‖ζ‖, from the lowest terms of the gradient's Fourier series
    series = [slope(_wave(layouts, box.size, j, phase)) for j in range(9) for phase in (0, np.pi / 2)]
    norm = max(hypot(*series), 1e-3 * abs(here.smooth), 1e-100)
    moves = [_wave(layouts, box.size, j, 0.0) for j in _WAVES]
    return _compared([(partial(value, move), slope(move)) for move in moves], norm, np.logspace(-9, -1, 17))


def check_chebyshev_gradient(design: Design, N: int, M: int) -> GradientCheck:
    """The same for the paper's discretization. Each difference takes two slow solves, so it tries few steps."""
    here, size = ChebyshevSolution(design, contour_points(design, N, M), N), design.plate.box.size

    def value(zeta: Reals, step: float) -> float:
        return ChebyshevSolution(design, here.z + step * zeta * here.normal, N).J

    waves = [size * np.sin(j * np.arange(M) * (2 * np.pi / M)) for j in _WAVES]
    norm = float(np.sqrt(here.gradient**2 @ here.ds * (waves[0] ** 2 @ here.ds)))
    lines = [(partial(value, zeta), float(here.gradient * zeta @ here.ds)) for zeta in waves]
    return _compared(lines, norm, np.logspace(-4, -2, 3))


def _compared(lines: Sequence[tuple[Callable[[float], float], float]], norm: float, steps: Reals) -> GradientCheck:
    """For the objective along each wave and its slope there. A slope that vanishes is held against `norm`."""
    curves = []
    for value, slope in lines:
        differences = np.array([(value(step) - value(-step)) / (2 * step) for step in steps])
        curves.append(abs(differences - slope) / (abs(slope) if abs(slope) > 1e-4 * norm else norm))
    if np.isnan(curves).all(1).any():
        raise InputError("A channel lies on an edge, so it cannot be moved both ways; move it inside first.")
    labels = tuple(f"sin {j if j > 1 else ''}t" for j in _WAVES)
    return GradientCheck(steps, tuple(curves), tuple(float(np.nanmin(curve)) for curve in curves), labels)


def _wave(layouts: list[Layout], height: float, j: int, phase: float) -> Nodes:
    positions, velocities = [], []
    for layout in layouts:
        curve, (t, half) = layout.curve, nodes_between(layout.edges)
        rate = 2 * np.pi * j / curve.breaks[-1]
        zeta, change = np.sin(rate * t + phase), rate * np.cos(rate * t + phase)
        if not curve.closed or len(curve.corners[0]):
            stops = np.union1d(curve.corners[0], curve.breaks[[0, -1]])
            piece = stops.searchsorted(t) - 1
            rate = np.pi / np.diff(stops)[piece]
            angle = rate * (t - stops[piece])
            change = change * np.sin(angle) ** 2 + zeta * rate * np.sin(2 * angle)
            zeta = zeta * np.sin(angle) ** 2
        normal = height * curve.normal(t)
        positions.append(zeta * normal)
        velocities.append((change + 1j * zeta * curve.curvature(t) * abs(curve(t, 1))) * normal * half)
    return Nodes(np.concatenate(positions), np.concatenate(velocities))
