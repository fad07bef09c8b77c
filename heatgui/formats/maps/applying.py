"""A map put into a design, as its heat source or as its target."""

from heatgui.design import Design, Source, TemperatureMap
from heatgui.design.pixels import Pixels
from heatgui.errors import InputError
from heatgui.formats.maps import meaning
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field
from heatgui.formats.resizing import resized
from heatgui.geometry.box import Box


def as_source(
    design: Design, field: Field, laid: meaning.Laid, choices: MapChoices, box: Box, total_power: float | None = None
) -> Design:
    """On a plate with this box. The map replaces the whole source, its patches and spots too."""
    heat = meaning.heat(field, laid, choices, design.plate.replace(x=box[:2], y=box[2:]))
    if total_power and heat.mean() <= 1e-9 * abs(heat).max():
        raise InputError("adds up to no heat, and so cannot be scaled to a total power; leave the power empty")
    source = Source(values=Pixels(meaning.rounded(heat)), total_power=total_power)
    return resized(design.replace(source=source), box)


def as_target(design: Design, field: Field, laid: meaning.Laid, choices: MapChoices, box: Box) -> Design:
    wanted = TemperatureMap(values=Pixels(meaning.rounded(meaning.celsius(field, laid, choices))))
    return resized(design.replace(target=design.target.replace(temperature=wanted)), box)
