"""Arithmetic on matrices of pixels: filling holes, and shrinking."""

import numpy as np

from heatgui.geometry.arrays import Reals

_SWEEPS = 40  # of Laplace's equation, from a start that the coarser levels have made nearly right


def filled(values: Reals) -> Reals:
    """Replaces each NaN by a smooth blend of the values around its hole."""
    holes = np.isnan(values)
    if not holes.any() or holes.all():
        return values
    from scipy.ndimage import map_coordinates

    coarse = filled(shrunk(values, (values.shape[0] + 1) // 2, (values.shape[1] + 1) // 2))
    padded = np.ascontiguousarray(np.pad(values, 1, "edge"))
    rows, columns = np.nonzero(holes)
    scale = np.divide(coarse.shape, values.shape)[:, None]
    guess = map_coordinates(coarse, (np.array([rows, columns]) + 0.5) * scale - 0.5, order=1, mode="nearest")
    flat = padded.ravel()
    stride = padded.shape[1]
    at = (rows + 1) * stride + columns + 1
    for _ in range(_SWEEPS):
        flat[at] = guess
        padded[[0, -1]] = padded[[1, -2]]
        padded[:, [0, -1]] = padded[:, [1, -2]]
        guess = (guess + flat[at - 1] + flat[at + 1] + flat[at - stride] + flat[at + stride]) / 5
    return padded[1:-1, 1:-1]


def shrunk(values: Reals, rows: int, columns: int) -> Reals:
    """Averages over the area of each new pixel, which keeps the mean. NaN counts for nothing."""
    if (rows, columns) == values.shape:
        return values
    from scipy import sparse

    def shares(new: int, old: int) -> sparse.csr_array:
        edges = np.union1d(np.arange(new + 1) * old, np.arange(old + 1) * new)
        return sparse.csr_array((np.diff(edges) / old, (edges[:-1] // old, edges[:-1] // new)))

    down = shares(rows, values.shape[0])
    across = shares(columns, values.shape[1])
    holes = np.isnan(values)
    if not holes.any():
        return (down @ values) @ across.T
    total = (down @ np.where(holes, 0, values)) @ across.T
    weight = (down @ ~holes) @ across.T
    return np.divide(total, weight, out=np.full(total.shape, np.nan), where=weight > 0)
