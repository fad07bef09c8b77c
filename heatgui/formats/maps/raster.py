"""Arithmetic on matrices of pixels: filling holes, shrinking, and the smoothed second derivatives."""

import numpy as np

from heatgui.geometry.arrays import Reals


def filled(values: Reals) -> Reals:
    """With each NaN replaced by a smooth blend of the values around its hole."""
    holes = np.isnan(values)
    if not holes.any():
        return values
    from scipy.ndimage import map_coordinates

    coarse = filled(shrunk(values, (values.shape[0] + 1) // 2, (values.shape[1] + 1) // 2))
    padded = np.ascontiguousarray(np.pad(values, 1, "edge"))
    rows, columns = np.nonzero(holes)
    scale = np.divide(coarse.shape, values.shape)[:, None]
    guess = map_coordinates(coarse, (np.array([rows, columns]) + 0.5) * scale - 0.5, order=1, mode="nearest")
    flat, stride = padded.ravel(), padded.shape[1]
    at = (rows + 1) * stride + columns + 1
    for _ in range(40):  # Laplace's equation, from a start that the coarser levels have made nearly right
        flat[at] = guess
        padded[[0, -1]], padded[:, [0, -1]] = padded[[1, -2]], padded[:, [1, -2]]
        guess = (guess + flat[at - 1] + flat[at + 1] + flat[at - stride] + flat[at + stride]) / 5
    return padded[1:-1, 1:-1]


def shrunk(values: Reals, rows: int, columns: int) -> Reals:
    """Averaged over the area of each new pixel, which keeps the mean. NaN counts for nothing."""
    if (rows, columns) == values.shape:
        return values
    from scipy import sparse

    def shares(new: int, old: int) -> sparse.csr_array:
        edges = np.union1d(np.arange(new + 1) * old, np.arange(old + 1) * new)
        return sparse.csr_array((np.diff(edges) / old, (edges[:-1] // old, edges[:-1] // new)))

    down, across = shares(rows, values.shape[0]), shares(columns, values.shape[1])
    holes = np.isnan(values)
    if not holes.any():
        return (down @ values) @ across.T
    total, weight = (down @ np.where(holes, 0, values)) @ across.T, (down @ ~holes) @ across.T
    return np.divide(total, weight, out=np.full(total.shape, np.nan), where=weight > 0)


def smoothed_derivatives(values: Reals, width: float, height: float, sigma: float) -> tuple[Reals, Reals, Reals]:
    """T, ∂²T/∂x² and ∂²T/∂y² of a map of this size, from parabolas fitted under a Gaussian of width sigma.

    A fit assumes nothing about the edges, where a measured part is seldom insulated, and is exact for a quadratic.
    """
    (along_y, twice_y), (along_x, twice_x) = (
        _fits(count, size / count, sigma) for count, size in zip(values.shape, (height, width), strict=True)
    )
    return along_y @ values @ along_x.T, along_y @ values @ twice_x.T, twice_y @ values @ along_x.T


def _fits(count: int, pitch: float, sigma: float) -> tuple[Reals, Reals]:
    """The matrices that give the local parabola's value and second derivative at each pixel."""
    sigma = min(max(sigma, 0.6 * pitch), count * pitch)
    offsets = (np.arange(count) - np.arange(count)[:, None]) * (pitch / sigma)
    powers = offsets[:, None, :] ** np.arange(3)[:, None]
    weighted = powers * np.exp(-(offsets**2) / 2)[:, None, :]
    terms = np.linalg.solve(weighted @ powers.transpose(0, 2, 1), weighted)
    return terms[:, 0], 2 * terms[:, 2] / sigma**2
