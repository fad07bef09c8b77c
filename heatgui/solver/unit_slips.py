"""Warnings on values that were probably typed in another unit than the project file's, and still give figures."""

from collections.abc import Iterator
from typing import NamedTuple

from heatgui.design import Channel, Design, Duct, Fluid
from heatgui.flow import flow_of
from heatgui.geometry.box import Box
from heatgui.messages import Message


class Unit(NamedTuple):
    """A unit that people type in place of the file's: value × factor + offset is what they meant."""

    name: str
    in_file: str
    factor: float
    offset: float = 0.0


MM = Unit("mm", "m", 1e-3)
KELVIN = Unit("kelvin", "°C", 1, -273.15)
FLOW_UNITS = (
    Unit("L/min", "m³/s", 1e-3 / 60),
    Unit("L/s", "m³/s", 1e-3),
    Unit("L/h", "m³/s", 1e-3 / 3600),
    Unit("mL/min", "m³/s", 1e-6 / 60),
)

PAPERS_PLATE = Box(-1, 1, -1, 1)
POOREST_METAL = 15.0  # W/(m·K), that of stainless steel
LARGEST_PLATE = 10.0  # m; a bus's battery pack has 3
THICKEST_METAL = 0.1  # m, for a plate, a wall or a duct; more is suspect if it is also much of the plate's width
MUCH_OF_THE_WIDTH = 0.25
LARGEST_RADIUS = 1.0  # m, for a bend, a spacing or a spot; more is suspect if it is also beyond the plate's length
MOST_PASSES = 200  # plate lengths, for a channel's length
FAR_BEYOND = 10  # plate sizes, by which an area reaches over the edge
LIKE_KELVIN = (230.0, 400.0)  # −43 to 127 °C
USUAL_SPEEDS = (0.05, 5.0)  # m/s, of a liquid in a duct
FASTEST_LIQUID = 30.0  # m/s, which takes 4.5 bar just to reach
FASTEST_GAS = 200.0  # m/s
LARGEST_FLOW = 0.1  # m³/s
DENSEST_GAS = 20.0  # kg/m³
LIGHTEST_LIQUID = 400.0  # kg/m³
GAS_VISCOSITY = 5e-5  # Pa·s; gases are under it, and liquid coolants over it
THICKEST_COOLANT = 0.3  # Pa·s; glycol at −30 °C has 0.2, and hot water has 0.3 in mPa·s
LEAST_SPECIFIC_HEAT = 20.0  # J/(kg·K); mercury has 140, and hydrogen 14 in kJ
BEST_COOLANT_K = 100.0  # W/(m·K); liquid sodium has 85, and oil 130 in mW
WEAKEST_JOINT = 200.0  # W/(m²·K), that of 0.1 mm of air
WEAKEST_FACE_LOSS = 0.01  # W/(m²·K); thick foam has 0.3
LEAST_CAPACITY_RATE = 0.1  # W/K, that of 1.4 mL/min of water
LEAST_HEAT_FLUX = 10.0  # W/m², which still air carries off at 1 K
HOTTEST_CELL_RISE = 150.0  # K, over its own resistance
SMALL_PRESSURE = 500.0  # Pa; a lower limit is suspect if the channel also needs far more
FAR_MORE = 20
LARGEST_BARS = 3.0  # a larger number is more likely in kPa


def unit_slips(design: Design, power: float) -> list[Message]:
    """Gives a warning for each such value. `power` is all the heat that goes into the plate, in W."""
    box = design.plate.box
    if max(box.width, box.height) > LARGEST_PLATE:  # the warnings on each length would only repeat this one
        template = (
            "The plate is {width:g} × {height:g} m. If the project was typed in mm, divide every length by 1000: "
            "its unit is the metre."
        )
        return [Message("unit_slip", template, width=box.width, height=box.height), *_temperatures(design)]
    slips = [*_lengths(design), *_areas(design), *_temperatures(design)]
    if not _is_scale_free(design):
        slips += [*_thickness(design), *_heat(design, power)]
        for i, channel in enumerate(design.channels):
            slips += _coolant(channel, f"channels[{i}]")
    return slips or list(_pressure_limit(design))  # any other slip may be what makes the drop large


def _slip(path: str, value: float, unit: Unit) -> Message:
    return Message(
        "unit_slip",
        "{path} is {value:g} {unit}, which is unlikely. If you meant {value:g} {likely}, that is {right:.6g} {unit}.",
        path=path,
        value=value,
        unit=unit.in_file,
        likely=unit.name,
        right=value * unit.factor + unit.offset,
    )


def _is_scale_free(design: Design) -> bool:
    """Tells whether this is a model problem like the paper's, of unit thickness and with nothing that is built."""
    plate = design.plate
    if plate.thickness != 1 or design.cells or any(channel.duct for channel in design.channels):
        return False
    is_wider_than_thick = min(plate.box.width, plate.box.height) >= plate.thickness
    return plate.box == PAPERS_PLATE or (is_wider_than_thick and min(plate.conductance) < POOREST_METAL)


def _is_too_thick(value: float, box: Box) -> bool:
    return value >= THICKEST_METAL and value > MUCH_OF_THE_WIDTH * min(box.width, box.height)


def _thickness(design: Design) -> Iterator[Message]:
    plate = design.plate
    if plate.thickness == 1:
        template = (
            "plate.thickness is 1 m, as it is when left out, under a plate of {width:g} × {height:g} m. "
            "Give it in metres, as 0.002 for 2 mm."
        )
        yield Message("unit_slip", template, width=plate.box.width, height=plate.box.height)
    elif _is_too_thick(plate.thickness, plate.box):
        yield _slip("plate.thickness", plate.thickness, MM)


def _given(part: object, path: str, *keys: str) -> Iterator[tuple[str, float]]:
    """Yields the path and the value of each of these keys that the part has as a number."""
    for key in keys:
        if isinstance(value := getattr(part, key, None), float):
            yield f"{path}.{key}", value


def _lengths(design: Design) -> Iterator[Message]:
    box = design.plate.box
    longer_side = max(box.width, box.height)
    thicknesses = list(_given(design.limits, "limits", "min_wall", "min_width", "max_width"))
    radii = list(_given(design.limits, "limits", "min_bend_radius", "min_spacing", "edge_clearance"))
    lengths = [*_given(design.limits, "limits", "max_length"), *_given(design.optimizer, "optimizer", "L0")]
    for i, spot in enumerate(design.source.spots):
        radii += _given(spot, f"source.spots[{i}]", "sigma")
    for i, channel in enumerate(design.channels):
        radii += _given(channel, f"channels[{i}]", "fillet")
        thicknesses += _given(channel.duct, f"channels[{i}].duct", "diameter", "width", "height", "cover", "wall")
        for j, branch in enumerate(channel.branches):
            thicknesses += _given(branch, f"channels[{i}].branches[{j}]", "width", "diameter")
    suspects = [(path, value) for path, value in thicknesses if _is_too_thick(value, box)]
    suspects += [(path, value) for path, value in radii if value >= LARGEST_RADIUS and value > longer_side]
    suspects += [(path, value) for path, value in lengths if value > MOST_PASSES * longer_side]
    return (_slip(path, value, MM) for path, value in suspects)


def _areas(design: Design) -> Iterator[Message]:
    groups = {
        "limits.keep_out": [area.contour.box for area in design.limits.keep_out_areas],
        "source.patches": [Box(*patch.x, *patch.y) for patch in design.source.patches],
        "cells": [cell.contour.box for cell in design.cells],
    }
    boxes = {f"{path}[{i}]": box for path, group in groups.items() for i, box in enumerate(group)}
    if design.target.region:
        boxes["target.region"] = design.target.region.contour.box
    plate = design.plate.box
    for path, box in boxes.items():
        is_far_beyond = plate.depths(box.corners).min() < -FAR_BEYOND * plate.size
        if is_far_beyond and _overlap(Box(*(MM.factor * side for side in box)), plate):
            cure = "If it was typed in mm, divide its numbers by 1000."
        elif not _overlap(box, plate):
            cure = "It has no effect there; move it, or remove it."
        else:
            continue
        template = "{path} spans x = {x0:g} to {x1:g} m and y = {y0:g} to {y1:g} m, which is off the plate. {cure}"
        yield Message("unit_slip", template, path=path, cure=cure, **box._asdict())


def _overlap(first: Box, second: Box) -> bool:
    return first.x0 <= second.x1 and second.x0 <= first.x1 and first.y0 <= second.y1 and second.y0 <= first.y1


def _temperatures(design: Design) -> Iterator[Message]:
    temperatures = [
        *_given(design.plate.face_loss, "plate.face_loss", "ambient"),
        *_given(design.target, "target", "temperature"),
        *_given(design.limits, "limits", "max_temperature"),
    ]
    if pixels := getattr(design.target.temperature, "values", None):
        temperatures.append(("The lowest of target.temperature.values", float(pixels.rows.min())))
    for i, channel in enumerate(design.channels):
        keys = [key for key, about in channel.coolant.parameters().items() if about.unit == "°C"]
        temperatures += _given(channel.coolant, f"channels[{i}].coolant", *keys)
    low, high = LIKE_KELVIN
    return (_slip(path, value, KELVIN) for path, value in temperatures if low <= value <= high)


def _heat(design: Design, power: float) -> Iterator[Message]:
    plate = design.plate
    if 0 < (flux := power / plate.sheet.area) < LEAST_HEAT_FLUX:
        template = (
            "The plate takes only {power:.3g} W, or {flux:.3g} W/m². Powers are in W, not kW, "
            "and a formula or a map is in W/m², not W/cm² or kW/m²."
        )
        yield Message("unit_slip", template, power=power, flux=flux)
    if plate.face_loss and 0 < plate.face_loss.h < WEAKEST_FACE_LOSS:
        yield _slip("plate.face_loss.h", plate.face_loss.h, Unit("W/(mm²·K)", "W/(m²·K)", 1e6))
    for i, cell in enumerate(design.cells):
        if cell.resistance * cell.power > HOTTEST_CELL_RISE:
            yield _slip(f"cells[{i}].resistance", cell.resistance, Unit("K/kW", "K/W", 1e-3))
            return  # the other cells will have the same


def _coolant(channel: Channel, path: str) -> Iterator[Message]:
    for key, rate in _given(channel.coolant, f"{path}.coolant", "capacity_rate"):
        if rate < LEAST_CAPACITY_RATE:
            yield _slip(key, rate, Unit("kW/K", "W/K", 1e3))
    if not (duct := channel.duct):
        return
    yield from _flow_rate(duct, f"{path}.duct.flow_rate")
    if isinstance(duct.fluid, Fluid):
        yield from _fluid(duct.fluid, f"{path}.duct.fluid")
    if isinstance(duct.joint, float) and duct.joint < WEAKEST_JOINT:
        yield _slip(f"{path}.duct.joint", duct.joint, Unit("kW/(m²·K)", "W/(m²·K)", 1e3))


def _flow_rate(duct: Duct, path: str) -> Iterator[Message]:
    """The likely unit is the commonest one that gives a usual speed."""
    speed = duct.flow_rate / duct.area
    is_gas = isinstance(duct.fluid, Fluid) and duct.fluid.density < DENSEST_GAS and duct.fluid.viscosity < GAS_VISCOSITY
    if speed > (FASTEST_GAS if is_gas else FASTEST_LIQUID) or duct.flow_rate > LARGEST_FLOW:
        likely = (unit for unit in FLOW_UNITS if USUAL_SPEEDS[0] <= speed * unit.factor <= USUAL_SPEEDS[1])
        yield _slip(path, duct.flow_rate, next(likely, FLOW_UNITS[0]))


def _fluid(fluid: Fluid, path: str) -> Iterator[Message]:
    if fluid.specific_heat < LEAST_SPECIFIC_HEAT:
        yield _slip(f"{path}.specific_heat", fluid.specific_heat, Unit("kJ/(kg·K)", "J/(kg·K)", 1e3))
    if fluid.density < DENSEST_GAS and fluid.viscosity > GAS_VISCOSITY:
        yield _slip(f"{path}.density", fluid.density, Unit("g/cm³", "kg/m³", 1e3))
    if fluid.viscosity >= THICKEST_COOLANT:
        yield _slip(f"{path}.viscosity", fluid.viscosity, Unit("mPa·s", "Pa·s", 1e-3))
    if fluid.density > LIGHTEST_LIQUID and fluid.viscosity < GAS_VISCOSITY:
        yield _slip(f"{path}.viscosity", fluid.viscosity, Unit("m²/s (kinematic)", "Pa·s", fluid.density))
    if fluid.conductivity > BEST_COOLANT_K:
        yield _slip(f"{path}.conductivity", fluid.conductivity, Unit("mW/(m·K)", "W/(m·K)", 1e-3))


def _pressure_limit(design: Design) -> Iterator[Message]:
    limit = design.limits.max_pressure_drop
    if limit is None or limit > SMALL_PRESSURE:
        return
    drops = [flow_of(channel, channel.coolant.inlet).pressure_drop for channel in design.channels if channel.duct]
    if max(drops, default=0) > FAR_MORE * limit:
        unit = Unit("bar", "Pa", 1e5) if limit <= LARGEST_BARS else Unit("kPa", "Pa", 1e3)
        yield _slip("limits.max_pressure_drop", limit, unit)
