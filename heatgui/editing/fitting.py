"""A few points whose spline follows many: for a freehand stroke, and to give an optimized channel handles."""

from itertools import pairwise

import numpy as np
import shapely

from heatgui.editing.items import MOST_HANDLES
from heatgui.geometry import contact, interpolation
from heatgui.geometry.arrays import Points, as_columns, running_sum


def steadied(stroke: Points, closed: bool, tremor: float) -> Points:
    """The stroke, evenly spaced and without wobbles the size of `tremor`. An open one keeps its ends."""
    path = np.append(stroke, stroke[0]) if closed else stroke
    s = running_sum(abs(np.diff(path)))
    count = int(np.clip(2 * s[-1] / tremor, 12, 4000))
    z = np.interp(np.linspace(0, s[-1], count, endpoint=not closed), s, path)
    padded = np.pad(z, 7, "wrap") if closed else np.pad(z, 7, "reflect", reflect_type="odd")
    return np.convolve(padded, np.hanning(15) / np.hanning(15).sum(), "valid")


def few_points(z: Points, closed: bool, tolerance: float) -> Points:
    """Picks enough of the evenly spread z for a spline to keep within `tolerance`, but MOST_HANDLES at most."""
    kept = np.unique(np.linspace(0, len(z) - 1, 5, endpoint=not closed).astype(int))
    places = shapely.points(as_columns(z))
    while len(kept) < MOST_HANDLES:
        misses = shapely.distance(places, contact.line(interpolation.spline(z[kept], closed).outline))
        spans = [(misses[a:b].max(), (a + b) // 2) for a, b in pairwise([*kept, len(z)]) if b - a > 1]
        worst = sorted((span for span in spans if span[0] > tolerance), reverse=True)
        if not worst:
            break
        room = min(MOST_HANDLES - len(kept), (len(worst) + 1) // 2)
        kept = np.union1d(kept, [middle for _, middle in worst[:room]])
    return z[kept]
