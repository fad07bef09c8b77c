"""The design as a DXF drawing in mm, at the plate's own coordinates."""

import io
from math import tan

from ezdxf.filemanagement import new
from ezdxf.units import MM

from heatgui.design import Design
from heatgui.formats.exports import arcs
from heatgui.formats.exports.walls import walls
from heatgui.geometry.arrays import as_points
from heatgui.geometry.curve import Curve

TOLERANCE = 5e-6  # m: how far the lines and arcs may be from the curve


def drawing(design: Design) -> bytes:
    """Each channel is one polyline with bulges."""
    box = design.plate.box
    tolerance = min(max(TOLERANCE, 1e-7 * box.size), 5e-5 * box.size)  # the same for plates from 0.1 to 50 m

    def fitted(curve: Curve) -> tuple[list[tuple[complex, float]], bool]:
        pieces = arcs.fit(curve, tolerance)
        vertices = [(start, tan(turn / 4)) for start, _, turn in pieces]
        return vertices if curve.closed else [*vertices, (pieces[-1][1], 0.0)], curve.closed

    layers = {  # with AutoCAD's numbers for white, red, blue and grey
        ("PLATE", 7): [([(z, 0.0) for z in box.corners], True)],
        ("KEEP-OUTS", 1): [([(z, 0.0) for z in as_points(shape)], True) for shape in design.limits.keep_out],
        ("CENTRE-LINE", 150): [fitted(channel.curve) for channel in design.channels],
        ("WALLS", 8): [fitted(wall) for channel in design.channels for wall in walls(channel, box)],
    }
    document = new("R2010", units=MM)
    for (name, colour), polylines in layers.items():
        document.layers.add(name, color=colour)
        for vertices, closed in polylines:
            points = [(z.real * 1e3, z.imag * 1e3, bulge) for z, bulge in vertices]
            document.modelspace().add_lwpolyline(points, "xyb", close=closed, dxfattribs={"layer": name})
    document.modelspace().reset_extents((box.x0 * 1e3, box.y0 * 1e3, 0), (box.x1 * 1e3, box.y1 * 1e3, 0))
    document.set_modelspace_vport(
        1.2e3 * max(box.height, box.width / 1.5), (box.centre.real * 1e3, box.centre.imag * 1e3)
    )
    document.write(stream := io.StringIO())
    return document.encode(stream.getvalue())
