"""The heat source, and the target with the objective."""

from contextlib import suppress

from heatgui.design import Design, Source, Target, TemperatureMap
from heatgui.editing import paths
from heatgui.editing.switches import with_formula
from heatgui.errors import InputError
from heatgui.gui.model.units import figure
from heatgui.gui.panels.form import Form
from heatgui.gui.panels.rows import Binding, at, setting
from heatgui.gui.widgets.basic import action_button, label
from heatgui.gui.widgets.commands import Commands
from heatgui.gui.widgets.number_field import parse_number

OBJECTIVES = {"target": "Misfit J", "peak": "Peak", "mean": "Mean", "uniformity": "Uniformity"}


def fill_source(form: Form, commands: Commands) -> None:
    source = Source.parameters()
    form.text(
        source["formula"]._replace(label="Heat flux", help=source["formula"].help + " It replaces a map."),
        Binding(lambda design: design.source.formula, _with_flux),
        placeholder=_without_formula,
    )
    form.number(
        source["total_power"]._replace(label="Scale it to"),
        at("source", "total_power"),
        lambda design: design.source.formula or design.source.values,
        fallback="as it is",
    )
    total = label(role="muted", wrap=True)
    form.add(total)
    form.buttons(*(action_button(commands[key]) for key in ("heat-map", "patch", "spot")))

    def show_total() -> None:
        if frame := form.session.live.frame:
            total.setText(_total(frame.request.design, frame.power))

    form.session.live.solved.connect(show_total)


def fill_target(form: Form, commands: Commands) -> None:
    form.choice(setting("Minimize", Design.parameters()["objective"].help), at("objective"), OBJECTIVES)
    form.text(
        Target.parameters()["temperature"],
        Binding(_target_text, _with_target),
        placeholder=lambda _: "a map; type to replace it",
    )
    form.note(lambda design: "Over the marked region." if design.target.region else "Over the whole plate.")
    form.buttons(action_button(commands["region"]), action_button(commands["whole-plate"]))


def _without_formula(design: Design) -> str:
    if values := design.source.values:
        return f"a map of {values.rows.shape[1]} × {values.rows.shape[0]} pixels"
    return "a number, or a formula in x and y"


def _total(design: Design, power: float | None) -> str:
    counts = {"patch": len(design.source.patches), "spot": len(design.source.spots)}
    plurals = {"patch": "patches", "spot": "spots"}
    drawn = " and ".join(f"{n} {noun if n == 1 else plurals[noun]}" for noun, n in counts.items() if n)
    return "" if power is None else f"{figure(power)} W in all" + (f", with {drawn}." if drawn else ".")


def _with_flux(design: Design, text: str) -> Design:
    with suppress(InputError):
        text = f"{parse_number(text):.12g}"
    return with_formula(design, text)


def _target_text(design: Design) -> str:
    value = design.target.temperature
    return "" if isinstance(value, TemperatureMap) else value if isinstance(value, str) else f"{value:.12g}"


def _with_target(design: Design, text: str) -> Design:
    value: str | float = text
    with suppress(InputError):
        value = parse_number(text)
    return paths.put(design, ("target", "temperature"), value)
