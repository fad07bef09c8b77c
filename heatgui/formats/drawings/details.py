"""What heatgui's own drawings say beside their shapes: as XDATA in a DXF, and as data- attributes in an SVG."""

from collections.abc import Mapping
from contextlib import suppress
from math import isfinite
from typing import Any

APPLICATION = "HEATGUI"  # the name under which a DXF holds them, as texts "key=value"
PREFIX = "data-heatgui-"  # before each key in an SVG

_TEXTS = ("name", "ports")  # of a cell, and of a channel
_NUMBERS = ("width", "power", "resistance")  # of a stretch in the drawing's unit, and of a cell in W and K/W


def parsed(texts: Mapping[str, str]) -> tuple[float | None, dict[str, Any]]:
    """The width among the texts, and the other details that make sense."""
    details: dict[str, Any] = {key: texts[key] for key in _TEXTS if key in texts}
    for key in texts.keys() & _NUMBERS:
        with suppress(ValueError):
            if isfinite(number := float(texts[key])):
                details[key] = number
    width = details.pop("width", 0)
    return width if width > 0 else None, details
