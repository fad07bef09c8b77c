"""A file of any kind that may hold a map, read once and then asked as often as the choices change."""

from pathlib import Path
from typing import Any

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.files import AnyPath, Progress, quietly
from heatgui.formats.maps import arrays, pictures, sheets
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field, Layer, Offers
from heatgui.formats.tables import sheet, workbook

_TO_THE_LAYER = ("variable", "layout", "labels", "decimal", "frame_axis")
_TO_THE_FIELD = (*_TO_THE_LAYER, "axes", "column", "frame", "colours", "colour_bar", "ends", "crop")


class MapFile:
    """Everything here raises InputError, with the file's name. One thread at a time may use it."""

    def __init__(self, path: AnyPath) -> None:
        self.path = Path(path)
        self.variables: list[str] = []  # the sheets or arrays to choose from, the likeliest first
        self._layers: dict[tuple[Any, ...], Layer] = {}
        self._fields: dict[tuple[Any, ...], Field] = {}
        content = files.read_bytes(path)
        self._content: Any
        with files.naming(path):
            if pictures.is_picture(content):
                self._content = pictures.open_picture(content)
            elif arrays.is_array_file(content, self.path.suffix.lower()):
                self._content = arrays.ArrayFile(content)
                self.variables = self._content.names
            elif workbook.is_workbook(content):
                self._content = workbook.read(content)
                self.variables = workbook.fullest_first(self._content)
            else:
                self._content = sheet.text_of(content)

    def offers(self, choices: MapChoices, progress: Progress = quietly) -> Offers:
        with files.naming(self.path), np.errstate(all="ignore"):
            return self._layer(choices, progress).offers(choices)

    def read(self, choices: MapChoices | None = None, progress: Progress = quietly) -> Field:
        choices = choices or MapChoices()
        key = tuple(getattr(choices, name) for name in _TO_THE_FIELD)
        if key not in self._fields:
            with files.naming(self.path), np.errstate(all="ignore"):
                self._fields = {key: self._layer(choices, progress).read(choices, progress)}
        return self._fields[key]

    def _layer(self, choices: MapChoices, progress: Progress) -> Layer:
        key = tuple(getattr(choices, name) for name in _TO_THE_LAYER)
        if key not in self._layers:
            self._layers = {key: self._open_layer(choices, progress)}
        return self._layers[key]

    def _open_layer(self, choices: MapChoices, progress: Progress) -> Layer:
        content = self._content
        if choices.variable is not None and choices.variable not in self.variables:
            known = f"choose one of {', '.join(self.variables[:30])}" if self.variables else "leave it out"
            raise InputError(f"has no sheet or variable '{choices.variable[:40]}'; {known}")
        name = choices.variable or next(iter(self.variables), "")
        if isinstance(content, arrays.ArrayFile):
            return content.layer(name, choices)
        if isinstance(content, dict):
            return sheets.from_sheet(sheet.from_cells(content[name], choices.decimal, progress), choices)
        if isinstance(content, str):
            return sheets.from_sheet(sheet.from_text(content, choices.decimal, progress), choices)
        return content
