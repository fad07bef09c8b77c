"""Tables of numbers that are no maps, though they would pass for one: floorplans, and readings against time."""

import re
from dataclasses import dataclass

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.files import Progress
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field, Offers
from heatgui.formats.refusals import QUOTED
from heatgui.formats.tables import headers
from heatgui.formats.tables.block import Block
from heatgui.formats.tables.row_roles import SUMMARY
from heatgui.geometry.arrays import Reals
from heatgui.messages import Complaint

_CLOCK = re.compile(r"\d{1,2}:\d\d|\d{4}-\d\d-\d\d|\d{1,2}[./]\d{1,2}[./]\d{2,4}")
_SENSOR = re.compile(r"core|cpu|gpu|sensor|tc|ch|chan|channel|probe|thermocouple|thermistor|ntc|rtd|t|temp|temperature")
_PLACE = re.compile(r"left|right|middle|mid|cent(er|re)|inner|outer|front|back|rear|links|mitte|rechts")
_SIZES = {"width", "height", "length", "diameter", "w", "h", "dx", "dy"}
_MOST_OVERLAP = 0.02  # of the rectangles' area, by which rounding lets those of a floorplan overlap
_LEAST_COVERED = 0.3  # of their bounding box
_SAMPLED = 300  # rectangles


@dataclass(frozen=True)
class Lookalike:
    """A layer that is refused until the user chooses its layout."""

    complaint: Complaint

    def offers(self, choices: MapChoices) -> Offers:
        return Offers("table", may_differ=True)

    def read(self, choices: MapChoices, progress: Progress) -> Field:
        raise InputError(self.complaint)


def recognize(block: Block) -> Lookalike | None:
    if len(headers.axes(block.header)) > 1:
        return None
    if is_floorplan(block):
        template = (
            "is a floorplan: each line is a rectangle's size and place, and not a row of a map; "
            "give it a column of powers, and import it as cells"
        )
        return Lookalike(Complaint("floorplan", template))
    if _runs_against_time(block):
        template = (
            "has readings against time, and none of x and y; add where each was taken, "
            "or choose the matrix layout if it is a map"
        )
        return Lookalike(Complaint("time_series", template))
    if _names_its_columns(block):
        template = (
            "has columns of readings, such as '{name}', and none of x and y; add where each was taken, "
            "or choose the matrix layout if it is a map"
        )
        return Lookalike(Complaint("named_readings", template, name=block.names[block.numeric()[-1]][:QUOTED]))
    return None


def is_floorplan(block: Block) -> bool:
    """Tells whether the rows are rectangles: by the columns' names, or because named rows tile an area."""
    numeric = block.numeric()
    if len(numeric) < 4:
        return False
    if sum(bool(_SIZES & set(headers.words(block.names[i]))) for i in numeric) == 2 and not _is_lettered(block):
        return True
    first = block.values[:_SAMPLED, numeric[:4]]
    first = first[np.isfinite(first).all(1)]
    is_named = numeric[0] > 0 and bool(block.word_rows(numeric[0] - 1))
    return is_named and len(first) > 1 and (_tile(first[:, :2], first[:, 2:]) or _tile(first[:, 2:], first[:, :2]))


def _tile(sizes: Reals, corners: Reals) -> bool:
    """Tells whether rectangles cover much of their bounding box, and not each other."""
    if sizes.min() <= 0:
        return False
    ends = corners + sizes
    shared = np.minimum(ends[:, None], ends) - np.maximum(corners[:, None], corners)
    area = sizes.prod(1).sum()
    overlap = (np.maximum(shared, 0).prod(2).sum() - area) / 2
    return bool(overlap < _MOST_OVERLAP * area and area > _LEAST_COVERED * (ends.max(0) - corners.min(0)).prod())


def _runs_against_time(block: Block) -> bool:
    """Tells whether each row has a time of its own. In a map with frames, many rows share one."""
    names = block.names
    for column in range(min(block.width, 3)):
        is_named = headers.is_time(names[column]) or (column == 0 and names[0] == "t")
        first, second = block.cell(0, column), block.cell(min(1, len(block.values) - 1), column)
        if (is_named or (_CLOCK.match(first) and _CLOCK.match(second))) and first != second and second:
            return True
    return False


def _names_its_columns(block: Block) -> bool:
    """Tells whether the header names sensors or parts. A matrix's header counts its columns, or tells their places."""
    names = [block.names[i] for i in block.numeric()[1:] if not SUMMARY.fullmatch(block.names[i])]
    if len(names) <= 3 or _is_lettered(block):  # so few may be coordinates and a value, in another language
        return False
    stems = {" ".join(word for word in headers.words(name) if not word.isdigit()) for name in names}
    if len(stems) == 1:
        has_row_labels = block.numeric()[0] > 0 or not block.names[0]
        return bool(_SENSOR.fullmatch(stems.pop())) and len(set(names)) > 1 and not has_row_labels
    return "" not in stems and not any(map(_PLACE.search, stems))


def _is_lettered(block: Block) -> bool:
    """Tells whether the columns are headed A, B, C, … as a spreadsheet's are."""
    return {"B", "C", "D"} <= {name.upper().split(" ")[-1] for name in block.names}
