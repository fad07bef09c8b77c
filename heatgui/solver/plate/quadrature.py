"""Integrals over the plate, or a polygon on it, of formulas and maps against the cosine modes."""

from collections.abc import Sequence

import numpy as np

from heatgui.design.fit import finite_faults
from heatgui.design.formula import Formula
from heatgui.design.pixels import Pixels
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points, Reals, running_sum, steps_of, subdivide
from heatgui.solver.legendre import ORDER, WEIGHTS, shares_before
from heatgui.solver.panels import nodes_between
from heatgui.solver.plate.modes import Modes, Shape

_MODES_PER_PANEL = 8 / 3
_SLANTED = 4  # so many times the nodes, for jumps that the panels cannot follow
_SLIVER = 1e-9  # of a side: breaks that are this close are one
_SHARP = 0.3  # radians: a ring that turns by less at a point is following an arc
_MOST_BREAKS = 300  # more jumps than this along one side are sampled, and no longer followed


class Quadrature:
    """A grid of Gauss nodes `x` and `y` with `weights`, broken where the field that it is made for jumps.

    `rings` bound the domain: outlines counter-clockwise, holes clockwise, each repeating its first point.
    """

    def __init__(self, modes: Modes, field: Formula | Pixels | None, rings: Sequence[Points] = ()) -> None:
        self._modes = modes
        corners = np.concatenate([*map(_corners, rings), []])
        across = self._edges(0, field, np.unique(corners.real))
        self.x, half_x = nodes_between(across)
        self.y, half_y = nodes_between(self._edges(1, field, np.unique(corners.imag)))
        self._weights = [half * np.resize(WEIGHTS, len(half)) for half in (half_x, half_y)]
        self.weights = np.outer(*reversed(self._weights))
        if rings:
            self.weights *= _covered(rings, across, self.y)

    def _edges(self, axis: int, field: Formula | Pixels | None, corners: Reals) -> Reals:
        box = self._modes.box
        low, high = box[2 * axis : 2 * axis + 2]
        jumps = np.empty(0)
        if field is not None:
            jumps = field.edges(box, axis) if isinstance(field, Pixels) else field.jumps(axis, low, high)
        kept = [breaks for breaks in (jumps, corners) if len(breaks) <= _MOST_BREAKS]
        edges = np.unique(np.concatenate([[low, high], *kept]).clip(low, high))
        edges = edges[np.append(True, steps_of(edges) > _SLIVER * (high - low))]
        longest = (high - low) * _MODES_PER_PANEL / len(self._modes.wavenumbers[axis])
        if isinstance(field, Formula) and field.slanted:
            longest /= _SLANTED
        return subdivide(edges, np.ceil(np.diff(edges) / longest).astype(int))

    def sample(self, field: Formula | Pixels, path: str) -> Reals:
        """The field on the grid. `path` names it in the project file."""
        if isinstance(field, Pixels):
            return self._pixel_means(field)
        values = field(self.x, self.y)
        if faults := finite_faults(values, self.x, self.y, path):
            raise InputError(*faults)
        return values

    def _pixel_means(self, pixels: Pixels) -> Reals:
        """The map's mean around each node, so that no heat is lost where the pixels are finer than the nodes."""
        shares = []
        for axis, halves in enumerate(self._weights):
            edges = pixels.edges(self._modes.box, axis)
            around = edges[0] + running_sum(halves)
            shares.append(np.diff(np.clip(edges, around[:-1, None], around[1:, None])) / halves[:, None])
        return shares[1] @ pixels.rows[::-1] @ shares[0].T

    def moments(self, values: Reals | float, shape: Shape) -> Reals:
        along_x = self._modes.cosines(0, self.x, shape[1])
        along_y = self._modes.cosines(1, self.y, shape[0])
        return along_y @ (values * self.weights) @ along_x.T


def _corners(ring: Points) -> Points:
    """The points of a ring at which it turns sharply, or is highest or lowest."""
    after = steps_of(ring)
    before = np.roll(after, 1)
    return ring[:-1][(abs(np.angle(after * before.conj())) > _SHARP) | (after.imag * before.imag <= 0)]


def _covered(rings: Sequence[Points], edges: Reals, y: Reals) -> Reals:
    """The share of each node's weight that lies inside the rings, along each line of constant y."""
    start, stop = (np.concatenate([ring[part] for ring in rings]) for part in (np.s_[:-1], np.s_[1:]))
    row, side = ((start.imag <= y[:, None]) != (stop.imag <= y[:, None])).nonzero()
    step = (stop - start)[side]
    start = start[side]
    x = start.real + step.real * (y[row] - start.imag) / step.imag
    panel = edges[1:-1].searchsorted(x)
    t = 2 * (x - edges[panel]) / np.diff(edges)[panel] - 1

    # A side that runs upwards adds all that is left of it, and one that runs downwards takes that away.
    sign = np.sign(step.imag)
    crossings = np.zeros((len(y), len(edges) - 1))
    np.add.at(crossings, (row, panel), sign)
    covered = (crossings.sum(1, keepdims=True) - crossings.cumsum(1))[..., None].repeat(ORDER, 2)
    np.add.at(covered, (row, panel), sign[:, None] * shares_before(t))
    return covered.reshape(len(y), -1)


def pixel_moments(modes: Modes, pixels: Pixels) -> Reals:
    """The exact moments of a map over the whole rectangle."""
    rows, columns = modes.finest
    along_x = np.diff(modes.antiderivatives(0, pixels.edges(modes.box, 0), columns))
    along_y = np.diff(modes.antiderivatives(1, pixels.edges(modes.box, 1), rows))
    return np.ascontiguousarray(along_y[:, ::-1]) @ pixels.rows @ along_x.T
