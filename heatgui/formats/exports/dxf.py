"""The design as a DXF drawing in mm, at the plate's own coordinates."""

import io
import re
from typing import Any

from ezdxf.filemanagement import new
from ezdxf.units import MM

from heatgui.design import Design
from heatgui.formats.drawings import details
from heatgui.formats.exports import contents
from heatgui.formats.exports.contents import MILLIMETRES, CentreLine, Loop

_TEXT_TAG = 1000
_LONGEST_TEXT = 80  # characters of XDATA, which holds 255 bytes a text
_SCREEN = 1.5  # the width over the height of the view in which the drawing opens
_VIEW_MARGIN = 1.2


def drawing(design: Design) -> bytes:
    """Each stretch, wall and area is one polyline with bulges, or a circle."""
    document = new("R2010", units=MM)
    document.appids.add(details.APPLICATION)
    space = document.modelspace()
    for layer in contents.layers(design):
        document.layers.add(layer.dxf_name, color=layer.colour_index)
        for shape in layer.shapes:
            entity = _add_loop(space, shape) if isinstance(shape, Loop) else _add_line(space, shape)
            entity.dxf.layer = layer.dxf_name
            if shape.details:
                entity.set_xdata(details.APPLICATION, [(_TEXT_TAG, _text(*item)) for item in shape.details.items()])
    box = design.plate.sheet.box
    space.reset_extents(*((*_in_mm(corner), 0) for corner in box.corners[::2]))
    document.set_modelspace_vport(_VIEW_MARGIN * MILLIMETRES * max(box.height, box.width / _SCREEN), _in_mm(box.centre))
    document.write(stream := io.StringIO())
    return document.encode(stream.getvalue())


def _add_loop(space: Any, loop: Loop) -> Any:
    contour = loop.contour
    if loop.is_circle:
        return space.add_circle(_in_mm(contour.box.centre), round(contour.box.width / 2 * MILLIMETRES, 10))
    corners = [(*_in_mm(corner), bulge) for corner, bulge in zip(contour.corners, contour.bulges, strict=True)]
    return space.add_lwpolyline(corners, "xyb", close=True)


def _add_line(space: Any, line: CentreLine) -> Any:
    corners = [(*_in_mm(arc.start), arc.bulge) for arc in line.arcs]
    end = [] if line.curve.closed else [(*_in_mm(line.arcs[-1].end), 0.0)]
    return space.add_lwpolyline(corners + end, "xyb", close=line.curve.closed)


def _in_mm(place: complex) -> tuple[float, float]:
    return round(place.real * MILLIMETRES, 10), round(place.imag * MILLIMETRES, 10)


def _text(key: str, value: object) -> str:
    """One detail, on one line: a line's end would begin another tag."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", f"{key}={value}")[:_LONGEST_TEXT]
