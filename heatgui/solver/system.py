"""The integral equation on the channels, assembled and factorized.

The unknowns are the heat m = w ds that each node takes up, in W, and the plate's mean temperature c:

    m/(γ ds) + G m/K + (the coolant's warming) − c = (the free temperature) − (the coolant's given temperature)
    Σ m + h × area × (c − ambient) = (the source's power)
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from heatgui.design import Channel, RampCoolant
from heatgui.errors import Fault, InputError
from heatgui.geometry.arrays import Points, Reals
from heatgui.messages import Message, Place
from heatgui.solver.conduction import Conduction
from heatgui.solver.face_loss import FaceLossLayer
from heatgui.solver.layer import Layer, own_blocks
from heatgui.solver.legendre import ORDER, SHARES, running_total
from heatgui.solver.panels import Nodes, Panels


class System:
    """`channels` give γ and the coolants alone: the geometry is that of `panels`."""

    def __init__(self, conduction: Conduction, channels: Sequence[Channel], panels: Panels, tolerance: float) -> None:
        self.conduction, self.channels, self.panels = conduction, channels, panels
        # The plain rule errs by about (2 × reach)^(−2 × ORDER) on a target just out of reach.
        self._layer = Layer(conduction.green, panels, reach=max(1.3, 0.8 * tolerance ** (-1 / (2 * ORDER))))
        self._loss = FaceLossLayer(conduction, panels, tolerance) if conduction.h else None
        self.film = 1 / panels.ds
        """Each node's resistance between plate and coolant, in K/W."""

        self.given = np.empty(len(panels))
        """The coolant's temperature, without its own warming."""

        matrix = self._layer.matrix()
        if not np.isfinite(sums := matrix @ panels.ds).all():
            place = complex(panels.z[np.isfinite(sums).argmin()])
            template = "points at {place} are too close together to be solved; delete one, or move them apart"
            message = Message("points_too_close", template, place=Place(place))
            raise InputError(Fault(message, "channels", place))
        if self._loss:
            self._loss.add_to(matrix)
        for channel, span in zip(channels, panels.spans, strict=True):
            self.film[span] /= channel.conductance
            self.given[span] = channel.coolant.inlet
            if rise := _ramp(channel):
                self.given[span] += rise * running_total(panels.ds[span]) / panels.ds[span].sum()
            if rate := channel.capacity_rate:
                _add_warming(matrix[span, span], rate)
        matrix.flat[:: len(panels) + 1] += self.film
        bordered = np.empty((len(panels) + 1,) * 2)
        bordered[-1] = bordered[:, -1] = 1
        bordered[:-1, :-1], bordered[-1, -1] = matrix, -conduction.h * conduction.box.area
        # LAPACK wants columns, so it is given the transpose, which needs no copy.
        self._factors = dgetrf(bordered.T, overwrite_a=True)[:2]

    def solve(self, excess: Reals, power: float, adjoint: bool = False) -> tuple[Reals, float]:
        """m and c, for these right-hand sides."""
        unknowns = dgetrs(*self._factors, np.concatenate([excess, [power]]), trans=not adjoint)[0]
        return unknowns[:-1], -float(unknowns[-1])

    def drop_at(self, z: Points, heat: Reals) -> Reals:
        """G m/K at any points."""
        drop = self._layer.matrix_to(z) @ heat
        return drop + self._loss.at(z, heat) if self._loss else drop

    def gradient(self, adjoint: Reals, heat: Reals) -> Nodes:
        """Of adjoint @ (matrix @ heat + given), with respect to the nodes."""
        by_position, by_velocity = self._layer.gradient(adjoint, heat)
        if self._loss:
            more = self._loss.gradient(adjoint, heat)
            by_position, by_velocity = by_position + more.position, by_velocity + more.velocity
        ds = self.panels.ds
        by_ds = -adjoint * heat * self.film / ds
        for channel, span in zip(self.channels, self.panels.spans, strict=True):
            if rise := _ramp(channel):
                downstream = running_total(adjoint[span][::-1])[::-1]
                warmed = adjoint[span] @ (self.given[span] - channel.coolant.inlet)
                by_ds[span] += (rise * downstream - warmed) / ds[span].sum()
        return Nodes(by_position, by_velocity + self.panels.stretching(by_ds))


def _ramp(channel: Channel) -> float:
    return channel.coolant.Tb - channel.coolant.Ta if isinstance(channel.coolant, RampCoolant) else 0.0


def _add_warming(block: Reals, capacity_rate: float) -> None:
    """Adds the running integral over ṁcp: a node's coolant carries all the heat taken up before it."""
    count = len(block) // ORDER
    upstream = np.arange(len(block)) < ORDER * np.arange(count)[:, None]
    block.reshape(count, ORDER, -1)[...] += (upstream / capacity_rate)[:, None]
    own_blocks(block)[...] += SHARES / capacity_rate
