"""A channel as a shape to edit. Whatever is done to it, its ports stay on the plate's edges."""

from dataclasses import dataclass

import numpy as np

from heatgui.design import Channel, Design
from heatgui.editing import paths
from heatgui.editing.items import MOST_HANDLES, Item, Mapping, feet
from heatgui.geometry.arrays import Points, Reals, as_pairs, as_points, dot, running_sum
from heatgui.geometry.box import INWARD


@dataclass(frozen=True)
class ChannelItem(Item):
    noun = "channel"
    home = ("channels",)

    def value(self, design: Design) -> Channel:
        return paths.get(design, self.path)

    def changed(self, design: Design, **changes: object) -> Design:
        return paths.put(design, self.path, self.value(design).replace(**changes))

    def points(self, design: Design) -> Points:
        channel = self.value(design)
        z = as_points(channel.points)
        return z[:-1] if channel.closed and z[0] == z[-1] else z

    def value_through(self, design: Design, z: Points) -> Channel:
        channel = self.value(design)
        return channel.replace(points=as_pairs(z), corners=[i % len(z) for i in channel.corners])

    def outline(self, design: Design) -> Points:
        return self.value(design).curve.outline

    def outline_through(self, design: Design, z: Points) -> Points:
        return unchecked_outline(self.value(design), z)

    def is_dense(self, design: Design) -> bool:
        return len(self.value(design).points) > MOST_HANDLES

    def ports(self, design: Design) -> list[int]:
        channel = self.value(design)
        return [] if channel.closed else [0, len(channel.points) - 1]

    def handles(self, design: Design) -> list[int]:
        return super().handles(design) or self.ports(design)

    def neighbours(self, design: Design, index: int) -> list[int]:
        around, closed = super().neighbours(design, index), self.value(design).closed
        return [other for other in around if closed or abs(other - index) == 1]

    def is_corner(self, design: Design, index: int) -> bool:
        return self.value(design).shape == "polyline" or index in self.value(design).corners

    def points_with_one_at(self, design: Design, index: int, place: complex) -> Points:
        box, z = design.plate.box, self.points(design)
        if index not in self.ports(design):
            return super().points_with_one_at(design, index, complex(box.clip(np.array(place))))
        return self._with_port_at(design, z, index, box.onto_edge(place))

    def points_mapped(self, design: Design, mapping: Mapping) -> Points:
        box, before = design.plate.box, self.points(design)
        z = mapping(before)
        for port in self.ports(design):
            inward = INWARD[box.nearest_edge(before[port])] * box.size
            turned = np.diff(mapping(before[port] + np.array([0, inward])))
            edge = int(dot(np.array(INWARD), turned).argmax())
            z = self._with_port_at(design, z, port, box.onto_edge(z[port], edge))
        return z

    def _with_port_at(self, design: Design, z: Points, port: int, place: complex) -> Points:
        """Among many points, the port takes its neighbours along."""
        moved = z.copy()
        if self.is_dense(design):
            s, shift = running_sum(abs(np.diff(z))), place - z[port]
            reach = min(max(4 * abs(shift), 0.15 * design.plate.box.size), s[-1])
            moved += shift * bump(abs(s - s[port]) / reach)
        moved[port] = place
        return moved

    def with_point_added(self, design: Design, place: complex) -> tuple[Design, int]:
        channel, z = self.value(design), self.points(design)
        through = np.append(z, z[0]) if channel.closed else z
        if channel.shape == "polyline":
            path, index_of_side = through, np.arange(len(through))
        else:  # a spline's parameter is the length of the chords
            t = channel.curve.sample()
            chords = running_sum(abs(np.diff(through)))
            path, index_of_side = channel.curve(t), chords.searchsorted((t[1:] + t[:-1]) / 2) - 1
        near = feet(path, place)
        side = abs(near - place).argmin()
        index = int(index_of_side[side]) + 1
        corners = [i + (i >= index) for i in channel.corners]
        return self.changed(design, points=as_pairs(np.insert(z, index, near[side])), corners=corners), index

    def without_point(self, design: Design, index: int) -> Design:
        channel, z = self.value(design), np.delete(self.points(design), index)
        if index in self.ports(design):
            end = -1 if index else 0
            z[end] = design.plate.box.onto_edge(z[end])
        corners = [(i - (i > index)) % len(z) for i in channel.corners if i != index]
        return self.changed(design, points=as_pairs(z), corners=corners)

    def with_corner(self, design: Design, index: int, sharp: bool) -> Design:
        others = set(self.value(design).corners) - {index}
        return self.changed(design, corners=sorted(others | {index} if sharp else others))

    def reversed(self, design: Design) -> Design:
        """The coolant flows the other way. A loop keeps its first point."""
        channel, z = self.value(design), self.points(design)
        order = np.roll(np.arange(len(z))[::-1], channel.closed)
        corners = sorted(int(order[i % len(z)]) for i in channel.corners)
        return self.changed(design, points=as_pairs(z[order]), corners=corners)


def bump(distance: Reals) -> Reals:
    """1 at 0, falling to 0 at 1 with no jump in slope or curvature."""
    return (1 - np.minimum(distance, 1) ** 2) ** 3


def unchecked_outline(channel: Channel, z: Points) -> Points:
    """The look of the channel through z, even where that crosses itself or is too short to be one."""
    steps = np.diff(np.append(z, z[:1]) if channel.closed else z)
    if len(z) < 3 or not abs(steps).min() > 1e-6 * abs(steps).max():
        return z
    corners = tuple(i for i in channel.corners if i < len(z))
    with np.errstate(all="ignore"):
        return channel.replace_unchecked(points=as_pairs(z), corners=corners).curve.outline
