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
from heatgui.formats.maps.field import Field
from heatgui.formats.maps.map_file import MapFile
from heatgui.formats.maps.meaning import Laid
from heatgui.geometry.arrays import Reals

_STAND_IN = [[1.0]]  # for a map that cannot be read, so that the rest of the project is still checked
_TAKEN_AS_HEAT = "Its values look like temperatures, and were taken as heat in W/m². Give the map's quantity or unit."

_Read = tuple[Reals | None, list[str]]  # the values, and doubts about them


def resolve(data: dict[str, Any], folder: Path) -> tuple[list[Fault], list[str]]:
    """Replaces each `map` in the project's data by `values`. Gives what is wrong with them, and what was assumed."""
    faults, notes = [], []
    target = data.get("target")
    holders: tuple[tuple[Any, str, Callable[..., _Read]], ...] = (
        (data.get("source"), "source.map", _source),
        (target.get("temperature") if isinstance(target, dict) else None, "target.temperature.map", _target),
    )
    for holder, path, convert in holders:
        if not (isinstance(holder, dict) and "map" in holder):
            continue
        if (reference := holder.pop("map")) is None:
            continue
        try:
            if holder.get("values") is not None:
                raise InputError("is given together with values; keep one")
            file, choices = _opened(reference, folder)
            with files.naming(file.path):
                field = file.read(choices)
                laid = meaning.lay(field, choices)
                values, doubts = convert(field, laid, choices, data, holder)
            notes += [f"{file.path.name}: {note}" for note in (*laid.notes, *doubts)]
            holder["values"] = _STAND_IN if values is None else Pixels(meaning.rounded(values))
        except (InputError, ValueError) as error:
            found = error.faults if isinstance(error, InputError) else [Fault(str(error))]
            faults += [fault._replace(path=f"{path}.{fault.path}".rstrip(".")) for fault in found]
            holder["values"] = _STAND_IN
    return faults, notes


def _opened(reference: object, folder: Path) -> tuple[MapFile, MapChoices]:
    given = dict(reference) if isinstance(reference, dict) else {"file": reference}
    name = given.pop("file", None)
    if not isinstance(name, str):
        raise InputError('must be a file\'s name, or an object such as {"file": "heat.csv", "unit": "W/cm²"}')
    choices = MapChoices.from_data(given)
    return MapFile(folder / name.strip().replace("\\", "/")), choices


def _source(field: Field, laid: Laid, choices: MapChoices, data: dict[str, Any], source: dict[str, Any]) -> _Read:
    scaled = choices.unit or source.get("total_power") is not None
    if field.relative and meaning.quantity(field, choices) == "heat" and not scaled:
        raise InputError("is a picture, which has no unit; give the map's ends, or the source's total_power")
    if laid.extent and isinstance(data.get("plate"), dict):
        data["plate"] = {"x": laid.extent[:2], "y": laid.extent[2:]} | data["plate"]
    try:
        plate = Plate.from_data(data.get("plate"))
    except InputError:
        return None, []  # the design reports it
    is_said = choices.quantity or field.quantity or scaled
    doubts = [_TAKEN_AS_HEAT] if not is_said and meaning.looks_like_temperature(field) else []
    return meaning.heat(field, laid, choices, plate), doubts


def _target(field: Field, laid: Laid, choices: MapChoices, *_: object) -> _Read:
    if meaning.quantity(field, choices) == "heat" and (choices.quantity or choices.unit or field.unit):
        raise InputError("is a map of heat, and a target is a temperature; choose another column, or give its unit")
    return meaning.celsius(field, laid, choices), []
