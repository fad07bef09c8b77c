"""Many areas at once: cells in rows and columns, and bolt holes around the edge."""

from math import sqrt
from typing import NamedTuple

import numpy as np
import shapely

from heatgui.design import Area, Cell, Design
from heatgui.design.cell import MOST_CELLS
from heatgui.editing import areas
from heatgui.editing.area_items import fresh_cell_names
from heatgui.editing.layouts import rounded
from heatgui.editing.starting import STAND_IN_HEAT
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points
from heatgui.geometry.box import Box
from heatgui.messages import Message

USUAL_GAP = 0.002  # m, between cells
_FILLED = 0.86  # of the plate's width and height, by cells that are sized to fit: the rest is for bolts and ports
_ON_THE_METAL = 0.5  # of a cell's area: an array leaves out those that have less


class Footprint(NamedTuple):
    """The face of a cell that touches the plate. A round one has its diameter for both sizes."""

    width: float
    height: float
    is_round: bool = False

    def at(self, centre: complex) -> Area:
        if self.is_round:
            return areas.circle(centre, self.width)
        half = complex(self.width, self.height) / 2
        return areas.rectangle(centre - half, centre + half)


# Nominal sizes of usual formats. Prismatic and cylindrical cells stand on their base, and pouch cells lie flat.
FOOTPRINTS = {
    "Prismatic, 148 × 26.5 mm": Footprint(0.148, 0.0265),
    "Prismatic, 173 × 45 mm": Footprint(0.173, 0.045),
    "Prismatic, 174 × 72 mm": Footprint(0.174, 0.072),
    "Pouch, 227 × 160 mm": Footprint(0.227, 0.160),
    "Pouch, 300 × 100 mm": Footprint(0.300, 0.100),
    "Cylindrical 18650": Footprint(0.018, 0.018, True),
    "Cylindrical 21700": Footprint(0.021, 0.021, True),
    "Cylindrical 26650": Footprint(0.026, 0.026, True),
    "Cylindrical 4680": Footprint(0.046, 0.046, True),
}


class Grid(NamedTuple):
    rows: int
    columns: int
    pitch: complex  # from one column and one row to the next, as x + iy
    is_staggered: bool  # every second row is shifted by half a column
    centre: complex

    def places(self) -> Points:
        """The middles, in the order of reading: from the top left, row by row."""
        row, column = np.mgrid[: self.rows, : self.columns]
        z = (column + self.is_staggered * (row % 2) / 2) * self.pitch.real - 1j * row * self.pitch.imag
        return z.ravel() - Box.around(z).centre + self.centre


def usual_pitch(footprint: Footprint, is_staggered: bool) -> complex:
    """The pitch that leaves the usual gap. Staggered round cells nest."""
    pitch = complex(footprint.width + USUAL_GAP, footprint.height + USUAL_GAP)
    return complex(pitch.real, pitch.imag * sqrt(3) / 2) if footprint.is_round and is_staggered else pitch


def fitting_footprint(box: Box, rows: int, columns: int, is_round: bool, is_staggered: bool) -> Footprint:
    """The size at which so many cells fill the plate."""
    pitches = _FILLED * box.width / (columns + is_staggered / 2), _FILLED * box.height / rows
    width, height = (rounded(max(pitch - USUAL_GAP, pitch / 2)) for pitch in pitches)
    return Footprint(min(width, height), min(width, height), True) if is_round else Footprint(width, height)


def fitting_counts(box: Box, footprint: Footprint, is_staggered: bool) -> tuple[int, int]:
    """The most rows and columns of these cells that the plate has room for, and one of each at least."""
    pitch = usual_pitch(footprint, is_staggered)
    rows = (box.height - footprint.height) / pitch.imag + 1
    columns = (box.width - footprint.width) / pitch.real + 1 - is_staggered / 2
    return max(int(rows), 1), max(int(columns), 1)


def with_cells(design: Design, grid: Grid, footprint: Footprint, power: float, resistance: float) -> tuple[Design, int]:
    """The unchecked design with these cells added, and how many were left out because they miss the metal."""
    if len(design.cells) + grid.rows * grid.columns > MOST_CELLS:
        template = "a design holds {most} cells at most; take fewer rows or columns"
        raise InputError(Message("many_cells", template, most=MOST_CELLS))
    forms = [footprint.at(place) for place in grid.places()]
    polygons = np.array([form.contour.polygon for form in forms], object)
    if _overlap(polygons):
        raise InputError(Message("cells_overlap", "the cells overlap; widen the pitch, or make them smaller"))
    shares = shapely.area(shapely.intersection(polygons, design.plate.sheet.polygon)) / shapely.area(polygons)
    kept = [form for form, share in zip(forms, shares, strict=True) if share >= _ON_THE_METAL]
    if not kept:
        raise InputError(Message("cell_off_plate", "these cells miss the plate; move them, or take smaller ones"))
    names = fresh_cell_names(design, len(kept))
    cells = (
        Cell(**form.to_data(), name=name, power=power, resistance=resistance)
        for form, name in zip(kept, names, strict=True)
    )
    return design.replace_unchecked(cells=(*design.cells, *cells)), len(forms) - len(kept)


def _overlap(polygons: np.ndarray) -> bool:
    """Whether any two share more than their border."""
    shrunk = shapely.buffer(polygons, -1e-4 * np.sqrt(shapely.area(polygons)), quad_segs=1)
    first, second = shapely.STRtree(shrunk).query(shrunk, "intersects")
    return bool((first != second).any())


def with_bolt_holes(design: Design, rows: int, columns: int, diameter: float, inset: float) -> tuple[Design, int]:
    """The unchecked design with holes along the sides of the plate, and how many were left out as off the metal."""
    sheet = design.plate.sheet
    if not diameter / 2 < inset < min(sheet.box.width, sheet.box.height) / 2:
        template = "the distance from the edge must be over half the diameter, and under half the plate"
        raise InputError(Message("bad_inset", template))
    box = sheet.box.inset(inset)
    pitch = complex(box.width / max(columns - 1, 1), box.height / max(rows - 1, 1))
    places = Grid(rows, columns, pitch, False, box.centre).places().reshape(rows, columns)
    on_the_rim = np.ones((rows, columns), bool)
    on_the_rim[1:-1, 1:-1] = False
    places = places[on_the_rim]
    kept = places[sheet.nearest(places).depth > diameter / 2]
    holes = (*design.plate.holes, *(areas.circle(place, diameter) for place in kept))
    return design.replace_unchecked(plate=design.plate.replace_unchecked(holes=holes)), len(places) - len(kept)


def notes_on_other_heat(design: Design) -> tuple[Message, ...]:
    """Tells that new cells come on top of the design's other heat, if it has some of its own."""
    source = design.source
    if source.is_empty or source == STAND_IN_HEAT or (source.formula == "0" and not source.parts):
        return ()
    return (Message("other_heat", "The plate's other heat stays, and the cells come on top of it."),)
