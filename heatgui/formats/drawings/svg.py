"""The curves of an SVG file, at their true size and the right way up."""

import gzip
import io
import re
from collections.abc import Iterator
from functools import partial
from math import comb
from typing import Any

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


def read(content: bytes, progress: Progress) -> Drawing:
    with files.reading("an SVG drawing"):
        if content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(LARGEST_UNPACKED)
        text = re.sub(r"^[^<]*(?:<\?xml[^>]*>)?", "", decode(content), count=1).rstrip("` \n")
        check_size(text.count("<") // 3)
        text, unit, pixels = _with_plain_root(_with_definitions_hidden(text))
        progress(0.1)
        # reify=False: a skewed arc is only right if it is traced first and transformed after.
        page = svgelements.SVG.parse(io.StringIO(text), reify=False, on_error="raise")
        shapes, strokes = list(_shapes(page, "")), []
        height = page.height if isinstance(page, svgelements.SVG) and page.viewbox else _declared_height(page)
        for i, (shape, layer) in enumerate(shapes):
            progress(0.5 + 0.5 * i / len(shapes))
            a, b, c, d, e, f = (float(getattr(shape.transform, name)) for name in "abcdef")
            for z, joints in _subpaths(shape):
                on_page = complex(a, -b) * z.real + complex(c, -d) * z.imag + complex(e, height - f)
                strokes.append(Stroke(on_page / pixels, joints, layer))
    return Drawing(strokes, unit)


def _with_definitions_hidden(text: str) -> str:
    """svgelements 1.9 draws what is inside a symbol, a mask or a marker where it is defined.

    It also fails on a path without data.
    """
    text = re.sub(r"(?s)<!--.*?-->|<(?:symbol|mask|marker)\b[^>]*/>|<path\b(?![^>]*\sd\s*=)[^>]*/>", "", text)
    return re.sub(
        r"</(?:symbol|mask|marker)\s*>", "</g></defs>", re.sub(r"<(?:symbol|mask|marker)\b", "<defs><g", text)
    )


def _with_plain_root(text: str) -> tuple[str, str, float]:
    """The text with a width and a height that the parser gets right; their unit; and the pixels in one."""
    root = re.search(r"<(?:\w+:)?svg\b(?:[^>\"']|\"[^\"]*\"|'[^']*')*>", text)
    if root is None:
        raise InputError("is XML, but not SVG; save the drawing as SVG or DXF")
    tag, sizes = root[0], {}
    for name in ("width", "height"):
        length = r"\s*([-+\d.eE]*?)\s*([a-zA-Z%]*)\s*"
        styled = re.search(rf"(?<=[\"'; ]){name}\s*:{length}(?=[;\"'])", tag)
        for found in filter(None, (re.search(rf"\s{name}\s*=\s*[\"']{length}[\"']", tag), styled)):
            tag = tag.replace(found[0], "", 1)
            if found[1] and found[2].lower() in ("", "px", "mm", "cm", "in", "pt", "pc"):
                sizes[name] = float(found[1]), found[2].lower() or "px"
    box = re.search(r"viewBox\s*=\s*[\"']([^\"']*)", tag)
    view = [float(part) for part in re.split(r"[\s,]+", box[1].strip())[2:]] if box else []
    per_unit = {"px": 1, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "pt": 96 / 72, "pc": 16}
    unit = next((unit for _, unit in sizes.values()), "px").replace("pc", "pt")
    pixels = {name: number * per_unit[own] for name, (number, own) in sizes.items()}
    if len(view) == 2 and min(view) > 0:  # a side that is left out follows the other, or the viewBox
        scale = pixels.get("width", 0) / view[0] or pixels.get("height", 0) / view[1] or 1
        pixels = {"width": view[0] * scale, "height": view[1] * scale} | pixels
    sides = "".join(f' {name}="{size!r}"' for name, size in pixels.items())
    tag = re.sub(r"svg(?![:\w])", f"svg{sides}", tag, count=1)
    return text[: root.start()] + tag + text[root.end() :], unit, per_unit[unit]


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
    return np.sum(
        [comb(n, i) * point * t**i * (1 - t) ** (n - i) for i, point in enumerate(controls)], axis=0
    )
