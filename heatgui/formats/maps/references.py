"""Maps that a project file names, read into the values that a design holds."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from heatgui.design import Plate
from heatgui.design.pixels import Pixels
from heatgui.errors import Fault, InputError
from heatgui.formats import files
from heatgui.formats.maps import meaning
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.map_file import MapFile
from heatgui.geometry.arrays import Reals

_STAND_IN = [[1.0]]  # for a map that cannot be read, so that the rest of the project is still checked


def resolve(data: dict[str, Any], folder: Path) -> list[Fault]:
    """Replaces each `map` in the project's data by `values`, and returns what is wrong with them."""
    faults = []
    target = data.get("target")
    holders: tuple[tuple[Any, str, Callable[..., Reals | None]], ...] = (
        (data.get("source"), "source.map", _source),
        (target.get("temperature") if isinstance(target, dict) else None, "target.temperature.map", _target),
    )
    for holder, path, convert in holders:
        if not (isinstance(holder, dict) and "map" in holder):
            continue
        reference, values = holder.pop("map"), None
        if reference is None:
            continue
        try:
            if holder.get("values") is not None:
                raise InputError("is given together with values; keep one")
            file, choices = _opened(reference, folder)
            with files.naming(file.path):
                values = convert(file, choices, data, holder)
            holder["values"] = _STAND_IN if values is None else Pixels(meaning.rounded(values))
        except (InputError, ValueError) as error:
            found = error.faults if isinstance(error, InputError) else [Fault(str(error))]
            faults += [fault._replace(path=f"{path}.{fault.path}".rstrip(".")) for fault in found]
            holder["values"] = _STAND_IN
    return faults


def _opened(reference: object, folder: Path) -> tuple[MapFile, MapChoices]:
    given = dict(reference) if isinstance(reference, dict) else {"file": reference}
    name = given.pop("file", None)
    if not isinstance(name, str):
        raise InputError('must be a file\'s name, or an object such as {"file": "heat.csv", "unit": "W/cm²"}')
    choices = MapChoices.from_data(given)
    return MapFile(folder / name.strip().replace("\\", "/")), choices


def _source(file: MapFile, choices: MapChoices, data: dict[str, Any], source: dict[str, Any]) -> Reals | None:
    field = file.read(choices)
    laid = meaning.lay(field, choices)
    scaled = choices.unit or source.get("total_power") is not None
    if field.relative and meaning.quantity(field, choices) == "heat" and not scaled:
        raise InputError("is a picture, which has no unit; give the map's ends, or the source's total_power")
    if laid.extent and isinstance(data.get("plate"), dict):
        data["plate"] = {"x": laid.extent[:2], "y": laid.extent[2:]} | data["plate"]
    try:
        plate = Plate.from_data(data.get("plate"))
    except InputError:
        return None  # the design reports it
    return meaning.heat(field, laid, choices, plate)


def _target(file: MapFile, choices: MapChoices, *_: object) -> Reals:
    field = file.read(choices)
    if meaning.quantity(field, choices) == "heat" and (choices.quantity or choices.unit or field.unit):
        raise InputError(
            "is a map of heat, and a target is a temperature; choose another column, or give its unit"
        )
    return meaning.celsius(field, meaning.lay(field, choices), choices)
