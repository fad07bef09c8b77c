"""A map put into a design, as its heat source or as its target."""

from heatgui.design import Design, Source, TemperatureMap
from heatgui.design.pixels import Pixels
from heatgui.formats.maps import meaning
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Field
from heatgui.formats.refusals import refused
from heatgui.formats.resizing import resized
from heatgui.geometry.box import Box

_NO_NET_HEAT = 1e-9  # of the largest value: a smaller mean is rounding
_ROUNDING = 1e-6  # of an outline's size, by which it may stand out of a map that covers it


def as_source(
    design: Design, field: Field, laid: meaning.Laid, choices: MapChoices, box: Box, total_power: float | None = None
) -> Design:
    """Gives the design with the map over this box. The map replaces the whole source, its patches and spots too."""
    design = _under(design, laid, box)
    heat = meaning.heat(field, laid, choices, design.plate)
    if total_power and heat.mean() <= _NO_NET_HEAT * abs(heat).max():
        raise refused("no_heat", "adds up to no heat, and so cannot be scaled to a total power; leave the power empty")
    total_power = total_power or meaning.power_to_keep(field, laid, choices, design.plate)
    return design.replace(source=Source(values=Pixels(meaning.rounded(heat)), total_power=total_power))


def as_target(design: Design, field: Field, laid: meaning.Laid, choices: MapChoices, box: Box) -> Design:
    design = _under(design, laid, box)
    wanted = TemperatureMap(values=Pixels(meaning.rounded(meaning.celsius(field, laid, choices))))
    return design.replace(target=design.target.replace(temperature=wanted))


def covers(extent: Box, outline: Box) -> bool:
    return bool(extent.depths(outline.corners).min() >= -_ROUNDING * outline.size)


def _under(design: Design, laid: meaning.Laid, box: Box) -> Design:
    """Stretches the design to the box, unless that is where the map's coordinates put it around the plate's outline."""
    plate = design.plate
    if plate.outline and box == laid.extent and covers(box, plate.sheet.box):
        return design.replace(plate=plate.replace(x=box[:2], y=box[2:]))
    return resized(design, box)
