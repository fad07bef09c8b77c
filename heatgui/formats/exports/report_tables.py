"""The rows of the report's tables, in engineering units."""

from collections.abc import Iterator, Sequence

from heatgui.design import Channel, Design, TemperatureMap
from heatgui.design.value import Value
from heatgui.optimize import check_limits
from heatgui.flow import flow_of, mean_gamma_of
from heatgui.solver import Solution, total_power

Row = Sequence[str]

_SHOWN_IN = {"m": ("mm", 1e3), "Pa": ("kPa", 1e-3), "m³/s": ("L/min", 6e4)}
_OBJECTIVES = {
    "target": "J, the distance from the target",
    "peak": "the peak temperature",
    "mean": "the mean temperature",
    "uniformity": "the standard deviation",
}
_MOST_CHANNELS = 4  # that are listed one by one, so that the report stays one page


def inputs(design: Design) -> Iterator[Row]:
    plate, source, target = design.plate, design.source, design.target.temperature
    sizes = (plate.box.width, plate.box.height, plate.thickness)
    yield "Plate", " × ".join(f"{size * 1e3:.5g}" for size in sizes) + " mm"
    yield (
        "Conductivity",
        " / ".join(f"{k:.4g}" for k in (plate.k if isinstance(plate.k, tuple) else [plate.k])) + " W/(m·K)",
    )
    if plate.face_loss:
        yield "Face loss", _settings(plate.face_loss)
    parts = (
        source.formula is not None and f"q = {_short(source.formula)}",
        source.values is not None and "a map of {} × {} pixels".format(*source.values.rows.shape[::-1]),
        source.patches and f"patches: {len(source.patches)}",
        source.spots and f"spots: {len(source.spots)}",
    )
    yield "Heat", f"{total_power(design):.4g} W; " + "; ".join(str(part) for part in parts if part)
    wanted = (
        "a map"
        if isinstance(target, TemperatureMap)
        else f"{_short(target) if isinstance(target, str) else f'{target:g}'} °C"
    )
    yield "Target", wanted + (", in a region" if design.target.region else "")
    yield "Minimized", _OBJECTIVES[design.objective]
    if design.optimizer.alpha:
        yield "Length penalty", f"α {design.optimizer.alpha:g}, L₀ {_amount(design.optimizer.L0, 'm')}"
    for number, channel in enumerate(design.channels[:_MOST_CHANNELS], 1):
        yield f"Channel {number}", _channel(channel)


def results(solutions: Sequence[Solution]) -> Iterator[Row]:
    """With a column for each solution."""
    for label, key, unit in (
        ("Peak", "max", "°C"), ("Mean", "mean", "°C"), ("Lowest", "min", "°C"), ("Standard deviation", "std", "K"),
        ("J", "J", "K²·m²"), ("Length", "length", "m"),
    ):  # fmt: skip
        yield label, *(_amount(getattr(solution, key), unit) for solution in solutions)
    count = len(solutions[-1].channels)
    for i in range(min(count, _MOST_CHANNELS)):
        for label, key, unit in (
            ("Heat taken", "heat", "W"),
            ("Outlet", "outlet", "°C"),
            ("Pressure drop", "pressure_drop", "Pa"),
        ):
            values = [getattr(s.channels[i], key) if i < len(s.channels) else None for s in solutions]
            if values[-1] is not None:
                yield (f"{label}, channel {i + 1}" if count > 1 else label, *(_amount(value, unit) for value in values))


def limits(design: Design) -> Iterator[Row]:
    for status in check_limits(design):
        state = "BROKEN" if not status.held else "binds" if status.binding else "held"
        label = status.label + (" (default)" if status.default else "")
        yield label, _amount(status.limit, status.unit), _amount(status.value, status.unit), state


def _channel(channel: Channel) -> str:
    parts = (
        _settings(channel.coolant),
        channel.duct and _settings(channel.duct),
        f"γ {mean_gamma_of(channel):.4g} W/(m·K)",
        channel.duct and f"Re {flow_of(channel, channel.coolant.inlet).reynolds[0]:.0f}",
    )
    return ", ".join(str(part) for part in parts if part)


def _settings(value: Value) -> str:
    """Each of its fields that is set, under its label."""
    said = []
    for name, about in value.parameters().items():
        if isinstance(setting := getattr(value, name), Value):
            said.append(f"{about.label.lower()} of your own")
        elif setting is not None:
            said.append(
                setting if isinstance(setting, str) else f"{about.label.lower()} {_amount(setting, about.unit)}"
            )
    return ", ".join(said)


def _amount(value: float | None, unit: str) -> str:
    if value is None or abs(value) == float("inf"):
        return "–"
    unit, factor = _SHOWN_IN.get(unit, (unit, 1))
    return f"{float(f'{value * factor:.4g}'):g}\u00a0{unit}"


def _short(formula: str) -> str:
    return formula if len(formula) < 140 else formula[:140] + "…"
