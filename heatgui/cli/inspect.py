"""`heatgui inspect`: what heatgui reads in a map or a drawing."""

from typing import Any

from heatgui.errors import InputError
from heatgui.formats import sniff, units
from heatgui.formats.files import AnyPath


def describe(path: AnyPath, kind: str | None = None) -> dict[str, Any]:
    """The command's JSON. `kind` is "map" or "curves"; left out, the file's content tells."""
    kind = kind or sniff.kind_of(path)
    if kind == "project":
        raise InputError(f"{path} is a project, not a map or a drawing; use `heatgui solve` on it")
    return _map(path) if kind == "map" else _curves(path)


def _map(path: AnyPath) -> dict[str, Any]:
    from heatgui.formats.maps import MapChoices, MapFile, meaning

    file, choices = MapFile(path), MapChoices()
    field = file.read(choices)
    summary, offers = field.summary, file.offers(choices)
    laid, unit = meaning.lay(field, choices), meaning.length_unit(field, choices)
    rows, columns = summary.shape or (None, None)
    size = {"rows": rows, "cols": columns, "points": summary.points}
    values = {"min": summary.min, "max": summary.max, "unit": field.unit, "hottest": list(map(float, summary.hottest))}
    more = {
        "quantity": field.quantity,
        "extent": laid.extent and [float(f"{end / units.metres(unit):.9g}") for end in laid.extent],
        "length_unit": laid.extent and field.length_unit,
        "variable": next(iter(file.variables), None),
        "variables": file.variables if len(file.variables) > 1 else None,
        **{key: list(value) if isinstance(value, tuple) else value for key, value in field.used.items()},
        "columns": list(offers.columns),
        "frames": offers.frames if offers.frames > 1 else None,
        "notes": list(laid.notes),
    }
    return _given(size) | values | _given(more)


def _curves(path: AnyPath) -> dict[str, Any]:
    from heatgui.formats import drawings

    drawing = drawings.read(path)
    curves = [
        {"closed": stroke.closed, "length": stroke.length, "bbox": [box.x0, box.y0, box.x1, box.y1]}
        | _given({"layer": stroke.layer})
        for stroke in drawing.strokes
        for box in [stroke.box]
    ]
    return {"unit": drawing.unit, "curves": curves} | _given({"notes": list(drawing.notes)})


def _given(entries: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value}
