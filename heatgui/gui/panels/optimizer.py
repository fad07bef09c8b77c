"""The limits, and the optimizer's settings."""

from heatgui.design import Design, Limits, Optimizer
from heatgui.editing.switches import with_penalty
from heatgui.gui.panels.form import Form
from heatgui.gui.panels.rows import Binding, at
from heatgui.optimize import effective_limits

_METHODS = {"sqp": "SQP, holds limits", "cg": "Conjugate gradient", "steepest": "Steepest descent"}
_SHORT = {  # the section's title says that they are limits
    "max_length": ("Max. length", "length"),
    "min_bend_radius": ("Min. bend radius", "radius"),
    "min_spacing": ("Min. spacing", "spacing"),
    "edge_clearance": ("Edge clearance", "clearance"),
}


def fill_limits(form: Form) -> None:
    limits = Limits.parameters()
    for key, (label, effective) in _SHORT.items():
        form.number(
            limits[key]._replace(label=label),
            at("limits", key),
            fallback=lambda design, name=effective: _default(design, name),
        )
    form.number(
        limits["max_pressure_drop"]._replace(label="Max. pressure"),
        at("limits", "max_pressure_drop"),
        lambda design: design.limits.max_pressure_drop or any(channel.duct for channel in design.channels),
        fallback="none",
    )


def fill_optimizer(form: Form) -> None:
    optimizer = Optimizer.parameters()
    form.choice(optimizer["method"], at("optimizer", "method"), _METHODS)
    form.note(lambda d: "" if d.optimizer.method == "sqp" else "This method ignores the limits.", "warning")
    form.number(optimizer["starts"], at("optimizer", "starts"))
    alpha = Binding(at("optimizer", "alpha").get, lambda d, value: d.replace(optimizer=with_penalty(d, value)))
    form.number(optimizer["alpha"], alpha)
    form.number(optimizer["L0"], at("optimizer", "L0"), fallback="none")
    form.number(optimizer["ell"]._replace(label="Smoothing"), at("optimizer", "ell"), fallback="auto")
    more = form.more("optimizer")
    more.number(optimizer["tol_J"]._replace(label="Tolerance"), at("optimizer", "tol_J"), fallback="auto")
    for key in ("tol_step", "max_iterations", "seed"):
        more.number(optimizer[key], at("optimizer", key))


def _default(design: Design, name: str) -> float | str:
    value = getattr(effective_limits(design), name)
    return float(value) if value is not None and value < float("inf") else "none"
