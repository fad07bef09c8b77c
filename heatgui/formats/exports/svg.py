"""The design as an SVG drawing of true size."""

import re
from html import escape

import numpy as np

from heatgui.design import Design
from heatgui.formats.exports.walls import walls
from heatgui.geometry.arrays import Points, as_points
from heatgui.geometry.box import Box
from heatgui.geometry.curve import Curve


def drawing(design: Design) -> str:
    box = design.plate.box
    width, height = f"{box.width * 1e3:.10g}", f"{box.height * 1e3:.10g}"
    pen = box.size * 2  # mm
    keep_outs = [polyline_path(as_points(shape), box, closed=True) for shape in design.limits.keep_out]
    groups = {
        "plate": ("#000000", [polyline_path(box.corners, box, closed=True)]),
        "keep-outs": ("#c62828", keep_outs),
        "channels": ("#1565c0", [curve_path(channel.curve, box) for channel in design.channels]),
        "walls": ("#808080", [curve_path(wall, box) for channel in design.channels for wall in walls(channel, box)]),
    }
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}">',
        f"  <title>{as_text(design.name or 'Cooling plate')}</title>",
    ]
    for name, (colour, paths) in groups.items():
        if paths:
            lines.append(f'  <g id="{name}" fill="none" stroke="{colour}" stroke-width="{pen:.3g}">')
            lines += [f'    <path id="{name.removesuffix("s")}-{i}" d="{d}"/>' for i, d in enumerate(paths, 1)]
            lines.append("  </g>")
    return "\n".join([*lines, "</svg>", ""])


def as_text(words: str) -> str:
    """A user's words, safe inside XML or HTML."""
    return escape(re.sub(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", words))


def curve_path(curve: Curve, box: Box) -> str:
    """The exact path: each cubic piece is one Bézier segment."""
    t, third = curve.knots, np.diff(curve.knots) / 3
    z = curve(t)
    leaving, arriving = curve(t[:-1], 1) * third, curve(np.nextafter(t[1:], -np.inf), 1) * third
    straight = abs(leaving - np.diff(z) / 3) + abs(arriving - np.diff(z) / 3) < 1e-12 * third
    ends, first, second = (_places(part, box) for part in (z, z[:-1] + leaving, z[1:] - arriving))
    steps = (
        f"L{end}" if line else f"C{a} {b} {end}"
        for line, a, b, end in zip(straight, first, second, ends[1:], strict=True)
    )
    return " ".join([f"M{ends[0]}", *steps]) + " Z" * curve.closed


def polyline_path(z: Points, box: Box, closed: bool) -> str:
    return "M" + " L".join(_places(z, box)) + " Z" * closed


def _places(z: Points, box: Box) -> list[str]:
    """In mm from the plate's top left corner, y downwards."""
    on_page = np.round((z - complex(box.x0, box.y1)).conj() * 1e3, 10) + 0
    return [f"{place.real:.11g},{place.imag:.11g}" for place in on_page.tolist()]
