"""What is read in a drawing, as the JSON of `heatgui inspect`. Lengths are in the drawing's own unit."""

from collections.abc import Iterable
from typing import Any

from heatgui.errors import InputError
from heatgui.formats.drawings import areas, roles
from heatgui.formats.drawings.networks import networks
from heatgui.formats.drawings.placing import crossing_notes, role_notes
from heatgui.formats.drawings.stroke import Drawing, extent_of
from heatgui.geometry import contact
from heatgui.messages import Message


def curves(drawing: Drawing) -> dict[str, Any]:
    """Each curve, the longest first, with the role that it would be given."""
    listed = [
        {"closed": stroke.closed, "length": stroke.length, "bbox": [box.x0, box.y0, box.x1, box.y1], "role": role}
        | ({"layer": stroke.layer} if stroke.layer else {})
        for stroke, role in zip(drawing.strokes, roles.guess(drawing), strict=True)
        for box in [stroke.box]
    ]
    return _with_notes(drawing, {"curves": listed})


def plate(drawing: Drawing) -> dict[str, Any]:
    """The area of the metal and the number of holes. Raises InputError if the drawing has no loop."""
    guessed = roles.guess(drawing)
    loops = [stroke for stroke in drawing.strokes if stroke.closed]
    if not loops:
        template = "There is no closed loop to be the plate; draw its outline all the way round. {notes}"
        raise InputError(Message("no_outline", template, notes=" ".join(drawing.notes)))
    if "plate" not in guessed:
        largest = max(loops, key=lambda loop: loop.box.area)
        guessed = tuple("plate" if stroke is largest else "none" for stroke in drawing.strokes)
    loop = drawing.strokes[guessed.index("plate")]
    holes = [stroke for stroke, role in zip(drawing.strokes, guessed, strict=True) if role == "hole"]
    for each in (loop, *holes):
        if (place := contact.self_crossing(each.points)) is not None:
            template = "A loop crosses itself at ({x:.5g}, {y:.5g}), and so bounds no area; mend it in the drawing"
            raise InputError(Message("crosses_itself", template, x=place.real, y=place.imag))
    outline, *inner = (areas.contour(each, extent_of(loop.points)) for each in (loop, *holes))
    figures = {
        "area": outline.area - sum(hole.area for hole in inner),
        "holes": len(holes),
        "bbox": [outline.box.x0, outline.box.y0, outline.box.x1, outline.box.y1],
    }
    return _with_notes(drawing, figures, role_notes(guessed))


def channels(drawing: Drawing) -> dict[str, Any]:
    """Each channel, lines that meet being one. Without a curve that looks like a channel, the longest is one."""
    guessed = roles.guess(drawing)
    if "channel" not in guessed:
        guessed = ("channel", *guessed[1:])
    found = networks([s for s, role in zip(drawing.strokes, guessed, strict=True) if role == "channel"], drawing)
    listed = [
        {"length": network.length, "junctions": network.junctions, "ports": len(network.ports)}
        | ({"inlet": [network.ports[0].real, network.ports[0].imag]} if len(network.ports) else {})
        for network in found
    ]
    return _with_notes(drawing, {"channels": listed}, [*role_notes(guessed), *crossing_notes(found)])


def _with_notes(drawing: Drawing, figures: dict[str, Any], more: Iterable[str] = ()) -> dict[str, Any]:
    notes = [*drawing.notes, *more]
    return {"unit": drawing.unit} | figures | ({"notes": notes} if notes else {})
