"""What is drawn over a false-colour picture: text, crosshairs, logos and frames."""

import numpy as np
from scipy import ndimage

from heatgui.formats.maps.figure import Window, grown
from heatgui.formats.maps.palettes import NEAR
from heatgui.geometry.arrays import Reals


def find(picture: Reals, positions: Reals, distances: Reals) -> Reals:
    """Which pixels do not show the data, given each one's position on the colour map and distance from it."""
    # How far data stray from the map depends on the compression, so the picture sets its own tolerance.
    usual = float(np.percentile(np.minimum(distances[::3, ::3], NEAR), 60))
    marked = distances > min(8 + 5 * usual, 1.5 * NEAR)
    if min(marked.shape) < 32:
        return marked
    # Black or white strokes may be colours of the map too. They are thin, and unlike what is on both sides.
    red, green, blue = picture.transpose(2, 0, 1)
    darkest, brightest = np.minimum(np.minimum(red, green), blue), np.maximum(np.maximum(red, green), blue)
    reach = 2 * (min(marked.shape) // 150) + 5
    plain = np.where(marked, np.float32(np.nan), positions.astype(np.float32))
    for extreme, sign in ((darkest > 215, 1), (brightest < 40, 1), (darkest > 215, -1), (brightest < 40, -1)):
        if (extreme & ~marked).any():
            level = np.nan_to_num(sign * plain, nan=-1.0)
            steep = level - ndimage.minimum_filter(level, 3) > 0.1
            marked |= extreme & steep & (level - ndimage.grey_opening(level, reach) > 0.15)
    # Smoothed edges and compression tint the pixels around a mark as well.
    return ndimage.maximum_filter(marked, 5)


def is_framed(picture: Reals, plate: Window) -> bool:
    """Whether a dark line runs round the plate on a light page, as round the axes of a plot."""
    reach = 8 + max(picture.shape) // 200
    around = picture[grown(plate, reach)].max(2)
    sides = [side[:reach].min(0) for side in (around, around[::-1], around.T, around.T[::-1])]
    return bool(picture[0, 0].min() > 200) and all((side < 140).mean() > 0.9 for side in sides)
