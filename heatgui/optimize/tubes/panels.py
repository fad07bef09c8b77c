"""The solver's panels on tubes. Each piece has its own, since the curvature jumps between pieces."""

import numpy as np

from heatgui.geometry.arrays import Indices, Points, Reals, running_sum
from heatgui.optimize.tubes.shape import Places, Tubes
from heatgui.solver.legendre import NODES, ORDER, WEIGHTS
from heatgui.solver.panels import Nodes
from heatgui.solver.problem import Problem

_TURN_PER_PANEL = 2.0  # radians
_LONGEST_PANEL = 0.4  # of the plate's size: the heat along a straight still varies near its bends
_OUTGROWN = 1.4  # a piece that needs so many times its panels gets new ones


class TubePanels:
    """`counts` holds the number of panels on each piece."""

    def __init__(self, tubes: Tubes, counts: Indices) -> None:
        self._tubes = tubes
        self.counts = counts
        starts = tubes.divided(counts)
        half = 1 / (2 * counts[starts.piece])
        self._at = Places(starts.piece.repeat(ORDER), (starts.u[:, None] + half[:, None] * (1 + NODES)).ravel())
        self._half = half.repeat(ORDER)
        self._velocity = tubes.tangent(self._at) * tubes.pieces.length[self._at.piece] * self._half
        stops = ORDER * running_sum(counts)
        self.of_tubes = [slice(stops[own.start], stops[own.stop]) for own in tubes.of_tubes]

    def __len__(self) -> int:
        return len(self._half)

    @classmethod
    def on(cls, tubes: Tubes, problem: Problem, earlier: Indices | None = None) -> "TubePanels":
        """The earlier counts are kept while they fit, so that the objective is smooth from step to step."""
        along_x, along_y = problem.design.plate.conductance
        distortion = max(along_y / along_x, along_x / along_y) ** 0.25
        longest = np.array([problem.longest_panel(tube) for tube in range(len(tubes.polylines))]) / distortion
        longest = np.minimum(longest, _LONGEST_PANEL * tubes.bending.scale)
        needed = np.hypot(
            tubes.pieces.length / longest[tubes.tube_of], distortion * tubes.pieces.turn / _TURN_PER_PANEL
        )
        if earlier is not None and len(earlier) == len(needed) and (needed < _OUTGROWN * earlier).all():
            return cls(tubes, earlier)
        return cls(tubes, np.ceil(needed).clip(1).astype(int))

    def nodes(self) -> list[Nodes]:
        position = self._tubes.position(self._at)
        return [Nodes(position[own], self._velocity[own]) for own in self.of_tubes]

    @property
    def chords(self) -> Points:
        """The tangent times the length that each node stands for."""
        return _weighted(self._velocity)

    def gradient(self, by_position: Points, by_velocity: Points) -> Reals:
        """A gradient in the nodes, as one in a step."""
        return (by_position.conj() @ self._tubes.d_position(self._at)).real + self._through_velocity(by_velocity)

    def gradient_in_chords(self, by_chords: Points) -> Reals:
        return self._through_velocity(_weighted(by_chords))

    def _through_velocity(self, by_velocity: Points) -> Reals:
        return ((by_velocity.conj() * self._half) @ self._tubes.d_velocity(self._at)).real


def _weighted(values: Points) -> Points:
    return (values.reshape(-1, ORDER) * WEIGHTS).ravel()
