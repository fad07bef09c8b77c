"""Edits of an Area, which keep it a circle or a rectangle for as long as it is one. A cell keeps its other fields."""

from typing import TypeVar

import numpy as np

from heatgui.design import Area
from heatgui.editing.items import Mapping
from heatgui.editing.rounding import RoundedPolygon
from heatgui.errors import InputError
from heatgui.geometry.arrays import Points, cross
from heatgui.geometry.box import Box
from heatgui.messages import Message

_Area = TypeVar("_Area", bound=Area)
_NO_FORM = dict.fromkeys(Area.model_fields)
_LEAST_SIZE = 1e-7  # m
_DIGITS = 12  # decimals of a metre: what lies beyond is noise from moving and turning


def rectangle(corner: complex, opposite: complex) -> Area:
    box = Box.around(np.round([corner, opposite], _DIGITS))
    if min(box.width, box.height) < _LEAST_SIZE:
        raise InputError(Message("flat_rectangle", "a rectangle needs a width and a height"))
    return Area(x=box[:2], y=box[2:])


def circle(centre: complex, diameter: float) -> Area:
    if diameter < _LEAST_SIZE:
        raise InputError(Message("no_diameter", "a circle needs a diameter greater than 0"))
    centre = complex(np.round(centre, _DIGITS))
    return Area(centre=(centre.real, centre.imag), diameter=round(diameter, _DIGITS))


def polygon(corners: Points, radius: float = 0.0) -> Area:
    return _area_of(RoundedPolygon(corners, np.zeros(len(corners)), np.full(len(corners), radius)))


def reshaped(area: _Area, form: Area) -> _Area:
    return area.replace_unchecked(**{name: getattr(form, name) for name in _NO_FORM})


def as_polygon(area: Area) -> RoundedPolygon:
    return RoundedPolygon.of(area.contour)


def with_polygon(area: _Area, form: RoundedPolygon) -> _Area:
    return reshaped(area, _area_of(form))


def points_of(area: Area) -> Points:
    """The centre of a circle and a point of its rim, or else the corners as they would be if they were sharp."""
    if area.centre and area.diameter:
        return complex(*area.centre) + np.array([0, area.diameter / 2])
    return as_polygon(area).corners if area.polygon else area.contour.corners


def with_point_at(area: _Area, index: int, place: complex) -> _Area:
    if area.centre and area.diameter:
        centre = complex(*area.centre)
        return reshaped(area, circle(centre, 2 * abs(place - centre)) if index else circle(place, area.diameter))
    form = as_polygon(area)
    corners = form.corners.copy()
    if form.is_upright_rectangle and not _is_plain_polygon(area):
        opposite = corners[index - 2]
        rectangle(place, opposite)  # refuses a flat one
        diagonal = corners[index] - opposite
        shares = corners - opposite
        across = place - opposite
        corners = opposite + across.real * shares.real / diagonal.real + 1j * across.imag * shares.imag / diagonal.imag
    corners[index] = place
    return with_polygon(area, form._replace(corners=corners))


def mapped(area: _Area, mapping: Mapping) -> _Area:
    """A circle stays one, and corners keep their radii."""
    origin, along_x, along_y = mapping(np.array([0, 1, 1j]))
    axes = np.array([along_x, along_y]) - origin
    if area.centre and area.diameter:
        factor = max(abs(axes), key=lambda factor: abs(factor - 1))
        return reshaped(area, circle(complex(mapping(np.array(complex(*area.centre)))), factor * area.diameter))
    form = as_polygon(area)
    mirrors = cross(axes[0], axes[1]) < 0
    return with_polygon(area, RoundedPolygon(mapping(form.corners), form.bulges * (-1 if mirrors else 1), form.radii))


def with_radius(area: _Area, radius: float, corner: int | None = None) -> _Area:
    """The area with one corner rounded, or with all."""
    if radius < 0:
        raise InputError(Message("negative_radius", "a corner's radius must be 0 or more"))
    form = as_polygon(area)
    radii = form.radii.copy()
    radii[slice(None) if corner is None else corner] = radius
    return with_polygon(area, form._replace(radii=radii))


def _is_plain_polygon(area: Area) -> bool:
    """Whether it was given corner by corner, so that each corner moves by itself."""
    return area.polygon is not None and not area.contour.bulges.any()


def _area_of(form: RoundedPolygon) -> Area:
    """The area is unchecked, so that one that crosses itself can be shown."""
    distinct = abs(form.corners - np.roll(form.corners, -1)) >= _LEAST_SIZE
    form = RoundedPolygon(*(values[distinct] for values in form))
    if len(form.corners) < (2 if form.bulges.any() else 3):
        raise InputError(Message("few_corners", "a shape needs at least 3 different corners"))
    if form.is_upright_rectangle and not form.radii.any():
        return rectangle(form.corners[0], form.corners[2])
    contour = form.contour()
    corners = zip(np.round(contour.corners, _DIGITS).tolist(), contour.bulges.tolist(), strict=True)
    return Area.model_construct(polygon=tuple((z.real, z.imag, *([bulge] if bulge else [])) for z, bulge in corners))
