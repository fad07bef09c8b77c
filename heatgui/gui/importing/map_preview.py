"""All that the map dialog shows for one state of its settings. It is worked out off the GUI thread."""

from dataclasses import dataclass, field
from math import log
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.files import Progress
from heatgui.formats.maps import Field, MapChoices, MapFile, applying, meaning, raster
from heatgui.formats.maps.field import Offers
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box
from heatgui.gui.model.picture import Picture, coloured, picture_of, scale_for

_SHOWN = 700  # pixels a side


class Settings(NamedTuple):
    choices: MapChoices
    use: str | None = None  # "heat", "temperature" or "target"; None leaves it to the file
    size: str | tuple[float, float] = "file"  # of the plate: the file's if it has one, "keep", or metres
    total_power: float | None = None


@dataclass
class Preview:
    """Filled in as far as the settings allow."""

    variables: list[str] = field(default_factory=list)
    offers: Offers = field(default_factory=Offers)
    original: QImage | None = None
    read: Field | None = None
    use: str = "heat"
    unit: str = "W/m²"
    box: Box | None = None
    power: float | None = None
    result: Picture | None = None
    design: Design | None = None
    notes: list[str] = field(default_factory=list)
    error: InputError | None = None


class Previewer:
    def __init__(self, design: Design, path: Path) -> None:
        self._design, self._path = design, path
        self._file: MapFile | None = None

    def preview(self, settings: Settings, progress: Progress) -> Preview:
        preview = Preview(use=settings.use or "heat")
        try:
            with files.naming(self._path):
                self._read(preview, settings.choices, progress)
                self._apply(preview, settings)
        except InputError as error:
            preview.error = error
        return preview

    def _read(self, preview: Preview, choices: MapChoices, progress: Progress) -> None:
        self._file = self._file or MapFile(self._path)
        preview.variables = self._file.variables
        preview.offers = self._file.offers(choices, progress)
        if (colours := preview.offers.picture) is not None:
            colours = np.ascontiguousarray(colours)
            rows, columns = colours.shape[:2]
            preview.original = QImage(colours.data, columns, rows, 3 * columns, QImage.Format.Format_RGB888).copy()
        preview.read = self._file.read(choices, progress)
        preview.original = preview.original or _image(preview.read.values)

    def _apply(self, preview: Preview, settings: Settings) -> None:
        read, plate = preview.read, self._design.plate
        assert read is not None
        guessed = not (settings.use or read.quantity) and meaning.looks_like_temperature(read)
        preview.use = settings.use or read.quantity or ("temperature" if guessed else "heat")
        kind = "heat" if preview.use == "heat" else "temperature"
        choices = settings.choices.replace(quantity=kind, **({} if kind == "heat" else {"holes": "fill"}))
        preview.unit = meaning.unit_of(read, choices, kind)
        laid = meaning.lay(read, choices)
        preview.box = box = _box(plate.box, laid.extent, settings.size)
        preview.notes += laid.notes
        if guessed:
            preview.notes.append("The file does not say what its values are; they look like temperatures.")
        own = laid.extent.width / laid.extent.height if laid.extent else laid.aspect
        if abs(log(own * box.height / box.width)) > 0.15 and (laid.extent or min(laid.values.shape) > 30):
            preview.notes.append("The map has other proportions than the plate, and is stretched to cover it.")
        if preview.use == "target":
            design = applying.as_target(self._design, read, laid, choices, box)
            values = design.target.sample(box, *box.pixel_centres(*laid.values.shape[::-1]))
        else:
            total_power = settings.total_power
            if read.relative and kind == "heat" and not total_power:
                total_power = _power_of(self._design)
                preview.notes.append("A picture has no unit: give its total power, or the ends of its scale.")
            design = applying.as_source(self._design, read, laid, choices, box, total_power)
            assert design.source.values is not None
            values = design.source.values.rows[::-1]
            values = values * (total_power / (values.mean() * box.area) if total_power else 1)
            preview.power = float(values.mean() * box.area)
        if preview.use == "temperature":
            preview.notes.append(
                "The heat follows from the plate's conductivity, thickness and face loss as they are now."
            )
        if box != plate.box and design.channels:
            preview.notes.append("The channels are stretched with the plate.")
        view = "target" if preview.use == "target" else "heat"
        scale = scale_for(view, [(values.min(), values.max())])
        preview.result, preview.design = picture_of(values, box, view, scale, contours=False), design


def _box(plate: Box, extent: Box | None, size: str | tuple[float, float]) -> Box:
    if isinstance(size, tuple):
        return Box(plate.x0, plate.x0 + size[0], plate.y0, plate.y0 + size[1])
    return extent if extent and size == "file" else plate


def _power_of(design: Design) -> float:
    from heatgui.solver import total_power

    return float(f"{max(total_power(design), 1.0):.3g}")


def _image(values: Reals) -> QImage:
    """Grey where there is no value."""
    step = max(max(values.shape) / _SHOWN, 1)
    values = raster.shrunk(values, *(max(round(count / step), 1) for count in values.shape))
    low, high = np.nanmin(values), np.nanmax(values)
    image = coloured(np.nan_to_num((values - low) / (high - low or 1)), "temperature")
    np.frombuffer(image.bits(), np.uint32).reshape(values.shape)[np.isnan(values)] = 0xFF909090
    return image
