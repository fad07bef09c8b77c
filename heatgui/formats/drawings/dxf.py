"""The curves of a DXF file, as a CAD program shows them."""

import io
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from math import ceil, radians, tau
from typing import Any, NamedTuple

import ezdxf.recover
import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import binary_tags_loader
from scipy.interpolate import BSpline

from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.drawings.stroke import STEP, Drawing, Stroke, check_size, crowded, flat_axes, from_pieces, trace
from heatgui.formats.files import Progress
from heatgui.formats.text import decode
from heatgui.geometry.arrays import Reals

# $INSUNITS: the unit that is reported, and how many of it one drawing unit is.
_UNITS = {
    1: ("in", 1), 2: ("in", 12), 4: ("mm", 1), 5: ("cm", 1), 6: ("m", 1), 7: ("m", 1e3), 8: ("in", 1e-6),
    9: ("in", 1e-3), 10: ("in", 36), 12: ("mm", 1e-6), 13: ("mm", 1e-3), 14: ("cm", 10),
}  # fmt: skip
_SOLIDS = {"3DSOLID", "REGION", "BODY", "SURFACE", "MESH", "3DFACE"}


class _Shape(NamedTuple):
    points: Reals  # (n, 3)
    joints: Reals
    layer: str


def read(content: bytes, progress: Progress) -> Drawing:
    logging.getLogger("ezdxf").disabled = True  # it would print each flaw that it mends
    with files.reading("a DXF drawing"):
        progress(0.1)
        document = _document(content)
        progress(0.6)
        walk = _Walk(document, progress)
        layouts = (document.layouts.get(name) for name in document.layouts.names_in_taborder())
        shapes = next(filter(None, (list(walk.shapes(layout)) for layout in layouts)), [])
        shapes = shapes or [shape for hatch in document.modelspace().query("HATCH") for shape in _boundaries(hatch)]
        hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    shown = [shape for shape in shapes if shape.layer.lower() not in hidden] or shapes
    if not shown and walk.passed.keys() & _SOLIDS:
        raise InputError("holds solids or regions, and no curves; export a sketch or a flat face as DXF")
    (x, y), note = flat_axes(np.concatenate([shape.points for shape in shown] or [np.zeros((1, 3))]))
    notes = (note, "Curves on layers that are off or frozen were left out." if len(shown) < len(shapes) else "")
    # ezdxf makes up a header, in metres, for a file that has none.
    declared = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in content else 0
    unit, scale = _UNITS.get(declared, (None, 1))
    strokes = [Stroke((s.points[:, x] + 1j * s.points[:, y]) * scale, s.joints, s.layer) for s in shown]
    return Drawing(strokes, unit, tuple(filter(None, notes)))


def _document(content: bytes) -> Document:
    if content.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(content))
    check_size(content.count(b"\nAcDbEntity") // 4)
    if b"\0" in content[:100] or b"\n" not in content[:1000]:
        content = decode(content).encode()
    if not re.search(rb"\n\s*(EOF|ENDSEC)\b", content[-5000:]):  # the reader would give what is left of it
        raise InputError("is a DXF file that is cut short; save or copy it again")
    return ezdxf.recover.read(io.BytesIO(content.removeprefix(b"\xef\xbb\xbf").lstrip(b"\r\n")))[0]


class _Walk:
    """Through a layout and the blocks that it inserts, each of which is traced once."""

    def __init__(self, document: Document, progress: Progress) -> None:
        self.passed = Counter[str]()
        self._document, self._progress = document, progress
        self._blocks: dict[str, list[_Shape]] = {}
        self._count = self._points = 0

    def shapes(self, entities: Iterable[Any]) -> Iterator[_Shape]:
        for entity in entities:
            kind = entity.dxftype()
            if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
                continue
            if kind == "INSERT":
                yield from map(self._counted, self._inserted(entity))
            elif pieces := list(_pieces(entity)):
                if entity.dxf.layer.lower() != "defpoints":
                    yield self._counted(_Shape(*from_pieces(pieces), entity.dxf.layer))
            else:
                self.passed[kind] += 1

    def _counted(self, shape: _Shape) -> _Shape:
        self._count, self._points = self._count + 1, self._points + len(shape.points)
        if not self._count % 200:
            check_size(self._count // 2, self._points // 2)
            self._progress(0.6 + 0.4 * min(self._count / len(self._document.entitydb), 1))
        return shape

    def _inserted(self, insert: Any) -> Iterator[_Shape]:
        name = insert.dxf.name
        if name not in self._blocks:
            self._blocks[name] = []  # which also ends a block that inserts itself
            self._blocks[name] = list(self.shapes(insert.block() or ()))
        check_size(insert.mcount)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))
            for points, joints, layer in self._blocks[name]:
                yield _Shape(
                    points @ matrix[:3, :3] + matrix[3, :3], joints, insert.dxf.layer if layer == "0" else layer
                )


def _pieces(entity: Any) -> Iterator[Reals]:
    """The entity's smooth pieces, each (n, 3) in the coordinates of its block."""
    dxf = entity.dxf
    match entity.dxftype():
        case "LINE":
            yield np.array([dxf.start.xyz, dxf.end.xyz])
        case "CIRCLE" | "ARC" as kind:
            start, stop = (0, 360) if kind == "CIRCLE" else (dxf.start_angle, dxf.end_angle)
            sweep = radians((stop - start) % 360 or 360 * (stop != start))
            z = complex(dxf.center.x, dxf.center.y) + abs(dxf.radius) * _around(radians(start), sweep)
            yield _from_plane(entity, z, dxf.center.z)
        case "ELLIPSE":
            sweep = (dxf.end_param - dxf.start_param) % tau
            axes, centre = np.array([dxf.major_axis.xyz, entity.minor_axis.xyz]), np.array(dxf.center.xyz)
            ends = dxf.start_param, dxf.start_param + (sweep if sweep > 1e-9 else tau)
            yield trace(lambda t: centre + np.column_stack([np.cos(t), np.sin(t)]) @ axes, *ends)
        case "LWPOLYLINE":
            yield from _bulged(entity, list(entity.get_points("xyb")), entity.closed, dxf.elevation)
        case "POLYLINE" if entity.is_2d_polyline or entity.is_3d_polyline:
            vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & 16]  # a spline's frame
            if entity.is_2d_polyline:
                corners = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in vertices]
                yield from _bulged(entity, corners, entity.is_closed, dxf.elevation.z)
            else:
                points = np.array([vertex.location.xyz for vertex in vertices + vertices[: entity.is_closed]])
                yield from (points[i : i + 2] for i in range(len(points) - 1))
        case "SPLINE" if max(entity.control_point_count(), entity.fit_point_count()) > 1:
            yield from _spline(entity)


def _around(start: float, sweep: float) -> Reals:
    return np.exp(1j * (start + crowded(0, sweep, max(ceil(abs(sweep) / STEP), 4))))


def _from_plane(entity: Any, z: Reals, height: float) -> Reals:
    """From the entity's own plane, in which a mirrored arc is still counter-clockwise."""
    plane = entity.ocs()
    return np.column_stack([z.real, z.imag, np.full(len(z), height)]) @ [plane.ux.xyz, plane.uy.xyz, plane.uz.xyz]


def _bulged(entity: Any, corners: list[tuple[float, float, float]], closed: bool, height: float) -> Iterator[Reals]:
    table = np.array(corners + corners[:closed]).reshape(-1, 3)
    z = table[:, 0] + 1j * table[:, 1]
    straight = _from_plane(entity, z, height)
    for i, bulge in enumerate(table[:-1, 2]):
        if abs(bulge) < 1e-9:
            yield straight[i : i + 2]
        else:
            arc = _around(0, 4 * np.arctan(bulge)) - 1
            yield _from_plane(entity, z[i] + (z[i + 1] - z[i]) * arc / arc[-1], height)


def _spline(entity: Any) -> Iterator[Reals]:
    if entity.closed and not entity.control_point_count():
        from scipy.interpolate import make_interp_spline

        points = np.array(entity.fit_points)
        points = np.vstack([points[:-1] if np.allclose(points[0], points[-1]) else points, points[0]])
        along = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
        weighted = make_interp_spline(along, np.column_stack([points, np.ones(len(points))]), bc_type="periodic")
    else:
        tool = entity.construction_tool()
        weights = np.array(tool.weights() or np.ones(tool.count))[:, None]
        points = np.array([point.xyz for point in tool.control_points])
        weighted = BSpline(np.array(tool.knots()), np.hstack([points * weights, weights]), tool.degree)
    knots = np.unique(weighted.t[weighted.k : len(weighted.t) - weighted.k])
    for i in np.flatnonzero(np.diff(knots) > 1e-12 * np.ptp(knots)):
        yield trace(lambda t: (at := weighted(t))[:, :3] / at[:, 3:], knots[i], np.nextafter(knots[i + 1], -np.inf))


def _boundaries(hatch: Any) -> Iterator[_Shape]:
    """For a drawing that has nothing but filled areas."""
    from ezdxf import path

    for boundary in path.from_hatch(hatch):
        for entity in path.to_splines_and_polylines([boundary]):
            if pieces := list(_pieces(entity)):
                yield _Shape(*from_pieces(pieces), hatch.dxf.layer)
