"""The curves of an SVG file, at their true size and the right way up."""

import gzip
import io
import re
from collections.abc import Iterator
from functools import partial
from math import comb
from typing import Any
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

import numpy as np
import svgelements

from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.drawings.stroke import Drawing, Stroke, check_size, from_pieces, trace
from heatgui.formats.files import Progress
from heatgui.formats.text import decode
from heatgui.geometry.arrays import Points, Reals

LARGEST_UNPACKED = 100_000_000  # bytes

_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_SVG, _HREF = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}href"
_FRAME = ("width", "height", "viewBox", "preserveAspectRatio")  # what fits a symbol to its place
_PIXELS = {"px": 1, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "pt": 96 / 72, "pc": 16}


def read(content: bytes, progress: Progress) -> Drawing:
    with files.reading("an SVG drawing"):
        if content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(LARGEST_UNPACKED)
        text = re.sub(r"^[^<]*(?:<\?xml[^>]*>)?", "", decode(content), count=1).rstrip("` \n")
        check_size(text.count("<") // 3)
        root = fromstring(re.sub(r"(?s)<!--.*?-->", "", text))  # XML forbids the -- that people put in comments
        if root.tag.removeprefix(_SVG) != "svg":
            raise InputError("is XML, but not SVG; save the drawing as SVG or DXF")
        _mend(root)
        unit = _size_in_pixels(root)
        progress(0.1)
        # reify=False: a skewed arc is only right if it is traced first and transformed after.
        page = svgelements.SVG.parse(io.BytesIO(tostring(root)), reify=False, on_error="raise")
        shapes, strokes = list(_shapes(page, "")), []
        height = page.height if isinstance(page, svgelements.SVG) and page.viewbox else _declared_height(page)
        for i, (shape, layer) in enumerate(shapes):
            progress(0.5 + 0.5 * i / len(shapes))
            a, b, c, d, e, f = (float(getattr(shape.transform, name)) for name in "abcdef")
            for z, joints in _subpaths(shape):
                on_page = complex(a, -b) * z.real + complex(c, -d) * z.imag + complex(e, height - f)
                strokes.append(Stroke(on_page / _PIXELS[unit], joints, layer))
    return Drawing(strokes, unit)


def _mend(root: Element) -> None:
    """Works round svgelements 1.9.

    It draws what is inside a symbol, a mask or a marker where it is defined, ignores a symbol's viewBox,
    and fails on a path without data.
    """
    elements = list(root.iter())
    for element in elements:
        element.tag = element.tag.removeprefix(_SVG)
    symbols = {f"#{symbol.get('id')}": symbol for symbol in root.iter("symbol") if symbol.get("viewBox")}
    for element in elements:
        link = element.get("href") or element.get(_HREF, "")
        if element.tag == "use" and link in symbols:
            given = symbols[link].attrib | element.attrib
            frame = {name: given[name] for name in _FRAME if name in given}
            SubElement(SubElement(element, "svg", frame), "use", href=link)
            element.attrib = {name: text for name, text in element.items() if name not in ("href", _HREF)}
        elif element.tag == "path":
            element.attrib.setdefault("d", "")
    for element in elements:
        if element.tag in ("symbol", "mask", "marker"):
            group = Element("g", element.attrib)
            group.extend(element)
            element.clear()
            element.tag = "defs"
            element.append(group)


def _size_in_pixels(root: Element) -> str:
    """Gives the page a width and a height that the parser gets right, and returns their unit."""
    styles = dict(re.findall(r"([\w-]+)\s*:([^;]*)", root.get("style", "")))
    sizes = {}
    for name in ("width", "height"):
        for text in (root.attrib.pop(name, ""), styles.pop(name, "")):
            found = re.fullmatch(r"\s*([-+\d.e]+?)\s*([a-z]*)\s*", text.lower())
            if found and (unit := found[2] or "px") in _PIXELS:
                sizes[name] = float(found[1]), unit
    root.set("style", ";".join(map(":".join, styles.items())))
    view = [float(part) for part in re.split(r"[\s,]+", root.get("viewBox", "").strip())[2:]]
    pixels = {name: number * _PIXELS[unit] for name, (number, unit) in sizes.items()}
    if len(view) == 2 and min(view) > 0:  # a side that is left out follows the other, or the viewBox
        scale = pixels.get("width", 0) / view[0] or pixels.get("height", 0) / view[1] or 1
        pixels = {"width": view[0] * scale, "height": view[1] * scale} | pixels
    root.attrib |= {name: repr(size) for name, size in pixels.items()}
    return next((unit for _, unit in sizes.values()), "px").replace("pc", "pt")


def _declared_height(page: Any) -> float:
    return float(page.values.get("attributes", {}).get("height", 0))


def _shapes(element: Any, layer: str) -> Iterator[tuple[Any, str]]:
    """Each visible shape, with the name of the innermost group that has one."""
    own = element.values.get("attributes", {})
    if isinstance(element, svgelements.Shape):
        unsized = isinstance(element, svgelements.Rect) and not {"width", "height"} <= own.keys()
        if element.values.get("visibility") not in ("hidden", "collapse") and not unsized:
            yield element, layer or own.get(_LABEL) or own.get("id") or ""
    elif isinstance(element, list):
        named = own.get(_LABEL) or (own.get("id") if own.get("tag") == "g" else None)
        for child in element:
            yield from _shapes(child, named or layer)


def _subpaths(shape: Any) -> Iterator[tuple[Points, Reals]]:
    pieces: list[Points] = []
    for segment in [*shape.segments(transformed=False), svgelements.Move()]:
        drawn = not isinstance(segment, svgelements.Move)
        if drawn and segment.start is not None:
            pieces.append(_traced(segment))
        if pieces and (not drawn or isinstance(segment, svgelements.Close)):
            yield from_pieces(pieces)
            pieces = []


def _traced(segment: Any) -> Points:
    if isinstance(segment, svgelements.Arc) and segment.sweep:
        return trace(lambda t: np.asarray(segment.npoint(t)) @ [1, 1j])
    if isinstance(segment, svgelements.QuadraticBezier | svgelements.CubicBezier):
        return trace(partial(_bezier, [complex(point.x, point.y) for point in segment]))
    return np.array([complex(point.x, point.y) for point in (segment.start, segment.end)])


def _bezier(controls: list[complex], t: Reals) -> Points:
    n = len(controls) - 1
    return np.sum([comb(n, i) * point * t**i * (1 - t) ** (n - i) for i, point in enumerate(controls)], axis=0)
