"""Pictures: grey ones, whose pixels are the values, and false-colour ones, whose colours stand for them."""

import io
import json
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.files import Progress
from heatgui.formats.maps import flir, palettes
from heatgui.formats.maps.choices import Fractions, MapChoices
from heatgui.formats.maps.field import (
    WHOLE,
    Field,
    Layer,
    Offers,
    check_pixels,
    fractions,
    frame_index,
    summarize,
    usable,
    window,
)
from heatgui.formats.maps.matrix import Matrices
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box

OWN_KEY = "heatgui"  # of the PNG text that tells how to read an exported field
_SIGNATURES = (
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"II*\0",
    b"MM\0*",
    b"II+\0",
    b"MM\0+",
    b"GIF8",
    b"RIFF",
    b"FFF\0",
)
_STUDIED = 2000  # pixels a side: a larger colour picture is read at every second or third pixel


def is_picture(content: bytes) -> bool:
    return content.startswith(_SIGNATURES) or (content.startswith(b"BM") and content[6:10] == bytes(4))


def open_picture(content: bytes) -> Layer:
    with files.reading("a picture"), warnings.catch_warnings(action="ignore"):
        if (celsius := flir.temperatures(content)) is not None:
            return Matrices(
                [celsius], labels=["(°C)"], notes=("These are the camera's radiometric temperatures.",)
            )
        if content.startswith((b"II", b"MM")):
            return Picture(_TiffPages(content))
        return _with_pillow(content)


class Picture:
    """A layer. Each frame is (rows, columns), or has 2 to 4 channels after those."""

    def __init__(self, frames: Sequence[Reals], told: dict[str, Any] | None = None) -> None:
        self._frames, self._told = frames, told or {}
        self._studied: tuple[int, _Frame] | None = None

    def offers(self, choices: MapChoices) -> Offers:
        frame = self._frame(min(choices.frame or len(self._frames), len(self._frames)) - 1)
        return Offers(frames=len(self._frames), picture=frame.colours)

    def read(self, choices: MapChoices, progress: Progress) -> Field:
        index = frame_index(choices, len(self._frames))
        frame, told = self._frame(index), self._told
        progress(0.3)
        named = choices.colours or (None if choices.colour_bar else told.get("colours"))
        ends = choices.ends or told.get("ends")
        if frame.grey is not None and not (named or choices.colour_bar or frame.bar):
            field = frame.as_grey(ends)
        else:
            field = frame.as_colours(named, choices.colour_bar, choices.crop or told.get("crop"), ends)
        used = field.used | ({"frame": index + 1} if len(self._frames) > 1 else {})
        if told and not choices.crop:
            left, right, bottom, top = told["crop"]
            plate = Box(*told["extent"])
            width, height = plate.width / (right - left), plate.height / (top - bottom)
            x0, y0 = plate.x0 - left * width, plate.y0 - bottom * height
            field = replace(field, extent=Box(x0, x0 + width, y0, y0 + height), length_unit="m")
        return replace(field, used=used, **({"unit": "°C", "quantity": "temperature"} if told else {}))  # type: ignore[arg-type]

    def _frame(self, index: int) -> "_Frame":
        if self._studied is None or self._studied[0] != index:
            with files.reading("a picture"):
                self._studied = index, _Frame(self._frames[index])
        return self._studied[1]


class _Frame:
    def __init__(self, pixels: Reals) -> None:
        pixels = np.atleast_3d(pixels.astype(np.uint8) * 255 if pixels.dtype == bool else pixels)
        if (
            pixels.ndim != 3
            or pixels.shape[2] > 4
            or pixels.dtype.kind not in "uif"
            or min(pixels.shape[:2]) < 2
        ):
            raise InputError("is not a picture of at least 2 × 2 pixels in grey or in colour; save it as one")
        self.shape = pixels.shape[:2]
        self.white = float(np.iinfo(pixels.dtype).max) if pixels.dtype.kind in "ui" else None
        self.clear = pixels[..., -1] == 0 if pixels.shape[2] in (2, 4) else None
        self._step = -(-max(self.shape) // _STUDIED)
        few = pixels[self._step // 2 :: self._step, self._step // 2 :: self._step]
        few = few if min(few.shape[:2]) > 1 else pixels
        self._few_clear = few[..., -1] == 0 if self.clear is not None else None
        tinted = few.shape[2] > 2 and (abs(few[..., :2].astype(np.float32) - few[..., 1:3]) > 2).any()
        self.grey = None if tinted else pixels[..., 0]
        self.colours: Reals | None = None  # bytes, unless the pixels are finer than a screen's
        if tinted or pixels.dtype == np.uint8:
            rgb = few[..., :3] if few.shape[2] > 2 else few[..., [0, 0, 0]]
            if rgb.dtype != np.uint8:
                rgb = np.rint(np.clip(np.nan_to_num(rgb / (self.white or 1)), 0, 1) * 255)
            self.colours = rgb.astype(np.uint8)
            if self._few_clear is not None:
                self.colours[self._few_clear] = 255

    @cached_property
    def bar(self) -> Fractions | None:
        from heatgui.formats.maps import figure

        found = None if self.colours is None else figure.find_bar(self.colours)
        if found and self.grey is not None and self._margin is None:
            return None  # in a grey picture without margins, a stripe is data
        return fractions(self.colours.shape, *found) if found and self.colours is not None else None

    @cached_property
    def _margin(self) -> Reals | None:
        from heatgui.formats.maps import figure

        return None if self.colours is None else figure.background(self.colours)

    def as_grey(self, ends: Sequence[float] | None) -> Field:
        assert self.grey is not None
        values = usable(self.grey)
        if self.clear is not None and self.clear.any():
            values = np.where(self.clear, np.nan, values)
        if ends and self.white:
            values = ends[0] + values * ((ends[1] - ends[0]) / self.white)
        return Field(
            values,
            summarize(values),
            relative=bool(self.white and not ends),
            used={"colours": "gray"} if self.white else {},
        )

    def as_colours(
        self, name: str | None, bar: Fractions | None, crop: Fractions | None, ends: Sequence[float] | None
    ) -> Field:
        from heatgui.formats.maps import figure, overlays

        if (picture := self.colours) is None:
            raise InputError("has values and not colours in its pixels; leave the colour map out")
        bar = bar or self.bar
        strip = window(picture.shape, bar) if bar else None
        plate = window(picture.shape, crop) if crop else None
        found = (
            figure.find_plate(picture, self._margin, strip)
            if not plate and self._margin is not None
            else None
        )
        part = picture[plate or found or window(picture.shape, WHOLE)].reshape(-1, 3)
        if name or not strip:
            palette = palettes.named(name) if name else palettes.recognize(part)
        else:
            palette = figure.bar_palette(
                picture, figure.without_frame(picture, strip) if bar != self.bar else strip
            )
            if (
                bar == self.bar
                and (palette.match(part[:: len(part) // 2000 + 1])[1] < palettes.NEAR).mean() < 0.5
            ):
                palette, bar, strip = palettes.recognize(part), None, None
        if palette is None:
            raise InputError(
                "is in colours that match no known colour map; crop it, mark its colour bar, or name the map"
            )
        positions, distances = palette.decode(picture)
        # A margin in one of the map's own colours is data, unless a colour bar shows that this is a figure.
        if (
            found
            and self._margin is not None
            and (strip or np.median(distances[self._margin]) > 6 or overlays.is_framed(picture, found))
        ):
            plate = found
        plate = plate or window(picture.shape, WHOLE)
        holes = np.ones(positions.shape, bool)
        holes[plate] = overlays.find(picture[plate], positions[plate], distances[plate])
        if strip:
            holes[figure.grown(strip, 3)] = True
        if self._few_clear is not None:
            holes |= self._few_clear
        low, high = ends or (0, 1)
        values = np.where(holes, np.nan, low + (high - low) * positions)
        crop = crop or fractions(picture.shape, *plate)
        rows, columns = window(self.shape, crop)
        summary = summarize(values[plate])._replace(
            shape=(rows.stop - rows.start, columns.stop - columns.start)
        )
        used: dict[str, object] = {"colours": palette.name, "crop": crop} | (
            {"colour_bar": bar} if bar else {}
        )
        return Field(values, summary, relative=not ends, used=used)


class _TiffPages(Sequence[Reals]):
    """Decodes a page when it is asked for."""

    def __init__(self, content: bytes) -> None:
        import logging

        import tifffile

        logging.getLogger("tifffile").disabled = True  # it would print its doubts about a file's tags
        pages: list[Any] = list(tifffile.TiffFile(io.BytesIO(content)).pages)
        largest = max(pages, key=lambda page: page.size)
        check_pixels(largest.size // min(largest.samplesperpixel, 4))
        self._pages = [page for page in pages if page.shape == largest.shape]

    def __len__(self) -> int:
        return len(self._pages)

    def __getitem__(self, index: Any) -> Any:
        page = self._pages[index]
        pixels = page.asarray()
        if page.axes.startswith("S"):
            pixels = np.moveaxis(pixels, 0, -1)
        if page.photometric == 3 and pixels.dtype == np.uint8:  # indices into a table of colours
            table = page.colormap.T
            pixels = (table >> 8 if table.max() > 255 else table).astype(np.uint8)[pixels]
        if (absent := page.tags.valueof("GDAL_NODATA")) and pixels.ndim == 2:
            pixels = np.where(pixels == float(absent), np.nan, pixels)
        return _upright(pixels, int(page.tags.valueof("Orientation", 1)))


def _with_pillow(content: bytes) -> Picture:
    from PIL import Image

    try:
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "BMP", "GIF", "WEBP"))
    except Image.DecompressionBombError:
        check_pixels(2 * (Image.MAX_IMAGE_PIXELS or 0))
        raise
    check_pixels(image.width * image.height)
    if image.format == "PNG" and content[24] == 16:
        import imagecodecs

        pixels = imagecodecs.png_decode(content)  # Pillow would keep 8 bits of each colour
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


def _upright(pixels: Reals, orientation: int) -> Reals:
    """As a viewer shows it, given the orientation of EXIF and TIFF."""
    pixels = pixels.swapaxes(0, 1) if orientation in (5, 6, 7, 8) else pixels
    return pixels[:: -1 if orientation in (3, 4, 7, 8) else 1, :: -1 if orientation in (2, 3, 6, 7) else 1]
