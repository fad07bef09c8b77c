"""Hexahedra that fill the upper half of a duct: one that winds or has corners, or a network of right angles."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import running_sum

TAIL = 2  # widths of straight duct past an outlet, which keep its boundary condition away from the results


class Mesh(NamedTuple):
    points: np.ndarray  # (n, 3)
    cells: np.ndarray  # (m, 8): four corners of the upstream face, and the four opposite them
    heading: np.ndarray  # for each cell, a complex direction to start the flow in
    inlet: complex
    outlets: list[complex]


def hydraulic_diameter(duct):
    return 4 * duct.area / duct.perimeter


def towards_walls(count):
    """Nodes from −1/2 to 1/2, which crowd at both ends to resolve a thin thermal layer."""
    return np.tanh(np.linspace(-1.9, 1.9, count + 1)) / (2 * np.tanh(1.9))


def quadrilaterals(index):
    return np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], -1).reshape(-1, 4)


def half_rectangle(width, height, fineness):
    """The nodes of a cross-section, as across + i × up, and its quadrilaterals."""
    stretch = (width / height) ** 0.35
    across = width * towards_walls(round(22 * fineness * max(stretch, 0.85)))
    layers = round(11 * fineness / min(stretch, 1))
    nodes = across[:, None] + 1j * height * towards_walls(2 * layers)[layers:]
    return nodes.ravel(), quadrilaterals(np.arange(nodes.size).reshape(nodes.shape))


def half_circle(diameter, fineness):
    """The same for a round duct: a rounded block in the middle, and rings round it."""
    n = round(5 * fineness)
    y, z = np.meshgrid(np.linspace(-1, 1, 2 * n + 1), np.linspace(0, 1, n + 1), indexing="ij")
    block = 0.25 * diameter * (y * np.sqrt(1 - z * z / 3) + 1j * z * np.sqrt(1 - y * y / 3))
    index = np.arange(block.size).reshape(block.shape)
    rim = np.concatenate([index[-1, :-1], index[:0:-1, -1], index[0, ::-1]])
    step = np.pi / (4 * n)
    wall = diameter / 2 * np.sqrt(step / np.sin(step)) * np.exp(1j * step * np.arange(len(rim)))  # of the same area
    count = round(9 * fineness)
    outwards = 2 * towards_walls(2 * count)[count + 1 :, None]
    rings = block.ravel()[rim] * (1 - outwards) + wall * outwards
    ring_index = np.vstack([rim, block.size + np.arange(rings.size).reshape(rings.shape)])
    return np.append(block, rings), np.vstack([quadrilaterals(index), quadrilaterals(ring_index)])


def spaced(start, stop, step_at):
    """Nodes from start to stop whose spacing follows a function of the place."""
    fine = np.linspace(start, stop, 2000)
    effort = running_sum(np.diff(fine) / step_at((fine[1:] + fine[:-1]) / 2))
    return np.interp(np.linspace(0, effort[-1], int(np.ceil(effort[-1])) + 1), effort, fine)


def winding(channel, fineness):
    """The mesh of a channel without branches, and the arc length of each cross-section. Corners are mitred."""
    curve, duct = channel.curve, channel.duct
    D, width = hydraulic_diameter(duct), duct.breadth
    corners, angles = curve.arc_length(curve.corners[0]), curve.corners[1]

    def step_at(s):
        bending = abs(curve.curvature(np.interp(s, lengths, grid)))
        wanted = np.minimum(np.where((bending * D > 1e-3) | (s < D), 0.35, 1) * D, 0.1 / (bending + 1e-9))
        wanted = np.minimum(wanted, 0.07 * D + 0.15 * abs(s[:, None] - corners).min(1, initial=np.inf))
        after = np.minimum.accumulate(wanted - 0.05 * s) + 0.05 * s  # cells grow slowly in a bend's wake
        before = np.minimum.accumulate((wanted + 0.2 * s)[::-1])[::-1] - 0.2 * s
        return np.minimum(after, before) / fineness

    grid, lengths, _ = curve.table
    stops = [0, *corners, curve.length + TAIL * width]
    s = np.concatenate([[0], *(spaced(a, b, step_at)[1:] for a, b in pairwise(stops))])
    t = curve.parameter(np.clip(s - 1e-9, 0, curve.length))  # a corner's section belongs to the leg before it
    tangent = 1j * curve.normal(t)
    centre = curve(t) + tangent * np.maximum(s - curve.length, 0)
    shear = np.zeros(len(s))
    for place, angle, before, after in zip(corners, angles, stops, stops[2:], strict=False):
        reach = 1.5 * width * max(abs(np.tan(angle / 2)), 0.4)
        is_past = s > place + 1e-12
        fading = 1 - abs(s - place) / np.minimum(reach, np.where(is_past, after - place, place - before))
        shear += np.where(is_past, 1, -1) * np.tan(angle / 2) * np.maximum(fading, 0)
    nodes, quads = half_circle(width, fineness) if duct.diameter else half_rectangle(width, duct.depth, fineness)
    plan = centre[:, None] + (tangent * (1j + shear))[:, None] * nodes.real
    points = np.stack([plan.real, plan.imag, np.broadcast_to(nodes.imag, plan.shape)], -1).reshape(-1, 3)
    upstream = (len(nodes) * np.arange(len(s) - 1)[:, None, None] + quads).reshape(-1, 4)
    cells = np.hstack([upstream, upstream + len(nodes)])
    return Mesh(points, cells, np.repeat(tangent[1:], len(quads)), centre[0], [centre[-1]]), s


def right_angled(channel, fineness):
    """The mesh of a network of rectangular ducts whose stretches are straight, along x or y."""
    network, duct = channel.network, channel.duct
    D = hydraulic_diameter(duct)
    boxes, outlets = [], []
    for stretch, size in zip(network.stretches, channel.sizes, strict=True):
        ends = network.places[[stretch.start, stretch.end]]
        along = (ends[1] - ends[0]) / abs(ends[1] - ends[0])
        for i, node in enumerate((stretch.start, stretch.end)):
            outwards = along * (2 * i - 1)
            if node in network.graph.outlets:
                ends[i] += TAIL * size * outwards
                outlets.append(ends[i])
            elif network.graph.degrees[node] == 2:
                meeting = (network.graph.starts == node) | (network.graph.ends == node)
                ends[i] += (channel.sizes[meeting].sum() - size) / 2 * outwards
        corners = np.append(ends + 0.5j * size * along, ends - 0.5j * size * along)
        boxes.append([[corners.real.min(), corners.real.max()], [corners.imag.min(), corners.imag.max()]])
    boxes = np.round(boxes, 9)

    def nodes(sides):
        walls = np.unique(sides[np.diff(sides)[:, 0] < 1.001 * channel.sizes.max()])

        def step_at(x):
            return np.minimum(0.5 * D, 0.02 * D + 0.28 * abs(x[:, None] - walls).min(1)) / fineness

        return np.unique(np.concatenate([spaced(a, b, step_at) for a, b in pairwise(np.unique(sides))]))

    layers = round(10 * fineness)
    x, y, z = nodes(boxes[:, 0]), nodes(boxes[:, 1]), duct.depth * towards_walls(2 * layers)[layers:]
    is_fluid = np.zeros((len(x) - 1, len(y) - 1, layers), bool)
    for (left, right), (bottom, top) in boxes:
        is_fluid[slice(*x.searchsorted([left, right])), slice(*y.searchsorted([bottom, top]))] = True
    i, j, k = is_fluid.nonzero()
    index = np.arange(len(x) * len(y) * len(z)).reshape(len(x), len(y), len(z))
    cells = np.stack([index[i + a, j + b, k + c] for a in (0, 1) for b, c in ((0, 0), (1, 0), (1, 1), (0, 1))], -1)
    used, cells = np.unique(cells, return_inverse=True)
    points = np.stack(np.meshgrid(x, y, z, indexing="ij"), -1).reshape(-1, 3)[used]
    return Mesh(points, cells.reshape(-1, 8), np.zeros(len(i), complex), network.places[0], outlets)
