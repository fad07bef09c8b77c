"""Maps that a project file names, read into the values that a design holds."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from heatgui.design import Plate
from heatgui.design.area import Area
from heatgui.design.pixels import Pixels
from heatgui.errors import Fault, InputError
from heatgui.formats import files
from heatgui.formats.maps import applying, meaning
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field
from heatgui.formats.maps.map_file import MapFile
from heatgui.formats.maps.meaning import Laid
from heatgui.formats.refusals import refused
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box
from heatgui.messages import Message, kind_of

_STAND_IN = [[1.0]]  # for a map that cannot be read, so that the rest of the project is still checked
_MISFIT = 0.02  # of an outline's size: a map's extent that differs less from it is just that of a mesh's nodes

_Data = dict[str, Any]
_Read = tuple[Reals | None, list[Message]]  # the values, and doubts about them
_Convert = Callable[[Field, Laid, MapChoices, _Data], _Read]


def resolve(data: _Data, folder: Path) -> tuple[list[Fault], list[str]]:
    """Replaces each `map` in the project's data by `values`. Gives what is wrong with them, and what was assumed."""
    faults: list[Fault] = []
    notes: list[str] = []
    target = data.get("target")
    holders: tuple[tuple[Any, str, _Convert], ...] = (
        (data.get("source"), "source.map", _source),
        (target.get("temperature") if isinstance(target, dict) else None, "target.temperature.map", _target),
    )
    for holder, path, convert in holders:
        if not isinstance(holder, dict) or (reference := holder.pop("map", None)) is None:
            continue
        try:
            if holder.get("values") is not None:
                raise refused("map_and_values", "is given together with values; keep one")
            file, choices = _opened(reference, folder)
            with files.naming(file.path):
                field = file.read(choices)
                laid = meaning.lay(field, choices)
                values, doubts = convert(field, laid, choices, data)
            notes += [_about(file.path, note) for note in (*laid.notes, *doubts)]
            holder["values"] = _STAND_IN if values is None else Pixels(meaning.rounded(values))
        except (InputError, ValueError) as error:
            found = error.faults if isinstance(error, InputError) else [Fault(str(error))]
            faults += [fault.within(path) for fault in found]
            holder["values"] = _STAND_IN
    return faults, notes


def _about(path: Path, note: str) -> Message:
    return Message(kind_of(note), "{file}: {note}", file=path.name, note=note)


def _opened(reference: object, folder: Path) -> tuple[MapFile, MapChoices]:
    given = dict(reference) if isinstance(reference, dict) else {"file": reference}
    name = given.pop("file", None)
    if not isinstance(name, str):
        template = 'must be a file\'s name, or an object such as {{"file": "heat.csv", "unit": "W/cm²"}}'
        raise refused("not_a_file_name", template)
    choices = MapChoices.from_data(given)
    return MapFile(path_of(name, folder)), choices


def path_of(reference: str | _Data, folder: Path) -> Path:
    """Gives the file that a valid `map` names, on any system."""
    name = reference if isinstance(reference, str) else reference["file"]
    return folder / name.strip().replace("\\", "/")


def _source(field: Field, laid: Laid, choices: MapChoices, data: _Data) -> _Read:
    source = data["source"]
    is_scaled = choices.unit or source.get("total_power") is not None
    if field.relative and meaning.quantity(field, choices) == "heat" and not is_scaled:
        raise refused(
            "ends_needed", "is a picture, which has no unit; give the map's ends, or the source's total_power"
        )
    try:
        doubts = _give_extent(data, laid.extent)
        plate = Plate.from_data(data.get("plate"))
    except InputError:
        return None, []  # the design reports it
    if not (choices.quantity or field.quantity or is_scaled) and meaning.looks_like_temperature(field):
        template = "Its values look like temperatures, and were taken as heat in W/m². Give the map's quantity or unit."
        doubts.append(Message("quantity_guessed", template))
    if source.get("total_power") is None and (power := meaning.power_to_keep(field, laid, choices, plate)):
        source["total_power"] = power
    return meaning.heat(field, laid, choices, plate), doubts


def _give_extent(data: _Data, extent: Box | None) -> list[Message]:
    """Gives a plate without x and y those of the map, unless its outline reaches beyond them."""
    plate = data.get("plate")
    if extent is None or not isinstance(plate, dict) or ("x" in plate and "y" in plate):
        return []
    outline = Area.from_data(plate["outline"]).contour.box if plate.get("outline") is not None else extent
    if applying.covers(extent, outline):
        data["plate"] = {"x": extent[:2], "y": extent[2:]} | plate
    elif abs(extent.corners - outline.corners).max() > _MISFIT * outline.size:
        template = "Its coordinates do not cover the plate's outline, and it was stretched over the outline's extent."
        return [Message("map_stretched", template)]
    return []


def _target(field: Field, laid: Laid, choices: MapChoices, data: _Data) -> _Read:
    if meaning.quantity(field, choices) == "heat" and (choices.quantity or choices.unit or field.unit):
        template = "is a map of heat, and a target is a temperature; choose another column, or give its unit"
        raise refused("heat_as_target", template)
    return meaning.celsius(field, laid, choices), []
