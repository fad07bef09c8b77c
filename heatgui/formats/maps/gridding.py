"""Values at points, on a grid or scattered, as pixels."""

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.maps.field import Field, Summary, check_pixels
from heatgui.geometry.arrays import Indices, Reals
from heatgui.geometry.box import Box

MOST_TRIANGULATED = 60_000  # more points than this are averaged in small cells first
FLAT = 3e-3  # of the points' extent: how far off a plane or a line they may be and still lie on it


def in_their_plane(points: Reals) -> tuple[Reals, str]:
    """Points with two or three coordinates as (n, 2), and a note if they were projected."""
    if len(points) < 3:
        raise InputError("has fewer than 3 points with both coordinates and a value; export a whole surface")
    centred = points - points.mean(0)
    directions = np.linalg.eigh(centred.T @ centred)[1].T[::-1]
    spans = np.ptp(centred @ directions.T, axis=0)
    if spans[1] <= 1e-4 * spans[0]:
        raise InputError("has all its points on one line; a map needs points all over the plate")
    if points.shape[1] == 2:
        return points, ""
    sides = np.ptp(points, axis=0)
    if sides.min() <= FLAT * np.median(sides):
        return np.delete(points, sides.argmin(), axis=1), ""
    if spans[2] > FLAT * spans[0]:
        raise InputError(
            f"has points that lie on no plane: they fill {' × '.join(f'{side:.3g}' for side in sides)} in x, y and z; "
            "export one face or a cut plane, or choose the two columns that are x and y"
        )
    normal = directions[2]
    across, up = np.delete(np.eye(3), abs(normal).argmax(), axis=0)
    across -= (across @ normal) * normal
    across /= np.linalg.norm(across)
    side = np.cross(normal, across)
    flat = centred @ np.array([across, side * np.sign(side @ up)]).T
    return flat - flat.min(0), "The points lie on a tilted plane, and were laid flat."


def levels(coordinates: Reals) -> tuple[Reals, Indices]:
    """The distinct values, with rounding noise merged, and the index among them of each coordinate."""
    distinct, index = np.unique(coordinates, return_inverse=True)
    fresh = np.append(True, np.diff(distinct) > 1e-6 * (distinct[-1] - distinct[0]))
    return distinct[fresh], (fresh.cumsum() - 1)[index]


def from_points(x: Reals, y: Reals, values: Reals) -> Field:
    """Points that coincide are averaged."""
    (xs, column), (ys, row) = levels(x), levels(y)
    best = values.argmax()
    hottest = float((x[best] - x.min()) / np.ptp(x)), float((y[best] - y.min()) / np.ptp(y))
    summary = Summary(float(values.min()), float(values[best]), hottest, points=len(values))
    if len(xs) * len(ys) > 2 * len(values):
        return _from_scattered(x, y, values, summary)
    cell, size = row * len(xs) + column, len(xs) * len(ys)
    counts = np.bincount(cell, minlength=size)
    grid = np.divide(np.bincount(cell, values, size), counts, out=np.full(size, np.nan), where=counts > 0)
    pixels, extent = from_grid(xs, ys, grid.reshape(len(ys), -1))
    return Field(pixels, summary._replace(shape=(len(ys), len(xs))), extent=extent)


def from_grid(x: Reals, y: Reals, grid: Reals) -> tuple[Reals, Box | None]:
    """Pixels, top row first, and their extent, from values at rising x and y, bottom row first.

    Coordinates that only count the pixels give no extent.
    """
    if counts_pixels(x) and counts_pixels(y):
        return grid[::-1], None
    nodes = Box(float(x[0]), float(x[-1]), float(y[0]), float(y[-1]))
    if is_even(x) and is_even(y):
        dx, dy = nodes.width / (len(x) - 1) / 2, nodes.height / (len(y) - 1) / 2
        cells = Box(nodes.x0 - dx, nodes.x1 + dx, nodes.y0 - dy, nodes.y1 + dy)
        # Whether they are the pixels' centres or a mesh's nodes shows in which extent has the rounder numbers.
        if _digits(cells) < _digits(nodes):
            return grid[::-1], Box(*(round(end, 5 - int(np.floor(np.log10(cells.size)))) + 0 for end in cells))
    for axis, at in enumerate((y, x)):
        count = (len(at) - 1) * -(-120 // (len(at) - 1)) if is_even(at) else min(max(3 * len(at), 120), 1200)
        check_pixels(count * grid.shape[1 - axis])
        place = np.interp(at[0] + (np.arange(count) + 0.5) * (at[-1] - at[0]) / count, at, np.arange(len(at)))
        before, share = place.astype(int), np.expand_dims(place % 1, 1 - axis)
        grid = grid.take(before, axis) * (1 - share) + grid.take(np.minimum(before + 1, len(at) - 1), axis) * share
    return grid[::-1], nodes


def is_even(at: Reals) -> bool:
    return bool(abs(at - np.linspace(at[0], at[-1], len(at))).max() < 0.05 * abs(at[-1] - at[0]) / len(at))


def counts_pixels(at: Reals) -> bool:
    return at[0] in (0, 1) and bool((np.diff(at) == 1).all())


def _digits(box: Box) -> int:
    """How many digits its ends take to write, to five places of its size."""
    scale = 10.0 ** (5 - np.floor(np.log10(box.size)))
    return sum(len(str(abs(round(end * scale))).rstrip("0")) for end in box)


def _from_scattered(x: Reals, y: Reals, values: Reals, summary: Summary) -> Field:
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import KDTree, QhullError

    box = Box(float(x.min()), float(x.max()), float(y.min()), float(y.max()))
    points = np.column_stack([x - box.x0, y - box.y0]) / box.size
    side = MOST_TRIANGULATED**-0.5 if len(values) > MOST_TRIANGULATED else 1e-6
    cell = np.unique(np.rint(points / side) @ [1, 1j], return_inverse=True)[1]
    *coordinates, values = (np.bincount(cell, part) / np.bincount(cell) for part in (*points.T, values))
    points = np.column_stack(coordinates)
    across = min(max(4 * len(values) ** 0.5, 100), 320) / box.size
    columns, rows = (min(max(round(length * across), 8), 2000) for length in (box.width, box.height))
    xs, ys = box.pixel_centres(columns, rows)
    wanted = np.stack(np.meshgrid(xs - box.x0, ys[::-1] - box.y0), -1) / box.size
    try:
        pixels = LinearNDInterpolator(points, values)(wanted)
    except QhullError:
        raise InputError("has its points next to one line; a map needs points all over the plate") from None
    # The strip between the outermost points and the box is no hole in the data.
    outside = np.isnan(pixels)
    distance, nearest = KDTree(points).query(wanted[outside])
    pixels[outside] = np.where(distance < 3 / len(values) ** 0.5, values[nearest], np.nan)
    return Field(pixels, summary, extent=box)
