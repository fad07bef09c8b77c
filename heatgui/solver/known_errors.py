"""How far the model is known to be from other solvers, for a report. docs/model.md gives the figures' sources."""

from collections.abc import Iterator

from heatgui.design import Design
from heatgui.flow import flow_of, known_error
from heatgui.messages import Message

_BUILT = Message(
    "error_of_builds",
    "Against solutions in three dimensions with the same film, the peak's rise over the coolant was within {usual:.0%} "
    "on most plates, and up to {most:.0%} too high beside the bends of wide stamped ducts and under thin covers.",
    usual=0.02,
    most=0.04,
)
_CORNERS = Message(
    "error_at_corners", "Outside a built duct's sharp corner, the plate came out up to {most:.0%} too warm.", most=0.07
)
_LINES = Message(
    "error_of_lines",
    "A channel without a build is a line on a thin plate. Against plates as they are built, in three dimensions, "
    "that puts the peak's rise over the coolant between {low:.0%} too low and {high:.0%} too high.",
    low=0.54,
    high=0.64,
)
_NOT_MEASURED = Message("not_measured", "These are comparisons with other simulations. None is a measurement.")


def known_errors(design: Design) -> list[Message]:
    """The sentences that apply to this design."""
    return [*_of_the_plate(design), *dict.fromkeys(_of_the_flows(design)), _NOT_MEASURED]


def _of_the_plate(design: Design) -> Iterator[Message]:
    built = [channel for channel in design.channels if channel.duct and channel.duct.build]
    if built:
        yield _BUILT
    if any(len(line.corners[0]) for channel in built for line in channel.network.lines):
        yield _CORNERS
    if len(built) < len(design.channels):
        yield _LINES


def _of_the_flows(design: Design) -> Iterator[Message]:
    for channel in design.channels:
        if not channel.duct:
            continue
        known = known_error(flow_of(channel, channel.coolant.inlet))
        if channel.gamma is None:
            template = "The mean γ of a duct may be off by {share:.0%}: {basis}."
            yield Message("error_of_gamma", template, share=known.gamma, basis=known.basis)
        if channel.duct.minor_losses:
            template = "The pressure drop, which leaves out the ports' fittings, may be off by {share:.0%}: {basis}."
            yield Message("error_of_pressure_drop", template, share=known.pressure_drop, basis=known.basis)
