"""The metal and the coolant as solids of OpenCASCADE, in mm. The heated face is z = 0, and the plate lies below."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, combinations
from math import isclose
from typing import NamedTuple

import numpy as np
import shapely

from heatgui.design import Channel, Design, Plate, Section
from heatgui.formats.drawings import arcs
from heatgui.formats.drawings.arcs import Arc
from heatgui.formats.exports import centre_lines, modeller, walls
from heatgui.formats.exports.modeller import Shape
from heatgui.geometry.contour import Contour
from heatgui.geometry.curve import CORNER_ANGLE

BORE = 0.8  # of the duct's width: the hole from the back to a port in the face

# Round ducts of one size touch at their crowns where they meet, and no modeller can join them there. So each stops a
# little short of the place, inside a ball that is a little wider. Both are shares of the radius.
BALL = 1.02
_SHORT_OF_THE_BALL = 0.1

_COARSER = 4  # times the tolerance of the drawings: the work grows with the square of the number of faces
_SAME_VOLUME = 1e-4
_FLUSH = 1e-6  # of the thickness: a tube that stands out by less ends at the back


class Solids(NamedTuple):
    metal: Shape
    fluids: list[Shape]  # of each channel


class ModellingError(Exception):
    """OpenCASCADE gave something else than what was asked for, which it may do without a word."""


def build(design: Design) -> Solids:
    """The checked solids. Each duct must have a build. The plate is first made too large, and then cut to shape."""
    plate = design.plate
    sheet = plate.sheet
    margin = sheet.size
    slab = modeller.prism(arcs.of_contour(Contour(sheet.box.inset(-margin).corners)), [], 0, plate.thickness)
    cutter = modeller.prism(arcs.of_contour(sheet.outline), list(map(arcs.of_contour, sheet.holes)), -margin, margin)
    _check_apart(design.channels)
    ducts = [modeller.union(_duct(channel, plate)) for channel in design.channels]
    bores = [list(_bores(channel, plate)) for channel in design.channels]
    shells, in_shells, in_the_slab = [], [], []
    for channel, duct in zip(design.channels, ducts, strict=True):
        if _stands_out(channel, plate):
            shells += _duct(channel, plate, with_shell=True)
            in_shells.append(duct)
        else:
            in_the_slab.append(duct)
    blank = modeller.union([slab, *shells])
    hollow = modeller.cut(modeller.hollowed(blank, in_shells), in_the_slab)
    metal = _one_solid(modeller.cut(modeller.common(hollow, cutter), list(chain(*bores))))
    fluids = []
    for duct, own in zip(ducts, bores, strict=True):
        filled = modeller.union([duct, *(modeller.common(bore, blank) for bore in own)])
        fluids.append(_one_solid(modeller.common(filled, cutter)))
    whole = modeller.volume(modeller.common(blank, cutter))
    parts_add_up = isclose(sum(map(modeller.volume, [metal, *fluids])), whole, rel_tol=_SAME_VOLUME)
    is_whole_plate = whole > (1 - _SAME_VOLUME) * sheet.area * plate.thickness
    if not (parts_add_up and is_whole_plate and all(map(partial(_fills, plate), design.channels, fluids))):
        raise ModellingError
    return Solids(metal, fluids)


def as_step(solids: Solids) -> bytes:
    """The file. Raises ModellingError unless it reads back as solids of the same volumes."""
    named = {"metal": solids.metal} | {f"fluid {number}": fluid for number, fluid in enumerate(solids.fluids, 1)}
    content = modeller.as_step(named)
    written, read = (list(map(modeller.volume, shapes)) for shapes in (named.values(), modeller.from_step(content)))
    if len(read) != len(written) or not np.allclose(read, written, rtol=10 * _SAME_VOLUME, atol=0):
        raise ModellingError
    return content


def _check_apart(channels: Sequence[Channel]) -> None:
    """Raises ModellingError if the ducts of two channels run into each other."""
    for first, second in combinations(channels, 2):
        lines = [np.array([curve.linestring for curve in channel.network.curves]) for channel in (first, second)]
        if (shapely.distance(lines[0][:, None], lines[1]) <= (first.sizes[:, None] + second.sizes) / 2).any():
            raise ModellingError


def _one_solid(shape: Shape) -> Shape:
    solids = modeller.solids_of(shape)
    if len(solids) != 1 or not modeller.is_valid(solids[0]):
        raise ModellingError
    return solids[0]


def _fills(plate: Plate, channel: Channel, fluid: Shape) -> bool:
    """Whether the solid holds the middle of each stretch of the channel."""
    middles = [complex(curve(curve.breaks[-1] / 2)) for curve in channel.network.curves]
    return modeller.holds(fluid, middles, [section.centre for section in _sections(channel, plate)])


def _sections(channel: Channel, plate: Plate) -> list[Section]:
    """The section of each stretch."""
    assert channel.duct
    return [Section.of(channel.duct.sized(size), plate) for size in channel.sizes]


def _back(section: Section) -> float:
    """The depth of the back of the part, over the middle of the duct."""
    return max(section.centre + section.height / 2 + section.shell, section.thickness)


def _stands_out(channel: Channel, plate: Plate) -> bool:
    return max(map(_back, _sections(channel, plate))) > plate.thickness * (1 + _FLUSH)


def _duct(channel: Channel, plate: Plate, with_shell: bool = False) -> list[Shape]:
    """The parts of the duct, or of it and its tube or pressed sheet. They stick out of the plate at its edges."""
    section = _sections(channel, plate)[0]
    if section.is_round:
        return list(_round_duct(channel, plate, section.shell * with_shell))
    top = section.cover + section.wall
    profiles = walls.profiles(channel, plate.sheet, section.shell * with_shell, cut=False, tolerance=_tolerance(plate))
    depths = (section.cover, _back(section)) if with_shell else (top, top + section.height)
    return [modeller.prism(*profile, *depths) for profile in profiles]


def _tolerance(plate: Plate) -> float:
    return _COARSER * centre_lines.tolerance_on(plate.sheet)


def _round_duct(channel: Channel, plate: Plate, shell: float) -> Iterator[Shape]:
    lines = centre_lines.run_out(channel, plate.sheet, 2 * shell + channel.width / 2, _tolerance(plate))
    sections = _sections(channel, plate)
    runs = [(run, section) for line, section in zip(lines, sections, strict=True) for run in _runs(line)]
    balls: dict[complex, Shape] = {}
    for run, section in sorted(runs, key=lambda pair: -pair[1].width):  # the widest run at a place sizes its ball
        radius = section.width / 2 + shell
        for _ in range(2):
            if plate.sheet.contains(np.array(place := run[0].start)):
                if place not in balls:
                    balls[place] = modeller.ball(place, section.centre, BALL * radius, run[0].heading(0))
                run = _shortened(run, _SHORT_OF_THE_BALL * radius)
            run = arcs.reversed_path(run)
        yield modeller.pipe(run, section.centre, radius)
    yield from balls.values()


def _runs(line: Sequence[Arc]) -> Iterator[list[Arc]]:
    """The line, parted at its corners."""
    run = [line[0]]
    for arc in line[1:]:
        if abs(np.angle(arc.heading(0) / run[-1].heading(1))) > CORNER_ANGLE:
            yield run
            run = []
        run.append(arc)
    yield run


def _shortened(run: list[Arc], length: float) -> list[Arc]:
    """The run without so much of its beginning, or with little less."""
    while len(run) > 1 and run[0].length <= length:
        length -= run[0].length
        run = run[1:]
    return [run[0].part(min(length / run[0].length, 0.4), 1), *run[1:]]


def _bores(channel: Channel, plate: Plate) -> Iterator[Shape]:
    """The holes for fittings in the face, from the middle of the duct out through the back."""
    if channel.closed or channel.ports != "face":
        return
    network = channel.network
    for stretch, section in zip(network.stretches, _sections(channel, plate), strict=True):
        for node in (stretch.start, stretch.end):
            if network.graph.degrees[node] == 1:
                rim = arcs.of_contour(Contour.circle(network.places[node], BORE * section.width))
                yield modeller.prism(rim, [], section.centre, _back(section) + section.height)
