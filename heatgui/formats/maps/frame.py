"""One picture: grey, so that its pixels are the values, or in false colours that stand for them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.maps import figure, overlays, palettes
from heatgui.formats.maps.choices import Fractions
from heatgui.formats.maps.field import WHOLE, Field, fractions, summarize, usable, window
from heatgui.formats.maps.figure import Window
from heatgui.formats.maps.palettes import Palette
from heatgui.geometry.arrays import Reals

STUDIED = 2000  # pixels a side: a larger colour picture is read at every second or third pixel


class Frame:
    """Of pixels (rows, columns), or with 2 to 4 channels after those."""

    def __init__(self, pixels: Reals) -> None:
        pixels = np.atleast_3d(pixels.astype(np.uint8) * 255 if pixels.dtype == bool else pixels)
        if pixels.ndim != 3 or pixels.shape[2] > 4 or pixels.dtype.kind not in "uif" or min(pixels.shape[:2]) < 2:
            raise InputError("is not a picture of at least 2 × 2 pixels in grey or in colour; save it as one")
        self._pixels = pixels
        self._white = float(np.iinfo(pixels.dtype).max) if pixels.dtype.kind in "ui" else None
        step = min(-(-max(pixels.shape) // STUDIED), min(pixels.shape[:2]) // 2)
        few = pixels[step // 2 :: step, step // 2 :: step]
        self._clear = _transparent(few)
        self._is_grey = few.shape[2] < 3 or not (abs(few[..., :2].astype(np.float32) - few[..., 1:3]) > 2).any()
        self.colours: Reals | None = None  # bytes (rows, columns, 3), unless its greys are finer than a screen's
        if pixels.dtype == np.uint8 or not self._is_grey:
            rgb = few[..., :3] if few.shape[2] > 2 else few[..., [0, 0, 0]]
            if rgb.dtype != np.uint8:
                rgb = np.rint(np.clip(np.nan_to_num(rgb / (self._white or 1)), 0, 1) * 255)
            self.colours = rgb.astype(np.uint8)
            self.colours[self._clear] = 255

    @property
    def is_plain_grey(self) -> bool:
        """Whether each pixel is a value, with no colours, axes or colour bar."""
        if not self._is_grey or self.colours is None or self._margin is None:
            return self._is_grey
        return not (self._bar or (self._plate and overlays.is_framed(self.colours, self._plate)))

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
        """What is left out is looked for in the picture."""
        if (picture := self.colours) is None:
            raise InputError("has values and not colours in its pixels; leave the colour map out")
        whole = window(picture.shape, WHOLE)
        plate = window(picture.shape, crop) if crop else self._plate or whole
        palette, strip = self._palette(picture, picture[plate].reshape(-1, 3), name, bar)
        positions, distances = palette.decode(picture)
        if not crop and self._margin is not None:
            # A margin in one of the map's own colours is data, unless something shows that this is a figure.
            is_figure = strip or np.median(distances[self._margin]) > 6 or overlays.is_framed(picture, plate)
            plate = plate if is_figure else whole
        holes = np.ones(positions.shape, bool)
        holes[plate] = overlays.find(picture[plate], positions[plate], distances[plate])
        if strip:
            holes[figure.grown(strip, 3 * (not crop))] = True
        low, high = ends or (0, 1)
        values = np.where(holes | self._clear, np.nan, low + (high - low) * positions)
        crop = crop or fractions(picture.shape, *plate)
        rows, columns = window(self._pixels.shape, crop)
        summary = summarize(values[plate])._replace(shape=(rows.stop - rows.start, columns.stop - columns.start))
        used: dict[str, object] = {"colours": palette.name, "crop": crop}
        used |= {"colour_bar": fractions(picture.shape, *strip)} if strip else {}
        return Field(values, summary, relative=not ends, used=used)

    def _palette(
        self, picture: Reals, data: Reals, name: str | None, bar: Fractions | None
    ) -> tuple[Palette, Window | None]:
        """The colour map of the plate's pixels `data`, and where the colour bar is."""
        strip = window(picture.shape, bar) if bar else self._bar
        if name:
            return palettes.named(name), strip
        if strip:
            palette = figure.bar_palette(picture, figure.without_frame(picture, strip) if bar else strip)
            if bar or (palette.match(data[:: len(data) // 2000 + 1])[1] < palettes.NEAR).mean() > 0.5:
                return palette, strip
        if known := palettes.recognize(data):
            return known, None
        raise InputError("is in colours that match no known colour map; crop it, mark its colour bar, or name the map")

    @cached_property
    def _margin(self) -> Reals | None:
        return None if self.colours is None else figure.background(self.colours)

    @cached_property
    def _bar(self) -> Window | None:
        return None if self.colours is None else figure.find_bar(self.colours, self._margin)

    @cached_property
    def _plate(self) -> Window | None:
        if self.colours is None or self._margin is None:
            return None
        return figure.find_plate(self.colours, self._margin, self._bar)


def _transparent(pixels: Reals) -> Reals:
    return pixels[..., -1] == 0 if pixels.shape[2] in (2, 4) else np.zeros(pixels.shape[:2], bool)
