"""What is drawn over a false-colour picture: text, crosshairs, logos and lines."""

import numpy as np
from scipy import ndimage

from heatgui.formats.maps.palettes import NEAR
from heatgui.geometry.arrays import Reals

_DATA_PERCENT = 60  # at least so many of the pixels show data, and so how far compression takes those off the map
_LEAST_TOLERANCE = 8  # a distance in RGB
_TOLERANCE = 5  # times the data's own distance
_MOST_TOLERANCE = 1.5 * NEAR
_SMALLEST_WITH_TEXT = 32  # pixels a side
_WHITE = 215  # the least R, G and B of a white stroke
_BLACK = 40  # the most of a black one
_STEEP = 0.1  # of the scale, from one pixel to the next
_STANDS_OUT = 0.15  # of the scale, from what is on both sides of a stroke
_TINTED = 5  # pixels across, that smoothed edges and compression tint around a mark


def find(rgb: Reals, positions: Reals, distances: Reals) -> Reals:
    """Marks the pixels that do not show the data, given each one's position on the colour map and distance from it."""
    usual = float(np.percentile(np.minimum(distances[::3, ::3], NEAR), _DATA_PERCENT))
    is_marked = distances > min(_LEAST_TOLERANCE + _TOLERANCE * usual, _MOST_TOLERANCE)
    if min(is_marked.shape) < _SMALLEST_WITH_TEXT:
        return is_marked
    # Black or white strokes may be colours of the map too. They are thin, and unlike what is on both sides.
    red, green, blue = rgb.transpose(2, 0, 1)
    is_white = np.minimum(np.minimum(red, green), blue) > _WHITE
    is_black = np.maximum(np.maximum(red, green), blue) < _BLACK
    if (may_be_strokes := (is_white | is_black) & ~is_marked).any():
        levels = np.where(is_marked, np.float32(np.nan), positions.astype(np.float32))
        is_marked |= may_be_strokes & (_is_thin_ridge(levels) | _is_thin_ridge(-levels))
    return ndimage.maximum_filter(is_marked, _TINTED)


def _is_thin_ridge(levels: Reals) -> Reals:
    levels = np.nan_to_num(levels, nan=-1.0)
    wider_than_a_stroke = 2 * (min(levels.shape) // 150) + 5
    is_steep = levels - ndimage.minimum_filter(levels, 3) > _STEEP
    return is_steep & (levels - ndimage.grey_opening(levels, wider_than_a_stroke) > _STANDS_OUT)
