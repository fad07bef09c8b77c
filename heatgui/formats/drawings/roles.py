"""What each curve of a drawing is, where nobody has said.

Unless the layers' names say otherwise, the outermost loop is the plate, the loops inside it are holes, and open lines
are channels.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from heatgui.formats.drawings import layers
from heatgui.formats.drawings.joining import SMALL_GAP
from heatgui.formats.drawings.layers import Role
from heatgui.formats.drawings.networks import MOST_STROKES
from heatgui.formats.drawings.stroke import Drawing, Stroke
from heatgui.geometry import contact
from heatgui.geometry.arrays import as_columns

_SMALLEST_BARE_PLATE = 0.5  # of the drawing's extent: a smaller loop that holds nothing is a hole among others
_LONGEST_MARK = 0.15  # of the drawing's extent: a shorter line that leads nowhere marks a centre or a datum
_MOSTLY = 0.5  # of a line's length
_PROBES = np.linspace(0.025, 0.975, 20)  # shares of a line's length, at which is asked whether it is inside a loop


def guess(drawing: Drawing) -> tuple[Role, ...]:
    """A role for each of the drawing's strokes."""
    strokes = drawing.strokes
    extent = drawing.extent
    roles = {stroke: role for stroke in strokes if (role := _named_role(stroke))}
    plate = _plate(drawing, roles, extent)
    roles = {stroke: role for stroke, role in roles.items() if role != "plate"}  # its layer may hold the holes too
    for surplus in [stroke for stroke, role in roles.items() if role == "region"][1:]:
        roles[surplus] = "none"
    free = [stroke for stroke in strokes if stroke not in roles and stroke is not plate]
    loops = [stroke for stroke in free if stroke.closed]
    if "channel" not in roles.values():
        lines = [stroke for stroke in free if not stroke.closed]
        roles |= dict.fromkeys(_channels(lines, loops, plate, extent), "channel")
    channels = [stroke for stroke, role in roles.items() if role == "channel"]
    loops = [loop for loop in loops if loop not in roles]
    if drawing.sampled and plate is None and not channels:  # a list of points is a contour, as in the paper
        roles |= dict.fromkeys(loops[:MOST_STROKES], "channel")
    else:
        roles |= dict.fromkeys(_holes(loops, plate, channels), "hole")
    if plate:
        roles[plate] = "plate"
    return tuple(roles.get(stroke, "none") for stroke in strokes)


def _named_role(stroke: Stroke) -> Role | None:
    role = layers.role_of(stroke.layer)
    if stroke.closed or role in (None, "channel"):
        return role
    return None if role == "plate" else "none"


def _plate(drawing: Drawing, named: dict[Stroke, Role], extent: float) -> Stroke | None:
    """The largest loop on a layer that is named for the plate, or else the largest without a role, if it can be one."""
    loops = [stroke for stroke in drawing.strokes if stroke.closed]
    if told := [loop for loop in loops if named.get(loop) == "plate"]:
        return max(told, key=lambda loop: loop.box.area)
    largest = max((loop for loop in loops if loop not in named), key=lambda loop: loop.box.area, default=None)
    if largest is None:
        return None
    others = [stroke for stroke in drawing.strokes if stroke is not largest and named.get(stroke) != "none"]
    is_inside = _mostly_inside(others, largest)
    outside = [stroke for stroke, inside in zip(others, is_inside, strict=True) if not inside]
    holds_loops = any(stroke.closed for stroke, inside in zip(others, is_inside, strict=True) if inside)
    feeding = _ending_on([stroke for stroke in outside if not stroke.closed], [largest], SMALL_GAP * extent)
    if len(feeding) > 1 and not holds_loops:  # headers, with an inlet and an outlet
        return None
    is_large = max(largest.box.width, largest.box.height) >= _SMALLEST_BARE_PLATE * extent
    beside_a_channel = any(not stroke.closed and stroke.length > largest.length / 2 for stroke in outside)
    return largest if is_inside.any() or (is_large and not beside_a_channel and not drawing.sampled) else None


def _channels(lines: list[Stroke], loops: list[Stroke], plate: Stroke | None, extent: float) -> list[Stroke]:
    """The lines on the plate but for marks, and the loops on which these end."""
    if plate:
        lines = [line for line, inside in zip(lines, _mostly_inside(lines, plate), strict=True) if inside]
    if len(lines) > MOST_STROKES:  # hatching or lettering, most likely
        return lines[:1]
    gap = SMALL_GAP * extent
    lines = [line for line in lines if not _is_centre_mark(line, loops, gap)]
    found = [line for line in lines if line.length >= _LONGEST_MARK * extent] or lines[: plate is None]
    rest = [stroke for stroke in (*lines, *loops) if stroke not in found]
    while joining := _ending_on([s for s in rest if not s.closed], found, gap) + _ended_on(rest, found, gap):
        found += dict.fromkeys(joining)
        rest = [stroke for stroke in rest if stroke not in joining]
    return found


def _is_centre_mark(line: Stroke, loops: Sequence[Stroke], gap: float) -> bool:
    """Whether the line is straight, has its middle on that of a loop, and is not much longer than the loop is wide."""
    middle = line.ends.mean()
    return len(line.points) == 2 and any(
        abs(loop.box.centre - middle) < gap < loop.length - line.length for loop in loops
    )


def _holes(loops: list[Stroke], plate: Stroke | None, channels: Sequence[Stroke]) -> list[Stroke]:
    """The loops inside the plate, but for those that surround a channel and those inside other holes."""
    areas = np.array([_area(loop) for loop in loops], object)
    is_hole = shapely.contains_properly(_area(plate), areas) if plate else np.ones(len(loops), bool)
    lines = np.array([channel.linestring for channel in channels], object)
    is_hole[shapely.STRtree(lines).query(areas, "contains")[0]] = False
    holes = np.flatnonzero(is_hole)
    is_hole[holes[shapely.STRtree(areas[holes]).query(areas[holes], "contains_properly")[1]]] = False
    return [loop for loop, chosen in zip(loops, is_hole, strict=True) if chosen]


def _area(loop: Stroke) -> shapely.Geometry:
    area = shapely.make_valid(contact.polygon(loop.points))
    shapely.prepare(area)
    return area


def _mostly_inside(strokes: Sequence[Stroke], loop: Stroke) -> np.ndarray:
    probes = [np.interp(_PROBES * stroke.along[-1], stroke.along, stroke.points) for stroke in strokes]
    z = np.array(probes, complex).reshape(-1, len(_PROBES))
    return shapely.contains_xy(_area(loop), z.real, z.imag).mean(1) >= _MOSTLY


def _meetings(lines: Sequence[Stroke], others: Sequence[Stroke], gap: float) -> tuple[np.ndarray, np.ndarray]:
    """The indices of the lines that have an end on one of the others, and of those others."""
    ends = shapely.points(as_columns(np.array([line.ends for line in lines], complex)))
    other, end = shapely.STRtree(ends).query(np.array([s.linestring for s in others], object), "dwithin", gap)
    return np.unique(end // 2), np.unique(other)


def _ending_on(lines: Sequence[Stroke], others: Sequence[Stroke], gap: float) -> list[Stroke]:
    """The lines that have an end on one of the others."""
    return [lines[i] for i in _meetings(lines, others, gap)[0]]


def _ended_on(strokes: Sequence[Stroke], lines: Sequence[Stroke], gap: float) -> list[Stroke]:
    """The strokes on which one of the lines ends."""
    return [strokes[i] for i in _meetings([line for line in lines if not line.closed], strokes, gap)[1]]
