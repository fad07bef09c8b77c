"""The heat source as moments of the cosine modes, and as a picture."""

from functools import lru_cache
from math import sqrt

import numpy as np
from scipy.special import erf, wofz

from heatgui.design import Design, Patch, Plate, Source, Spot
from heatgui.design.formula import parse
from heatgui.design.pixels import Pixels
from heatgui.errors import Fault, InputError
from heatgui.geometry.arrays import Reals
from heatgui.solver.modes import Modes, modes_of
from heatgui.solver.quadrature import Quadrature, pixel_moments


def plate_modes(plate: Plate) -> Modes:
    Kx, Ky = plate.conductance
    return modes_of(plate.box, round(plate.box.width / plate.box.height * sqrt(Ky / Kx), 4))


def source_moments(modes: Modes, source: Source) -> Reals:
    """Entry [0, 0] is the total power."""
    moments = np.zeros(modes.finest)
    if (background := source.formula or source.values) is not None:
        moments += _scale(modes, source) * _background_moments(modes, background)
    for part in source.parts:
        along_x, along_y = (_profile_moments(modes, part, axis) for axis in (0, 1))
        moments += part.power * np.outer(along_y / along_y[0], along_x / along_x[0])
    return moments


def total_power(design: Design) -> float:
    """The heat that goes into the plate, in W."""
    source, modes = design.source, plate_modes(design.plate)
    power = sum(part.power for part in source.parts)
    if (background := source.formula or source.values) is not None:
        power += _scale(modes, source) * _background_moments(modes, background)[0, 0]
    return float(power)


def heat_flux(design: Design, columns: int, rows: int) -> Reals:
    """The source in W/m², at the centres of a grid of pixels: shape (rows, columns), row 0 at the bottom."""
    box = design.plate.box
    edges = np.linspace(box.x0, box.x1, columns + 1), np.linspace(box.y0, box.y1, rows + 1)
    return flux_in_cells(design, *box.pixel_centres(columns, rows), *edges)


def flux_in_cells(design: Design, x: Reals, y: Reals, x_edges: Reals, y_edges: Reals) -> Reals:
    """The formula or map on the grid of x and y, plus the mean of the patches and spots in each point's cell."""
    source, modes = design.source, plate_modes(design.plate)
    flux = np.zeros((len(y), len(x)))
    if source.formula is not None:
        flux += _scale(modes, source) * np.nan_to_num(parse(source.formula)(x, y), posinf=0, neginf=0)
    elif source.values is not None:
        flux += _scale(modes, source) * source.values.sample(modes.box, x, y)
    for part in source.parts:
        along_x = np.diff(_running_share(part, 0, x_edges))
        along_y = np.diff(_running_share(part, 1, y_edges))
        flux += part.power * np.outer(
            along_y / along_y.sum() / np.diff(y_edges), along_x / along_x.sum() / np.diff(x_edges)
        )
    return flux


@lru_cache(maxsize=4)
def _background_moments(modes: Modes, background: str | Pixels) -> Reals:
    if isinstance(background, Pixels):
        return pixel_moments(modes, background)
    quadrature = Quadrature(modes, parse(background))
    return quadrature.moments(quadrature.sample(parse(background), "source.formula"), modes.finest)


def _scale(modes: Modes, source: Source) -> float:
    """The factor that brings the formula or map to the total power."""
    if source.total_power is None:
        return 1.0
    moments = _background_moments(modes, source.formula or source.values)
    if not moments[0, 0] > 1e-9 * abs(moments).max():
        message = "cannot rescale a source whose own total is zero or negative; remove it, or change the source"
        raise InputError(Fault(message, "source.total_power"))
    return source.total_power / float(moments[0, 0])


def _running_share(part: Patch | Spot, axis: int, at: Reals) -> Reals:
    """The integral of a patch's or a spot's profile along one axis, up to a factor and a constant."""
    if isinstance(part, Patch):
        return np.clip(at, *(part.x, part.y)[axis])
    return erf((at - (part.x, part.y)[axis]) / (sqrt(2) * part.sigma))


def _profile_moments(modes: Modes, part: Patch | Spot, axis: int) -> Reals:
    """Of the part of that profile that lies on the plate, up to a factor."""
    ends = np.array(modes.box[2 * axis : 2 * axis + 2])
    if isinstance(part, Patch):
        return modes.integrals(axis, _running_share(part, axis, ends).clip(*ends))[:, 0]
    centre, k = (part.x, part.y)[axis], modes.wavenumbers[axis][:, None]
    p, q = (ends - centre) / (sqrt(2) * part.sigma), k * part.sigma / sqrt(2)
    side = np.where(p < 0, -1, 1)
    # exp(−q²) erf(p − iq), through Faddeeva's function so that nothing overflows
    integral = side * (np.exp(-(q**2)) - np.exp(2j * p * q - p**2) * wofz(side * (q + 1j * p)))
    return (np.diff(integral) * np.exp(1j * k * (centre - ends[0])))[:, 0].real
