"""The soft brush, which pulls a stretch of a channel and leaves the rest where it is."""

from math import radians

import numpy as np

from heatgui.design import Design
from heatgui.editing.channel_item import ChannelItem, bump
from heatgui.editing.layouts import rounded
from heatgui.geometry.arrays import Points, as_pairs, dot
from heatgui.geometry.box import INWARD

_MOST_POINTS = 3000


def usual_radius(design: Design) -> float:
    return rounded(design.plate.box.size / 4)


class Grip:
    """A channel, held at the point nearest to `place`. `radius` is measured along the channel."""

    def __init__(self, design: Design, item: ChannelItem, place: complex, radius: float) -> None:
        self._design, self._item = design, item
        curve = item.value(design).curve
        step = max(min(radius / 6, curve.length / 100), curve.length / _MOST_POINTS)
        t = curve.divide(step, radians(8))[: -1 if curve.closed else None]
        self._z, self._s = curve(t), curve.arc_length(t)
        self._corners = np.flatnonzero(np.isin(t, curve.corners[0])).tolist()
        self._radius = min(radius, curve.length / (2 if curve.closed else 1))
        distance = abs(self._s - self._s[abs(self._z - place).argmin()])
        if curve.closed:
            distance = np.minimum(distance, curve.length - distance)
        self._weights = bump(distance / self._radius)
        self._ports = () if curve.closed else (0, -1)

    @property
    def stretch(self) -> Points:
        """The points that will move, in order."""
        first = int(self._weights.argmin()) if not self._ports else 0
        return np.roll(self._z, -first)[np.roll(self._weights, -first) > 0]

    def points(self, shift: complex) -> Points:
        """A port only slides along its edge."""
        box, z = self._design.plate.box, self._z + shift * self._weights
        for port in self._ports:
            edge = box.nearest_edge(self._z[port])
            off_edge = dot(np.array(INWARD[edge]), z[port] - self._z[port]) * INWARD[edge]
            z -= off_edge * bump(abs(self._s - self._s[port]) / self._radius)
            z[port] = box.onto_edge(z[port], edge)
        return z

    def pulled(self, shift: complex) -> Design:
        points = as_pairs(self.points(shift))
        return self._item.changed(self._design, points=points, shape="smooth", corners=self._corners, fillet=0)
