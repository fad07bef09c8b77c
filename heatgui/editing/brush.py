"""The soft brush, which pulls a part of a line and leaves the rest where it is."""

from math import radians

import numpy as np

from heatgui.design import Design
from heatgui.editing import junctions
from heatgui.editing.channel_item import ChannelItem
from heatgui.editing.edges import onto_outline
from heatgui.editing.junctions import bump
from heatgui.editing.layouts import rounded
from heatgui.geometry.arrays import Points, as_pairs

_MOST_POINTS = 3000


def usual_radius(design: Design) -> float:
    return rounded(design.plate.box.size / 4)


class Grip:
    """A line, held at its nearest point to `place`. `radius` is measured along the line."""

    def __init__(self, design: Design, item: ChannelItem, place: complex, radius: float) -> None:
        self._design = design
        self._item = item
        self._resampled: Design | None = None
        curve = item.curve(design)
        step = max(min(radius / 6, curve.length / 100), curve.length / _MOST_POINTS)
        t = curve.divide(step, radians(8))[: -1 if curve.closed else None]
        self._z = curve(t)
        self._s = curve.arc_length(t)
        self._corners = tuple(np.flatnonzero(np.isin(t, curve.corners[0])).tolist())
        self._radius = min(radius, curve.length / (2 if curve.closed else 1))
        distance = abs(self._s - self._s[abs(self._z - place).argmin()])
        if curve.closed:
            distance = np.minimum(distance, curve.length - distance)
        self._weights = bump(distance / self._radius)
        self._ends = () if curve.closed else (0, 1)

    @property
    def held(self) -> Points:
        """The points that will move, in order."""
        first = 0 if self._ends else int(self._weights.argmin())
        return np.roll(self._z, -first)[np.roll(self._weights, -first) > 0]

    def pulled(self, shift: complex) -> Design:
        """A port slides along the outline, and a junction along its line."""
        if self._resampled is None:
            smooth = {"shape": "smooth", "corners": self._corners, "fillet": 0.0}
            self._resampled = self._item.changed(self._design, points=as_pairs(self._z), **smooth)
        z = self._z + shift * self._weights
        for end in self._ends:
            if self._weights[-end]:
                seat = self._seat(end, z[-end])
                z += (seat - z[-end]) * bump(abs(self._s - self._s[-end]) / self._radius)
                z[-end] = seat
        return self._item.with_points(self._resampled, z)

    def _seat(self, end: int, place: complex) -> complex:
        item = self._item
        sheet = self._design.plate.sheet
        if (item.line, end) in junctions.edge_ports(item.channel(self._design)):
            return onto_outline(sheet, place, sheet.nearest(self._z[-end]).inward[0])
        return item.seat_for(self._design, end, place, keeps_host=True)
