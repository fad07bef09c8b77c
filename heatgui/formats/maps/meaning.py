"""What a map means for a design: its pixels laid on the plate, as heat in W/m² or as a temperature in °C."""

from typing import NamedTuple

import numpy as np

from heatgui.design import Plate
from heatgui.errors import InputError
from heatgui.formats import units
from heatgui.formats.maps import raster
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import WHOLE, Field, window
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box

MOST_KEPT = 640  # pixels a side in a design; a finer map is averaged, which keeps its power
SMOOTHING = 0.05  # of the plate's size, unless another length is chosen


class Laid(NamedTuple):
    """A map cropped, turned and filled in, still in the file's unit."""

    values: Reals
    pixels: int  # how many of the file's pixels it stands for
    aspect: float  # its width over its height, in pixels of the file
    extent: Box | None  # in metres, where the file has coordinates
    notes: tuple[str, ...]


def lay(field: Field, choices: MapChoices) -> Laid:
    crop = choices.crop or field.used.get("crop") or WHOLE
    rows, columns = window(field.values.shape, crop)  # type: ignore[arg-type]
    values, notes = field.values[rows, columns], field.notes
    pixels, missing = values.size, int(np.isnan(values).sum())
    if missing == pixels:
        raise InputError("has no values in the part that was chosen; choose another crop")
    if missing:
        done = "taken as zero" if choices.holes == "zero" else "filled in from their neighbours"
        count = f"{missing} of {pixels}" if missing < 100 else f"{100 * missing / pixels:.2g} % of the"
        notes += (f"{count} pixels have no value, and were {done}.",)
        values = np.nan_to_num(values) if choices.holes == "zero" else values
    values = raster.filled(raster.shrunk(values, *(min(count, MOST_KEPT) for count in values.shape)))
    values = np.rot90(values, choices.turn // 90)[:: -1 if choices.flip_y else 1, :: -1 if choices.flip_x else 1]
    extent = None
    if (whole := field.extent) is not None:
        unit = length_unit(field, choices)
        if not (choices.length_unit or field.length_unit):
            notes += (f"The file does not give the unit of its coordinates; they were taken as {unit}.",)
        height, width = field.values.shape
        x = whole.x0 + whole.width * np.array([columns.start, columns.stop]) / width
        y = whole.y1 - whole.height * np.array([rows.stop, rows.start]) / height
        ends = np.concatenate([y, x] if choices.turn % 180 else [x, y]) * units.metres(unit)
        places = 7 - int(np.floor(np.log10(whole.size * units.metres(unit))))
        extent = Box(*(round(float(end), places) + 0 for end in ends))
    aspect = (columns.stop - columns.start) / (rows.stop - rows.start)
    return Laid(values, pixels, 1 / aspect if choices.turn % 180 else aspect, extent, notes)


def length_unit(field: Field, choices: MapChoices) -> str:
    """Of the coordinates. Unless it is given, no plate is taken to be over 5 m long."""
    long = field.extent is not None and max(field.extent.width, field.extent.height) > 5
    return choices.length_unit or field.length_unit or ("mm" if long else "m")


def quantity(field: Field, choices: MapChoices) -> str:
    """ "heat" or "temperature": as chosen, or as the unit or the file says, or else heat."""
    if choices.quantity:
        return choices.quantity
    if choices.unit:
        return "temperature" if choices.unit in units.CELSIUS else "heat"
    return field.quantity or "heat"


def looks_like_temperature(field: Field) -> bool:
    """For a file that does not say: whether all its values are those of a battery, in °C or K."""
    low, high = field.summary.min, field.summary.max
    return not field.relative and ((low > 5 and high < 100) or (low > 250 and high < 400))


def unit_of(field: Field, choices: MapChoices, kind: str) -> str:
    """The unit in which the values are taken as this kind of quantity."""
    known = units.CELSIUS if kind == "temperature" else units.HEAT
    if choices.unit and choices.unit not in known:
        usual = ", ".join(units.CELSIUS if kind == "temperature" else units.USUAL_HEAT)
        raise InputError(f"is used as {kind}, which cannot be in {choices.unit}; choose one of {usual}")
    for unit in (choices.unit, field.unit):
        if unit and unit in known:
            return unit
    if kind == "heat":
        return "W/m²"
    return "K" if field.summary.min > 200 else "°C"


def celsius(field: Field, laid: Laid, choices: MapChoices) -> Reals:
    if field.relative:
        raise InputError("is a picture, whose pixels are not temperatures; give the values at the ends of its scale")
    if choices.holes == "zero":
        raise InputError("is used as a temperature, whose missing values cannot be zero; let them be filled in")
    unit = unit_of(field, choices, "temperature")
    factor, offset = units.CELSIUS[unit]
    values = laid.values * factor + offset
    if values.min() < -273.15:
        raise InputError(f"goes below absolute zero when read in {unit}; choose its unit, or crop it")
    return values


def heat(field: Field, laid: Laid, choices: MapChoices, plate: Plate) -> Reals:
    """In W/m², rows from top to bottom."""
    if quantity(field, choices) == "temperature":
        return _derived(celsius(field, laid, choices), choices, plate)
    unit = unit_of(field, choices, "heat")
    depth = plate.thickness if unit in units.PER_VOLUME else 1
    share = laid.pixels / plate.box.area if unit in units.PER_PIXEL else 1
    return laid.values * (units.HEAT[unit] * depth * share)


def rounded(values: Reals) -> Reals:
    """To nine digits of the largest, which keeps a project file short."""
    return np.round(values, 8 - int(np.floor(np.log10(abs(values).max() or 1)))) + 0


def _derived(temperature: Reals, choices: MapChoices, plate: Plate) -> Reals:
    """The heat that holds the bare plate at this temperature: q = −∇·(K∇T) + h (T − ambient)."""
    if min(temperature.shape) < 3:
        raise InputError("has fewer than 3 × 3 values, too few to derive heat from; use a finer map")
    box, (Kx, Ky) = plate.box, plate.conductance
    sigma, mean = choices.smoothing or SMOOTHING * box.size, temperature.mean()
    smooth, along_x, along_y = raster.smoothed_derivatives(temperature - mean, box.width, box.height, sigma)
    q = -Kx * along_x - Ky * along_y
    if plate.face_loss:
        q += plate.face_loss.h * (smooth + mean - plate.face_loss.ambient)
    if choices.negative != "keep":
        q = np.maximum(q, 0) if choices.negative == "clip" else q - min(q.min(), 0)
    if abs(q).max() <= 1e-7 * min(Kx, Ky) * max(np.ptp(temperature), 1e-3) / box.area:
        raise InputError("shows no heat: the temperature bulges upwards nowhere; check the map, or keep negative heat")
    return q
