"""One picture's pixels: grey, so that they are the values, or in false colours that stand for them."""

from collections.abc import Sequence
from functools import cached_property
from math import ceil

import numpy as np

from heatgui.formats.maps import colour_bar, figure, overlays, palettes
from heatgui.formats.maps.choices import Fractions
from heatgui.formats.maps.field import WHOLE, Field, fractions, summarize, usable, window
from heatgui.formats.maps.figure import Window
from heatgui.formats.maps.palettes import Palette
from heatgui.formats.refusals import refused
from heatgui.geometry.arrays import Reals

STUDIED = 2000  # pixels a side: a larger colour picture is read at every second or third pixel

_TINT = 2  # the most by which R, G and B differ in a grey pixel, after compression
_OFF_THE_MAP = 6  # a distance in RGB: a margin so far from every colour of the map is not data
_SAMPLED = 2000  # pixels, that show whether a bar's colours are those of the data


class Bitmap:
    """The pixels are (rows, columns), or have 2 to 4 channels after those. `white` is their largest possible value."""

    def __init__(self, pixels: Reals, white: int | None = None) -> None:
        pixels = np.atleast_3d(pixels.astype(np.uint8) * 255 if pixels.dtype == bool else pixels)
        if pixels.ndim != 3 or pixels.shape[2] > 4 or pixels.dtype.kind not in "uif" or min(pixels.shape[:2]) < 2:
            template = "is not a picture of at least 2 × 2 pixels in grey or in colour; save it as one"
            raise refused("not_a_picture", template)
        self._pixels = pixels
        self._white = white or (np.iinfo(pixels.dtype).max if pixels.dtype.kind in "ui" else None)
        step = min(ceil(max(pixels.shape) / STUDIED), min(pixels.shape[:2]) // 2)
        studied = pixels[step // 2 :: step, step // 2 :: step]
        self._is_transparent = _transparent(studied)
        self._is_grey = _is_grey(studied)
        self.colours: Reals | None = None  # bytes (rows, columns, 3), unless its greys are finer than a screen's
        if pixels.dtype == np.uint8 or not self._is_grey:
            self.colours = _as_bytes(studied, self._white or 1)
            self.colours[self._is_transparent] = 255

    @property
    def is_plain_grey(self) -> bool:
        """It is, if each pixel is a value, with no colours, axes or colour bar."""
        if not self._is_grey or self.colours is None or self._margin is None:
            return self._is_grey
        return not (self._bar or (self._plate and figure.is_boxed(self.colours, self._plate)))

    def as_grey(self, ends: Sequence[float] | None) -> Field:
        values = usable(self._pixels[..., 0])
        if self._pixels.shape[2] in (2, 4):
            values = np.where(_transparent(self._pixels), np.nan, values)
        if self._white is None:
            return Field(values, summarize(values))
        if ends:
            values = ends[0] + values * ((ends[1] - ends[0]) / self._white)
        return Field(values, summarize(values), relative=not ends, used={"colours": "gray"})

    def as_colours(
        self, name: str | None, bar: Fractions | None, crop: Fractions | None, ends: Sequence[float] | None
    ) -> Field:
        """Reads each colour's value. What is left out is looked for in the picture."""
        if (rgb := self.colours) is None:
            raise refused("not_in_colours", "has values and not colours in its pixels; leave the colour map out")
        whole = window(rgb.shape, WHOLE)
        plate = window(rgb.shape, crop) if crop else self._plate or whole
        palette, strip = self._palette(rgb, rgb[plate].reshape(-1, 3), name, bar)
        positions, distances = palette.decode(rgb)
        if not crop and self._margin is not None:
            # A margin in one of the map's own colours is data, unless something shows that this is a figure.
            is_figure = strip or np.median(distances[self._margin]) > _OFF_THE_MAP or figure.is_boxed(rgb, plate)
            plate = plate if is_figure else whole
        is_hidden = np.ones(positions.shape, bool)
        is_hidden[plate] = overlays.find(rgb[plate], positions[plate], distances[plate])
        if strip:
            is_hidden[strip if crop else figure.grown(strip, figure.AROUND_A_BAR)] = True
        low, high = ends or (0, 1)
        values = np.where(is_hidden | self._is_transparent, np.nan, low + (high - low) * positions)
        crop = crop or fractions(rgb.shape, *plate)
        rows, columns = window(self._pixels.shape, crop)
        summary = summarize(values[plate])._replace(shape=(rows.stop - rows.start, columns.stop - columns.start))
        used: dict[str, object] = {"colours": palette.name, "crop": crop}
        used |= {"colour_bar": fractions(rgb.shape, *strip)} if strip else {}
        return Field(values, summary, relative=not ends, used=used)

    def _palette(
        self, rgb: Reals, data: Reals, name: str | None, bar: Fractions | None
    ) -> tuple[Palette, Window | None]:
        """Finds the colour map of the plate's pixels `data`, and where the colour bar is."""
        strip = window(rgb.shape, bar) if bar else self._bar
        if name:
            return palettes.named(name), strip
        if strip:
            palette = colour_bar.palette(rgb, figure.without_border(rgb, strip) if bar else strip)
            distances = palette.match(data[:: len(data) // _SAMPLED + 1])[1]
            if bar or np.median(distances) < palettes.NEAR:
                return palette, strip
        if known := palettes.recognize(data):
            return known, None
        template = "is in colours that match no known colour map; crop it, mark its colour bar, or name the map"
        raise refused("unknown_colours", template)

    @cached_property
    def _margin(self) -> Reals | None:
        return None if self.colours is None else figure.background(self.colours)

    @cached_property
    def _bar(self) -> Window | None:
        return None if self.colours is None else colour_bar.find(self.colours, self._margin)

    @cached_property
    def _plate(self) -> Window | None:
        if self.colours is None or self._margin is None:
            return None
        return figure.find_plate(self.colours, self._margin, self._bar)


def _transparent(pixels: Reals) -> Reals:
    return pixels[..., -1] == 0 if pixels.shape[2] in (2, 4) else np.zeros(pixels.shape[:2], bool)


def _is_grey(pixels: Reals) -> bool:
    return pixels.shape[2] < 3 or not (abs(pixels[..., :2].astype(np.float32) - pixels[..., 1:3]) > _TINT).any()


def _as_bytes(pixels: Reals, white: int) -> Reals:
    rgb = pixels[..., :3] if pixels.shape[2] > 2 else pixels[..., [0, 0, 0]]
    if white != 255:
        rgb = np.rint(np.clip(np.nan_to_num(rgb / white), 0, 1) * 255)
    return rgb.astype(np.uint8)
