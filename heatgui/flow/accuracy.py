"""How far the film and the pressure drop are known to be from the truth."""

from typing import NamedTuple

from heatgui.flow.flow import Flow
from heatgui.flow.passage import LAMINAR_UP_TO, TURBULENT_FROM


class KnownError(NamedTuple):
    """The errors of a channel's mean γ and of its pressure drop, as shares of them, and what those figures rest on."""

    gamma: float
    pressure_drop: float
    basis: str


# The flow solver's figures are in tests/flow/simulated.json, and docs/flow.md sums them up.
KNOWN_ERRORS = {
    "laminar": KnownError(
        0.17, 0.11, "the worst against a flow solver, on winding ducts that the laws were not fitted to"
    ),
    "branched": KnownError(0.17, 0.11, "an estimate from seven right-angled ladders in a flow solver"),
    "transitional": KnownError(0.5, 0.3, "an estimate, since no law holds between laminar and turbulent flow"),
    "turbulent": KnownError(0.2, 0.15, "an estimate for the handbooks' laws, which no flow solver has checked here"),
}


def known_error(flow: Flow) -> KnownError:
    """The figures for this kind of flow. They hold unless `cautions` has a warning."""
    Re = flow.reynolds
    if ((Re > LAMINAR_UP_TO) & (Re < TURBULENT_FROM)).any():
        return KNOWN_ERRORS["transitional"]
    if Re.max() >= TURBULENT_FROM:
        return KNOWN_ERRORS["turbulent"]
    return KNOWN_ERRORS["branched" if len(Re) > 1 else "laminar"]
