"""The parts of a plotted or photographed picture: its colour bar, and the plate within its margins."""

import numpy as np
from scipy import ndimage

from heatgui.formats.maps.palettes import Palette
from heatgui.geometry.arrays import Reals

Window = tuple[slice, slice]  # rows and columns

_EDGE = 28  # a step in one of R, G and B that is a boundary rather than a gradient


def bar_palette(picture: Reals, bar: Window) -> Palette:
    """The colours along a bar, from its bottom or left end."""
    strip = picture[bar].astype(float)
    strip = strip[::-1] if strip.shape[0] > strip.shape[1] else strip.transpose(1, 0, 2)
    side = strip.shape[1] // 4
    colours = np.median(strip[:, side : strip.shape[1] - side], axis=1)
    # The median takes out tick marks and the lines between bands, and leaves a gradient as it is.
    return Palette(ndimage.median_filter(colours, (5, 1), mode="nearest"), "colour bar")


def find_bar(picture: Reals, margin: Reals | None) -> Window | None:
    """A narrow upright or level strip, with sharp sides, whose colour changes along it and not across.

    In a picture with a margin, it stands in that.
    """
    upright = _upright_bar(picture, margin)
    level = _upright_bar(picture.transpose(1, 0, 2), None if margin is None else margin.T)
    if level and (not upright or level[0] > upright[0]):
        return level[1][1], level[1][0]
    return upright[1] if upright else None


def background(picture: Reals) -> Reals | None:
    """Which pixels have the one plain colour that runs round the picture's border, if one does."""
    border = np.concatenate([picture[0], picture[-1], picture[:, 0], picture[:, -1]]).astype(np.int16)
    colour = np.median(border, axis=0).astype(np.int16)
    if (_apart(border, colour) < 10).mean() < 0.8:
        return None
    return _apart(picture, colour) < 12


def find_plate(picture: Reals, margin: Reals, bar: Window | None) -> Window | None:
    """The largest thing on the background, without its frame and its tick marks."""
    solid = ndimage.binary_fill_holes(~margin)
    if bar:
        solid[grown(bar, 3)] = False
    reach = 2 * (min(solid.shape) // 100) + 5
    solid = ndimage.maximum_filter(ndimage.minimum_filter(solid, reach), reach)
    labels, count = ndimage.label(solid)
    if not count:
        return None
    largest = np.bincount(labels.ravel())[1:].argmax()
    rows, columns = ndimage.find_objects(labels)[largest]
    return without_frame(picture, (rows, columns))


def without_frame(picture: Reals, window: Window) -> Window:
    rows, columns = window
    reach = 4 + max(picture.shape[:2]) // 300
    widths = [*_frame(picture[window], reach), *_frame(picture[window].transpose(1, 0, 2), reach)]
    # A black frame cannot be seen beside black data, but it is as thick there as elsewhere.
    top, bottom, left, right = (width or int(np.median(widths) + 0.5) for width in widths)
    return slice(rows.start + top, rows.stop - bottom), slice(columns.start + left, columns.stop - right)


def grown(window: Window, by: int) -> Window:
    rows, columns = (slice(max(part.start - by, 0), part.stop + by) for part in window)
    return rows, columns


def _apart(a: Reals, b: Reals) -> Reals:
    """The largest difference in R, G or B."""
    steps = abs(a.astype(np.int16) - b)
    return np.maximum(np.maximum(steps[..., 0], steps[..., 1]), steps[..., 2])


def _frame(part: Reals, reach: int) -> list[int]:
    """How many rows, within reach of the top and of the bottom, a sharp step parts from the rest."""
    if len(part) < 4 * reach:
        return [0, 0]
    widths = []
    for lines in (part[: 2 * reach + 1], part[::-1][: 2 * reach + 1]):
        steps = np.median(_apart(lines[1:], lines[:-1]), axis=1)
        sharp = np.flatnonzero(steps[:reach] > 3 + 3 * np.median(steps[reach:]))
        widths.append(int(sharp[-1]) + 1 if len(sharp) else 0)
    return widths


def _upright_bar(picture: Reals, margin: Reals | None) -> tuple[float, Window] | None:
    height, width = picture.shape[:2]
    if min(height, width) < 60:
        return None
    edges = _apart(picture[:, 2:], picture[:, :-2]) > _EDGE
    edges = ndimage.minimum_filter1d(ndimage.maximum_filter1d(edges, 5, axis=0), 5, axis=0)
    sides = []  # the column, and the longest run of rows down which it is an edge
    for column in np.flatnonzero(edges.sum(0) > height // 7):
        ends = np.flatnonzero(np.diff(edges[:, column], prepend=False, append=False)).reshape(-1, 2)
        # Without a frame, the side vanishes where the bar has the background's colour.
        ends = ends[np.diff(ends)[:, 0] > height // 20]
        if len(ends) and np.diff(ends).sum() > max(height // 7, 0.6 * (ends[-1, 1] - ends[0, 0])):
            sides.append((column + 1, ends[0, 0], ends[-1, 1]))
    if len(sides) > 200:
        return None
    found = []
    for i, (left, top, bottom) in enumerate(sides):
        for right, other_top, other_bottom in sides[i + 1 : i + 12]:
            rows = slice(max(top, other_top), min(bottom, other_bottom))
            length, breadth = rows.stop - rows.start, right - left
            matched = length > 0.85 * max(bottom - top, other_bottom - other_top)
            if matched and 5 <= breadth <= length / 4 and breadth < width / 6 and length > height / 7:
                columns = slice(left + 1 + breadth // 4, right - breadth // 4)
                gap = 4 + height // 300
                beside = [max(left - gap, 0), min(right + gap, width - 1)]
                free = margin is None or margin[rows][:, beside].mean(0).min() > 0.5
                if free and _is_scale(picture[rows, columns]):
                    found.append((length + breadth / 10, rows, slice(left, right + 1), columns))
    if not found:
        return None
    score, rows, whole, inner = max(found, key=lambda candidate: candidate[0])
    top, bottom = _frame(picture[rows, inner], 4 + height // 300)
    return score, (slice(rows.start + top, rows.stop - bottom), whole)


def _is_scale(strip: Reals) -> bool:
    colours = np.median(strip, axis=1)
    even = np.percentile(_apart(strip, colours[:, None]), 85) < 9 and np.median(_apart(strip[:, 0], strip[:, -1])) < 5
    inner = ndimage.median_filter(colours[4:-4], (5, 1), mode="nearest")
    if not (even and len(inner) > 20 and np.ptp(inner, axis=0).max() > 100):
        return False
    # A scale never comes back to a colour, as a stripe in the data does.
    marks = inner[np.linspace(0, len(inner) - 1, 7).astype(int)]
    return bool(_apart(marks[:, None], marks)[np.triu_indices(7, 2)].min() > 12)
