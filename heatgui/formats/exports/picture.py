"""The temperature field as a PNG with its colour bar, which heatgui can read back as a map."""

import io
import json

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from PIL.PngImagePlugin import PngInfo

from heatgui.design import Design
from heatgui.formats.maps import palettes
from heatgui.formats.maps.field import fractions
from heatgui.formats.maps.pictures import OWN_KEY
from heatgui.geometry.arrays import Reals
from heatgui.solver import solve

COLOURS = "inferno"
_LONGEST, _MARGIN, _BAR = 900, 40, 24  # pixels


def field(design: Design) -> bytes:
    box = design.plate.box
    columns, rows = (max(round(_LONGEST * side / max(box.width, box.height)), 2) for side in (box.width, box.height))
    values = solve(design).field(columns, rows)
    low, high = float(values.min()), float(values.max())
    tall = max(rows, 240)
    page = Image.new("RGB", (max(columns, 240) + 2 * _MARGIN + 130, tall + 2 * _MARGIN), "white")
    page.paste(painted(values, low, high), (_MARGIN, _MARGIN))
    left = page.width - 130
    page.paste(painted(np.linspace(0, 1, tall)[:, None].repeat(_BAR, 1), 0, 1), (left, _MARGIN))
    pen, font = ImageDraw.Draw(page), ImageFont.load_default(16)
    for share, label in zip(np.linspace(0, 1, 5), scale_labels(low, high, 5), strict=True):
        pen.text((left + _BAR + 8, _MARGIN + (1 - share) * tall), f"{label} °C", "black", font, "lm")
    pen.text((_MARGIN, _MARGIN + rows + 10), f"{box.width * 1e3:.5g} x {box.height * 1e3:.5g} mm", "black", font)
    crop = fractions(page.size[::-1], slice(_MARGIN, _MARGIN + rows), slice(_MARGIN, _MARGIN + columns))
    notes = PngInfo()
    told = {"size": page.size, "colours": COLOURS, "ends": (low, high), "crop": crop, "extent": box}
    notes.add_text(OWN_KEY, json.dumps(told))
    page.save(stream := io.BytesIO(), "PNG", pnginfo=notes)
    return stream.getvalue()


def painted(values: Reals, low: float, high: float) -> Image.Image:
    """Of values whose row 0 is at the bottom."""
    return Image.fromarray(palettes.named(COLOURS).paint((values[::-1] - low) / (high - low or 1)))


def scale_labels(low: float, high: float, count: int) -> list[str]:
    places = min(max(2 - int(np.floor(np.log10(high - low or 1))), 0), 8)
    return [f"{value:.{places}f}" for value in np.linspace(low, high, count)]
