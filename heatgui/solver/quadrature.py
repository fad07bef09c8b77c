"""Integrals over the plate, or a polygon on it, of formulas and maps against the cosine modes."""

from collections.abc import Sequence

import numpy as np

from heatgui.design.fit import finite_faults
from heatgui.design.formula import Formula
from heatgui.design.pixels import Pixels
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points, Reals, subdivide
from heatgui.solver.legendre import ORDER, WEIGHTS, shares_before
from heatgui.solver.modes import Modes, Shape
from heatgui.solver.panels import nodes_between

_MODES_PER_PANEL = 8 / 3
_SLANTED = 4  # so many times the nodes, for jumps that the panels cannot follow
_MOST_BREAKS = 300  # more jumps than this along one side are sampled, and no longer followed


class Quadrature:
    """A grid of Gauss nodes `x` and `y` with `weights`, broken where the field that it is made for jumps.

    `rings` bound the domain: outlines counter-clockwise, holes clockwise, each repeating its first point.
    """

    def __init__(self, modes: Modes, field: Formula | Pixels | None, rings: Sequence[Points] = ()) -> None:
        self._modes = modes
        corners = np.concatenate([*rings, []])
        across, up = self._edges(0, field, corners.real), self._edges(1, field, corners.imag)
        (self.x, half_x), (self.y, half_y) = nodes_between(across), nodes_between(up)
        self.weights = np.outer(*(half * np.resize(WEIGHTS, len(half)) for half in (half_y, half_x)))
        if rings:
            self.weights *= _covered(rings, across, self.y)

    def _edges(self, axis: int, field: Formula | Pixels | None, corners: Reals) -> Reals:
        box = self._modes.box
        low, high = box[2 * axis : 2 * axis + 2]
        jumps = np.empty(0)
        if field is not None:
            jumps = field.edges(box, axis) if isinstance(field, Pixels) else field.jumps(axis, low, high)
        kept = [breaks for breaks in (jumps, corners) if len(breaks) <= _MOST_BREAKS]
        edges = np.unique(np.concatenate([[low, high], *kept]))
        longest = (high - low) * _MODES_PER_PANEL / len(self._modes.wavenumbers[axis])
        if isinstance(field, Formula) and field.slanted:
            longest /= _SLANTED
        return subdivide(edges, np.ceil(np.diff(edges) / longest).astype(int))

    def sample(self, field: Formula | Pixels, path: str) -> Reals:
        """The field on the grid. `path` names it in the project file."""
        if isinstance(field, Pixels):
            return field.sample(self._modes.box, self.x, self.y)
        values = field(self.x, self.y)
        if faults := finite_faults(values, self.x, self.y, path):
            raise InputError(*faults)
        return values

    def moments(self, values: Reals | float, shape: Shape) -> Reals:
        along_x, along_y = self._modes.cosines(0, self.x, shape[1]), self._modes.cosines(1, self.y, shape[0])
        return along_y @ (values * self.weights) @ along_x.T


def _covered(rings: Sequence[Points], edges: Reals, y: Reals) -> Reals:
    """The share of each node's weight that lies inside the rings, along each line of constant y."""
    start, stop = (np.concatenate([ring[part] for ring in rings]) for part in (np.s_[:-1], np.s_[1:]))
    row, side = ((start.imag <= y[:, None]) != (stop.imag <= y[:, None])).nonzero()
    start, step = start[side], (stop - start)[side]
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
    """Exact, over the whole plate."""
    along_x, along_y = (modes.integrals(axis, pixels.edges(modes.box, axis)) for axis in (0, 1))
    return np.ascontiguousarray(along_y[:, ::-1]) @ pixels.rows @ along_x.T
