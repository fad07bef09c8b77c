"""The properties of an SVG element, and the lengths and transforms that they spell."""

import re
from collections import defaultdict
from typing import NamedTuple
from xml.etree.ElementTree import Element

import svgelements

from heatgui.formats.drawings.svg_shapes import NUMBER
from heatgui.geometry.arrays import Points
from heatgui.geometry.box import Box

PIXELS = {"px": 1, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "pt": 96 / 72, "pc": 16}

_LENGTH = re.compile(rf"\s*({NUMBER.pattern})\s*([a-z%]*)\s*")
_FONT_UNITS = {"em": 16, "rem": 16, "ex": 8}  # pixels, in a browser's usual font
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_ALIGNMENTS = {"min": 0, "mid": 0.5, "max": 1}


class Transform(NamedTuple):
    """It takes x + iy to x × `x_axis` + y × `y_axis` + `origin`."""

    x_axis: complex = 1
    y_axis: complex = 1j
    origin: complex = 0j

    def __call__(self, z: Points) -> Points:
        return self.x_axis * z.real + self.y_axis * z.imag + self.origin


class StyleSheet:
    """The rules of a drawing's <style> elements, as far as they select by tag, class or id."""

    def __init__(self, root: Element) -> None:
        self._rules: dict[str, dict[str, str]] = defaultdict(dict)
        text = re.sub(r"(?s)/\*.*?(?:\*/|$)", "", " ".join(style.text or "" for style in root.iter("style")))
        for rule in text.split("}"):
            selectors, _, declarations = rule.rpartition("{")
            for selector in selectors.split(","):
                self._rules[selector.strip()] |= _declared(declarations)

    def properties(self, element: Element) -> dict[str, str]:
        """The element's attributes, overridden by the rules that select it and by its own style."""
        classes = [f".{name}" for name in element.get("class", "").split()]
        selectors = ["*", element.tag, *classes, *(element.tag + name for name in classes), f"#{element.get('id')}"]
        properties = dict(element.attrib)
        for selector in selectors:
            properties |= self._rules.get(selector, {})
        return properties | _declared(element.get("style", ""))


def _declared(style: str) -> dict[str, str]:
    pairs = (declaration.partition(":") for declaration in style.split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, colon, value in pairs if colon}


def number_and_unit(text: str) -> tuple[float, str] | None:
    found = _LENGTH.fullmatch(text.lower())
    return (float(found[1]), found[2] or "px") if found else None


def length(text: str, whole: float) -> float:
    """A length in user units. A percentage is of `whole`, and nothing counts as 0."""
    if text.strip() in ("", "auto"):
        return 0.0
    number, unit = number_and_unit(text) or (0, "")
    if (factor := (PIXELS | _FONT_UNITS | {"%": whole / 100}).get(unit)) is None:
        raise ValueError(f"'{text[:20]}' is no length")
    return number * factor


def view_box(properties: dict[str, str]) -> Box | None:
    numbers = [float(number) for number in NUMBER.findall(properties.get("viewBox", ""))]
    if len(numbers) != 4 or min(numbers[2:]) <= 0:
        return None
    x, y, width, height = numbers
    return Box(x, x + width, y, y + height)


def fitted(view: Box, size: complex, properties: dict[str, str]) -> Transform:
    """The transform that shows a viewBox in a viewport of this width + i × height."""
    aspect = properties.get("preserveAspectRatio", "").lower()
    x_scale = size.real / view.width
    y_scale = size.imag / view.height
    if "none" not in aspect:
        x_scale = y_scale = (max if "slice" in aspect else min)(x_scale, y_scale)
    x_share, y_share, *_ = (_ALIGNMENTS[word] for word in [*re.findall("min|mid|max", aspect), "mid", "mid"])
    left = x_share * (size.real - x_scale * view.width) - x_scale * view.x0
    top = y_share * (size.imag - y_scale * view.height) - y_scale * view.y0
    return Transform(x_scale, 1j * y_scale, complex(left, top))


def transform(properties: dict[str, str], reference: Box) -> Transform:
    """The element's transform, about its transform-origin in the reference box."""
    matrix = svgelements.Matrix(properties["transform"])
    matrix.render(ppi=PIXELS["in"], width=reference.width, height=reference.height)
    a, b, c, d, e, f = (float(getattr(matrix, name)) for name in "abcdef")
    pivot = _pivot(properties.get("transform-origin", "0 0"), reference)
    x_axis, y_axis = complex(a, b), complex(c, d)
    return Transform(x_axis, y_axis, complex(e, f) + pivot - x_axis * pivot.real - y_axis * pivot.imag)


def _pivot(text: str, reference: Box) -> complex:
    x, y, *_ = [*text.lower().replace(",", " ").split(), "center", "center"]
    if x in ("top", "bottom") or y in ("left", "right"):
        x, y = y, x
    offset = complex(length(_SIDES.get(x, x), reference.width), length(_SIDES.get(y, y), reference.height))
    return complex(reference.x0, reference.y0) + offset
