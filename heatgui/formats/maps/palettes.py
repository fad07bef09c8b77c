"""Colour maps: the known ones, telling which a picture was drawn with, and the value of each colour."""

import logging
from functools import cache, cached_property
from typing import Any

import numpy as np

from heatgui.formats.refusals import QUOTED, refused
from heatgui.geometry.arrays import Reals

_IRON = (
    "00000a 00064d 1f0074 40008f 5d009f 7900a8 9102a7 a70b9f ba1693 cb2381 d8316c e44256 ef5340 f8652a fe7818 "
    "ff8a0a ff9c00 ffae00 ffbf00 ffd00c ffdf25 ffec47 fdf577 f8feb6 f4ffff"
)
_PARULA = (
    "3e26a8 422ec0 4537d6 4742e6 484df1 4759f8 4464fd 3d71ff 317dfc 2d88f6 2a93ee 259de6 1ea6e1 16afd9 04b6cd 05bcc0 "
    "1fc0b2 2fc5a3 3bc992 52cc7e 6dcd68 8bcb51 a7c73b c2c22c dabd28 eeba34 fdbd3d fec834 fad52d f5e227 f5ef20 f9fb15"
)
_OWN = {  # evenly spaced colours of the maps that the cmap package lacks
    "iron": _IRON,
    "parula": _PARULA,
    "jet, MATLAB": "000080 0000ff 0080ff 00ffff 80ff80 ffff00 ff8000 ff0000 800000",  # Matplotlib's differs by 3 %
    "blue-red rainbow": "0000ff 00ffff 00ff00 ffff00 ff0000",  # Fluent, CFD-Post, Mechanical and ParaView
}
# Of two that fit a picture equally well, the earlier wins.
NAMES = (
    "gray", "jet", "turbo", "viridis", "inferno", "magma", "plasma", "cividis", "parula", "iron", "iron, muted",
    "jet, MATLAB", "blue-red rainbow", "rainbow", "hot", "afmhot", "gist_heat", "blackbody", "coolwarm", "fast",
    "bwr", "seismic", "RdBu_r", "RdYlBu_r", "RdYlGn_r", "Spectral_r", "YlOrRd", "YlOrBr", "OrRd", "Reds",
    "Oranges", "Blues", "Greens", "YlGnBu", "nipy_spectral", "gist_rainbow_r", "hsv", "gnuplot", "gnuplot2",
    "CMRmap", "cubehelix", "fake_parula", "cool", "autumn", "spring", "summer", "winter", "copper", "bone", "pink",
    "terrain", "ocean", "thermal", "rocket", "mako", "imagej:fire",
)  # fmt: skip
NEAR = 30.0  # a distance in RGB, of 255 each: further from every colour of a map, a pixel is not part of the data
_STEPS = 511
_FAR = 3 * NEAR  # no closest colour is looked for beyond this
_VIDEO_BLACK, _VIDEO_WHITE = 16, 235
_SAMPLED = 3000  # pixels, by which a map is recognized
_ON_THE_MAP = 0.7 * NEAR
_MOST_PIXELS = 0.6  # the share of them that must be on a map for it to count
_UNUSED_COST = 1.5  # a distance in RGB that weighs as much as using none of a map's length
_LATER_COST = 0.01  # likewise, for each earlier map that fits too
_MOST_SUGGESTED = 12


class Palette:
    """Colours (n, 3), 0 to 255, at positions from 0 to 1."""

    def __init__(self, colours: Reals, name: str) -> None:
        at = np.linspace(0, 1, _STEPS)
        own = np.linspace(0, 1, len(colours))
        self.colours = np.column_stack([np.interp(at, own, part) for part in colours.T])
        self.name = name
        # A colour that stands for a whole band of values is read as the band's middle.
        distinct, band = np.unique(np.rint(self.colours), axis=0, return_inverse=True)
        self._distinct = distinct
        self._positions = np.bincount(band, at) / np.bincount(band)

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self._distinct)

    def match(self, colours: Reals) -> tuple[Reals, Reals]:
        """Gives the position of the closest colour to each, and the distance to it, which is infinite past _FAR."""
        distances, index = self._tree.query(colours, distance_upper_bound=_FAR)
        return np.append(self._positions, 0)[index], distances

    def decode(self, rgb: Reals) -> tuple[Reals, Reals]:
        """Matches every pixel of a picture, looking each colour up once."""
        keys = rgb[..., 0].astype(np.int32) << 16 | rgb[..., 1].astype(np.int32) << 8 | rgb[..., 2]
        present = np.zeros(1 << 24, bool)
        present[keys] = True
        distinct = np.flatnonzero(present)
        positions, distances = self.match(np.column_stack([distinct >> 16, distinct >> 8 & 255, distinct & 255]))
        slot = np.zeros(1 << 24, np.int32)
        slot[distinct] = np.arange(len(distinct))
        index = slot[keys]
        return positions[index], distances.astype(np.float32)[index]

    def paint(self, positions: Reals) -> Reals:
        return np.rint(self.colours[np.rint(np.clip(positions, 0, 1) * (_STEPS - 1)).astype(int)]).astype(np.uint8)


@cache
def named(name: str) -> Palette:
    """Gives one of NAMES, or any map of the cmap package. With _r, it is reversed."""
    base = name.removesuffix("_r")
    if base == "iron, muted":  # as a camera's own JPEG shows it, in the narrower range of video
        colours = _VIDEO_BLACK + named("iron").colours * ((_VIDEO_WHITE - _VIDEO_BLACK) / 255)
    elif base in _OWN:
        colours = np.frombuffer(bytes.fromhex(_OWN[base]), np.uint8).reshape(-1, 3).astype(float)
    else:
        colours = _from_cmap(base)
    return Palette(colours if base == name else colours[::-1], name)


def _from_cmap(name: str) -> Reals:
    from cmap import Colormap

    logging.getLogger("cmap").disabled = True  # it would warn of each name that two collections share
    try:
        return 255 * Colormap(name).lut(256)[:, :3]
    except (ValueError, KeyError):
        template = "cannot be read with '{name}', which is no known colour map; try {known}"
        known = ", ".join(NAMES[:_MOST_SUGGESTED])
        raise refused("no_such_colour_map", template, name=name[:QUOTED], known=known) from None


def recognize(colours: Reals) -> Palette | None:
    """Finds the known map that fits these pixels (n, 3) best, if one fits most of them."""
    colours = colours[:: max(len(colours) // _SAMPLED, 1) | 1].astype(float)
    fits: list[tuple[float, str]] = []
    for name in NAMES:
        positions, distances = named(name).match(colours)
        near = distances < _ON_THE_MAP
        if near.mean() > _MOST_PIXELS:
            # One map may hold all the colours of another; then the one that is used from end to end is meant.
            misfit = np.minimum(distances, NEAR).mean() + _UNUSED_COST * (1 - np.ptp(positions[near]))
            fits.append((misfit + _LATER_COST * len(fits), name))
    return named(min(fits)[1]) if fits else None
