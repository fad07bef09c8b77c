"""The plate in a plotted or photographed picture, within its margins, its border line and its tick marks.

Colours are bytes (rows, columns, 3), and a contrast is the largest difference in R, G or B.
"""

import numpy as np
from scipy import ndimage

from heatgui.geometry.arrays import Reals

Window = tuple[slice, slice]  # rows and columns

AROUND_A_BAR = 3  # pixels, that its border line and the blur of that take

_PLAIN_AT_THE_EDGE = 10  # a contrast that compression gives to a plain background at the picture's edge
_PLAIN = 12  # and near what is drawn on it
_MOSTLY_PLAIN = 0.8  # of the picture's edge, where there is a background
_NOISE = 3  # a contrast between rows that means nothing
_SHARP = 3  # a step that is this many times the usual one between rows, beyond noise, is a line's edge
_LIGHT_PAGE = 200  # the least R, G and B of the page behind a plot
_DARK_LINE = 140  # the most R, G and B of the line around it
_UNBROKEN = 0.9  # of that line


def contrast(a: Reals, b: Reals) -> Reals:
    steps = abs(a.astype(np.int16) - b)
    return np.maximum(np.maximum(steps[..., 0], steps[..., 1]), steps[..., 2])


def grown(window: Window, by: int) -> Window:
    rows, columns = (slice(max(part.start - by, 0), part.stop + by) for part in window)
    return rows, columns


def thickest_line(size: int) -> int:
    """Gives the most pixels that a border line takes in a picture of this size."""
    return 4 + size // 300


def background(rgb: Reals) -> Reals | None:
    """Marks the pixels of the one plain colour that runs round the picture's edge, if one does."""
    edge = np.concatenate([rgb[0], rgb[-1], rgb[:, 0], rgb[:, -1]]).astype(np.int16)
    colour = np.median(edge, axis=0).astype(np.int16)
    if (contrast(edge, colour) < _PLAIN_AT_THE_EDGE).mean() < _MOSTLY_PLAIN:
        return None
    return contrast(rgb, colour) < _PLAIN


def find_plate(rgb: Reals, margin: Reals, bar: Window | None) -> Window | None:
    """Finds the largest thing on the background, without its border line and its tick marks."""
    solid = ndimage.binary_fill_holes(~margin)
    if bar:
        solid[grown(bar, AROUND_A_BAR)] = False
    wider_than_a_tick = 2 * (min(solid.shape) // 100) + 5
    solid = ndimage.maximum_filter(ndimage.minimum_filter(solid, wider_than_a_tick), wider_than_a_tick)
    things, count = ndimage.label(solid)
    if not count:
        return None
    largest = np.bincount(things.ravel())[1:].argmax()
    rows, columns = ndimage.find_objects(things)[largest]
    return without_border(rgb, (rows, columns))


def without_border(rgb: Reals, window: Window) -> Window:
    rows, columns = window
    reach = thickest_line(max(rgb.shape[:2]))
    widths = [*border_widths(rgb[window], reach), *border_widths(rgb[window].transpose(1, 0, 2), reach)]
    # A black line cannot be seen beside black data, but it is as thick there as elsewhere.
    top, bottom, left, right = (width or int(np.median(widths) + 0.5) for width in widths)
    return slice(rows.start + top, rows.stop - bottom), slice(columns.start + left, columns.stop - right)


def border_widths(part: Reals, reach: int) -> list[int]:
    """Counts the rows, within reach of the top and of the bottom, that a sharp step parts from the rest."""
    if len(part) < 4 * reach:
        return [0, 0]
    widths = []
    for lines in (part[: 2 * reach + 1], part[::-1][: 2 * reach + 1]):
        steps = np.median(contrast(lines[1:], lines[:-1]), axis=1)
        sharp = np.flatnonzero(steps[:reach] > _NOISE + _SHARP * np.median(steps[reach:]))
        widths.append(int(sharp[-1]) + 1 if len(sharp) else 0)
    return widths


def is_boxed(rgb: Reals, plate: Window) -> bool:
    """Tells whether a dark line runs round the plate on a light page, as round the axes of a plot."""
    reach = 2 * thickest_line(max(rgb.shape))
    brightness = rgb[grown(plate, reach)].max(2)
    sides = [side[:reach].min(0) for side in (brightness, brightness[::-1], brightness.T, brightness.T[::-1])]
    return bool(rgb[0, 0].min() > _LIGHT_PAGE) and all((side < _DARK_LINE).mean() > _UNBROKEN for side in sides)
