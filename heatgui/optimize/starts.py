"""Generated starts that use the design's ports: serpentines, U-turns, spirals, loops and waves."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, product, takewhile
from math import inf, log
from typing import NamedTuple

import numpy as np

from heatgui.design import Channel, Design
from heatgui.errors import InputError
from heatgui.geometry import templates
from heatgui.geometry.arrays import Points, as_pairs, as_points, dot
from heatgui.geometry.box import INWARD, Box
from heatgui.optimize.iterate import Cancelled, never
from heatgui.optimize.limits import effective_limits

OWN = "Yours"  # the name of the start that the user drew
_MOST_PASSES = 24


class Ports(NamedTuple):
    edges: tuple[int, int]  # of the inlet and the outlet, as in INWARD
    fixed: tuple[complex, complex] | None

    @classmethod
    def of(cls, channel: Channel, box: Box) -> "Ports | None":
        """None for a loop. A port in a corner belongs to the edge that the channel leaves more squarely."""
        if channel.closed:
            return None
        outline = channel.curve.outline
        places, edges = [], []
        for place, following in zip(as_points(channel.points)[[0, -1]], outline[[1, -2]], strict=True):
            squareness = dot(np.array(INWARD), following - place) / abs(following - place)
            edges.append(int((abs(box.depths(place)) - 1e-5 * box.size * squareness).argmin()))
            places.append(box.onto_edge(place, edges[-1]))
        return cls((edges[0], edges[1]), (places[0], places[1]) if channel.ports == "fixed" else None)


class Start(NamedTuple):
    name: str
    design: Design


def generated_starts(design: Design, number: int, cancelled: Cancelled = never) -> list[Start]:
    """Layouts near the length limit first, then seeded waves on them and on the design. None is repaired yet."""
    limits = effective_limits(design)
    wanted = min(limits.length, design.optimizer.L0 or inf) if design.optimizer.alpha else limits.length
    made = takewhile(lambda _: not cancelled(), _layouts(design, 1.4 * wanted))
    layouts = [start for start in made if start.design.length > 0.4 * wanted]
    seen: Counter[str] = Counter()

    def misfit(start: Start) -> float:  # the mirror images of a layout wait their turn, for variety
        seen[start.name] += 1
        return abs(log(start.design.length / (0.9 * wanted))) + 0.1 * seen[start.name]

    layouts = sorted(layouts, key=misfit)[: number - number // 4]
    rng, bases = np.random.default_rng(design.optimizer.seed), [Start(OWN, design), *layouts]
    waved = (_waved(bases[i % len(bases) if i % 2 else 0], rng) for i in range(20 * number))
    return [*layouts, *islice(filter(None, waved), number - len(layouts))]


def plain_starts(design: Design) -> list[Design]:
    """The few shortest ways between the ports, for when the user's own cannot be repaired."""
    found = [start.design for start in _layouts(design, inf, most_passes=3)]
    for depth in (0.15, 0.4):
        channels = [_bridge(channel, design.plate.box, depth) for channel in design.channels]
        found += filter(None, [_with(design, channels)])
    return sorted(found, key=lambda plain: plain.length)[:4]


def _bridge(channel: Channel, box: Box, depth: float) -> Points:
    """Square out of both ports by a share of the plate, and straight between; or a small loop in place of a loop."""
    if not (ports := Ports.of(channel, box)):
        centre = box.inset(0.25 * min(box.width, box.height)).clip(channel.curve.outline.mean(keepdims=True))
        return centre + depth / 2 * min(box.width, box.height) * 1j ** np.arange(4)
    ends = as_points(channel.points)[[0, -1]]
    inner = ends + depth * min(box.width, box.height) * np.array(INWARD)[list(ports.edges)]
    return np.array([ends[0], *inner, ends[1]])


def _with(design: Design, paths: list[Points]) -> Design | None:
    """The design with filleted polylines for channels; None if they cross."""
    fillet = 1.5 * effective_limits(design).radius
    try:
        channels = [
            channel.replace(points=as_pairs(path), shape="polyline", corners=(), fillet=fillet)
            for channel, path in zip(design.channels, paths, strict=True)
        ]
        return design.replace(channels=channels)
    except InputError:
        return None


def _layouts(design: Design, longest: float, most_passes: int = _MOST_PASSES) -> Iterator[Start]:
    """Every template, turned every way, that joins the ports without a crossing. Each channel gets a strip."""
    limits, box, strips, seen = effective_limits(design), design.plate.box, _strips(design), set()
    pitch, narrow = max(limits.spacing, 2 * limits.radius), min(strips[0].width, strips[0].height)
    margin = min(max(1.5 * limits.clearance, 0.07 * min(box.width, box.height)), narrow / 4)
    for name, z in _patterns(strips[0], margin, pitch, most_passes):
        if abs(np.diff(z)).sum() * len(strips) > longest:
            continue
        for x, y, sense in product((1, -1), repeat=3):
            turned = (x * z.real + 1j * y * z.imag)[::sense]
            pairs = zip(strips, design.channels, strict=True)
            paths = [_joined(strip.centre + turned, channel, box, pitch) for strip, channel in pairs]
            key = np.round(np.concatenate(paths) / box.size, 6).tobytes()
            if key not in seen and (made := _with(design, paths)) and made.length <= longest:
                seen.add(key)
                yield Start(name, made)


def _patterns(strip: Box, margin: float, pitch: float, most_passes: int) -> Iterator[tuple[str, Points]]:
    """The templates whose passes fit at this pitch, about the strip's centre, and without their ports."""
    inner = strip.inset(margin)
    for vertical, across in ((False, inner.height), (True, inner.width)):
        for passes in range(1, min(int(across / pitch) + 1, most_passes) + 1):
            kind = {1: "Straight", 2: "U-turn"}.get(passes, f"Serpentine, {passes} passes")
            points = templates.serpentine(strip, passes, margin, vertical).points
            yield f"{kind}, {'vertical' if vertical else 'horizontal'}", inner.clip(points) - strip.centre
        for turns in range(1, min(int(min(inner.width, inner.height) / pitch) + 1, most_passes) // 4 + 1):
            points = templates.double_spiral(strip, turns, margin, vertical).points
            yield f"Double spiral, {turns} turn{'s' * (turns > 1)}", inner.clip(points) - strip.centre


def _strips(design: Design) -> list[Box]:
    """Equal parts of the plate, side by side in the order and the direction in which the channels lie."""
    box, parts = design.plate.box, len(design.channels)
    centres = np.array([channel.curve.outline.mean() for channel in design.channels])
    in_x = np.ptp(centres.real) / box.width > np.ptp(centres.imag) / box.height
    cuts = np.linspace(*(box[:2] if in_x else box[2:]), parts + 1)
    ranks = (centres.real if in_x else centres.imag).argsort().argsort()
    low, high = ("x0", "x1") if in_x else ("y0", "y1")
    return [box._replace(**{low: cuts[i], high: cuts[i + 1]}) for i in ranks]


def _joined(z: Points, channel: Channel, box: Box, pitch: float) -> Points:
    """A path inside the plate, led out to the channel's ports, or closed round its own side."""
    if not (ports := Ports.of(channel, box)):
        heading = (z[1] - z[0]) / abs(z[1] - z[0])
        depth = dot(heading, z - z[0])
        back = np.abs(depth) < 1e-9 * box.size
        back[[0, -1]] = False
        return z + back * heading * min(2 * pitch, depth.max() / 2)
    ends = []
    for i, edge in enumerate(ports.edges):
        port = ports.fixed[i] if ports.fixed else box.onto_edge(z[-i], edge)
        inside = port + INWARD[edge] * min(box.depths(z[-i])[edge], max(box.depths(z).min(), 0))
        ends.append([port, inside])
    path = np.concatenate([ends[0], z, ends[1][::-1]])
    path = path[np.append(True, abs(np.diff(path)) > 1e-9 * box.size)]
    turns = np.angle(np.diff(path)[1:] / np.diff(path)[:-1])
    return path[np.concatenate([[True], abs(np.sin(turns)) > 1e-9, [True]])]  # no doubling back, no idle points


def _waved(start: Start, rng: np.random.Generator) -> Start | None:
    """With a random wave along each channel; None if that makes it cross."""
    design, channels = start.design, []
    box, limits = design.plate.box, effective_limits(design)
    for channel in design.channels:
        curve, along = channel.curve, np.linspace(0, 1, 200)
        t = curve.parameter(along * curve.length)
        most = int(min(curve.length / (6 * limits.radius), 3 * curve.length / box.size + 3))
        waves = rng.integers(2, max(most, 3), endpoint=True)
        height = rng.uniform(0.03, 0.35) * min(box.width, box.height, box.area / design.length)
        envelope = 1.0 if curve.closed else np.sqrt(np.sin(np.pi * along).clip(0))
        z = curve(t) + height * envelope * np.sin(2 * np.pi * (waves * along + rng.random())) * curve.normal(t)
        z[[0, -1]] = z[0] if curve.closed else as_points(channel.points)[[0, -1]]
        channels.append(channel.through(z))
    try:
        checked = design.replace(channels=[channel.replace() for channel in channels])
    except InputError:
        return None
    return Start(f"{start.name}, with waves", checked)
