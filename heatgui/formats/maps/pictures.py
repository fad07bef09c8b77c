"""Picture files, decoded at their full depth and the way up that a viewer shows them."""

import io
import json
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from heatgui.formats import files
from heatgui.formats.files import Progress
from heatgui.formats.maps import flir
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field, Layer, Offers, check_pixels, frame_index
from heatgui.formats.maps.frame import Frame
from heatgui.formats.maps.matrix import Matrices
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box

OWN_KEY = "heatgui"  # of the PNG text that tells how to read an exported field
_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"GIF8", b"RIFF", b"FFF\0")


def is_picture(content: bytes) -> bool:
    bitmap = content.startswith(b"BM") and content[6:10] == bytes(4)
    return content.startswith(_SIGNATURES) or bitmap or bool(re.match(rb"P[2356]\s+(#|\d+\s+\d+\s)", content))


def open_picture(content: bytes) -> Layer:
    with files.reading("a picture"), warnings.catch_warnings(action="ignore"):
        if (celsius := flir.temperatures(content)) is not None:
            return Matrices([celsius], labels=["(°C)"], notes=("These are the camera's radiometric temperatures.",))
        if content.startswith((b"II", b"MM")):
            return Picture(_TiffPages(content))
        return _with_pillow(content)


class Picture:
    """A layer. Each frame is (rows, columns), or has 2 to 4 channels after those."""

    def __init__(self, frames: Sequence[Reals], told: dict[str, Any] | None = None) -> None:
        self._frames, self._told = frames, told or {}
        self._studied: tuple[int, Frame] | None = None

    def offers(self, choices: MapChoices) -> Offers:
        frame = self._frame(min(choices.frame or len(self._frames), len(self._frames)) - 1)
        return Offers(frames=len(self._frames), picture=frame.colours)

    def read(self, choices: MapChoices, progress: Progress) -> Field:
        index = frame_index(choices, len(self._frames))
        frame, told = self._frame(index), self._told
        progress(0.3)
        named = choices.colours or (None if choices.colour_bar else told.get("colours"))
        ends = choices.ends or told.get("ends")
        if not (named or choices.colour_bar) and frame.is_plain_grey:
            field = frame.as_grey(ends)
        else:
            field = frame.as_colours(named, choices.colour_bar, choices.crop or told.get("crop"), ends)
        used = field.used | ({"frame": index + 1} if len(self._frames) > 1 else {})
        return _as_exported(replace(field, used=used), told) if told else replace(field, used=used)

    def _frame(self, index: int) -> Frame:
        if self._studied is None or self._studied[0] != index:
            with files.reading("a picture"):
                self._studied = index, Frame(self._frames[index])
        return self._studied[1]


class _TiffPages(Sequence[Reals]):
    """Decodes a page when it is asked for."""

    def __init__(self, content: bytes) -> None:
        import logging

        import tifffile

        logging.getLogger("tifffile").disabled = True  # it would print its doubts about a file's tags
        pages: list[Any] = list(tifffile.TiffFile(io.BytesIO(content)).pages)
        largest = max(pages, key=lambda page: page.size)
        check_pixels(largest.size // min(largest.samplesperpixel, 4))
        # Three or four frames of floats are often saved as if they were the planes of a colour picture.
        stacked = largest.axes == "SYX" and largest.dtype.kind == "f"
        planes = range(largest.shape[0]) if stacked else [None]
        self._pages = [(page, plane) for page in pages if page.shape == largest.shape for plane in planes]

    def __len__(self) -> int:
        return len(self._pages)

    def __getitem__(self, index: Any) -> Any:
        page, plane = self._pages[index]
        pixels = page.asarray()
        if page.axes.startswith("S"):
            pixels = np.moveaxis(pixels, 0, -1) if plane is None else pixels[plane]
        if page.photometric == 3 and pixels.dtype == np.uint8:  # indices into a table of colours
            table = page.colormap.T
            pixels = (table >> 8 if table.max() > 255 else table).astype(np.uint8)[pixels]
        if (absent := page.tags.valueof("GDAL_NODATA")) and pixels.ndim == 2:
            pixels = np.where(pixels == float(absent), np.nan, pixels)
        return _upright(pixels, int(page.tags.valueof("Orientation", 1)))


def _with_pillow(content: bytes) -> Picture:
    from PIL import Image

    try:
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "BMP", "GIF", "WEBP", "PPM"))
    except Image.DecompressionBombError:
        check_pixels(2 * (Image.MAX_IMAGE_PIXELS or 0))
        raise
    check_pixels(image.width * image.height)
    if image.format == "PNG" and content[24] == 16:
        import imagecodecs

        pixels = imagecodecs.png_decode(content)  # Pillow would keep 8 bits of each colour
    elif image.mode == "I":
        pixels = np.asarray(image).astype(np.uint16)
    elif image.mode in ("L", "LA", "RGB", "RGBA"):
        pixels = np.asarray(image)
    else:
        pixels = np.asarray(image.convert("RGBA" if image.has_transparency_data else "RGB"))
    return Picture([_upright(pixels, image.getexif().get(0x0112, 1))], _own_notes(image.info, image.size))


def _own_notes(info: dict[Any, Any], size: tuple[int, int]) -> dict[str, Any] | None:
    """What heatgui wrote into its own export, unless another program has cropped the picture since."""
    told = json.loads(info.get(OWN_KEY, "{}"))
    if told.get("size") != list(size):
        return None
    checked = MapChoices(colours=told["colours"], ends=told["ends"], crop=told["crop"])
    return checked.to_data() | {"crop": checked.crop, "extent": Box(*map(float, told["extent"]))}


def _as_exported(field: Field, told: dict[str, Any]) -> Field:
    """With the unit, and the extent of the whole picture that gives the plate its own."""
    (left, right, bottom, top), plate = told["crop"], told["extent"]
    width, height = plate.width / (right - left), plate.height / (top - bottom)
    x0, y0 = plate.x0 - left * width, plate.y0 - bottom * height
    extent = Box(x0, x0 + width, y0, y0 + height)
    return replace(field, unit="°C", quantity="temperature", extent=extent, length_unit="m")


def _upright(pixels: Reals, orientation: int) -> Reals:
    """As a viewer shows it, given the orientation of EXIF and TIFF."""
    pixels = pixels.swapaxes(0, 1) if orientation in (5, 6, 7, 8) else pixels
    return pixels[:: -1 if orientation in (3, 4, 7, 8) else 1, :: -1 if orientation in (2, 3, 6, 7) else 1]
