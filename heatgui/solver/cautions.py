"""When the figures of a solution should not be trusted."""

from collections.abc import Iterator, Sequence

from heatgui.design import Design
from heatgui.solver.modes import FINEST, lowest
from heatgui.solver.refinement import Resolved
from heatgui.solver.unit_slips import unit_slips

WIDEST_DUCT = 0.1  # of the plate's shorter side
MOST_COVERED = 0.4  # of the plate's area


def cautions(design: Design, resolved: Resolved, tolerance: float, outlets: Sequence[float]) -> Iterator[str]:
    yield from unit_slips(design, resolved.state.conduction.power)
    box = design.plate.box
    covered = sum(channel.width * channel.curve.length for channel in design.channels) / box.area
    for number, (channel, outlet) in enumerate(zip(design.channels, outlets, strict=True), 1):
        found = channel.flow.warnings(channel.curve, outlet) if channel.flow else []
        if channel.width > WIDEST_DUCT * min(box.width, box.height) or (channel.width and covered > MOST_COVERED):
            found.append(
                "the duct is too wide for a line model, which makes the plate warmer than it is; keep it under "
                f"{WIDEST_DUCT:.0%} of the plate's shorter side, and all ducts under {MOST_COVERED:.0%} of its area."
            )
        yield from (f"Channel {number}: {text}" for text in found)
    if resolved.error > 3 * tolerance:
        yield f"The solver reached its finest resolution, and J may be off by {resolved.error:.0e} of its value."
    if missed := _beyond_the_modes(resolved):
        yield (
            "The heat source has details under about 1/200 of the plate, which are smoothed; "
            f"temperatures right at them may be off by {missed:.2g} K or more."
        )


def _beyond_the_modes(resolved: Resolved) -> float:
    """The most that the highest modes of the source add to the temperature, in K, or 0 if it does not matter."""
    plate, matters = resolved.state.conduction, 0.005 * abs(resolved.state.amplitudes.ravel()[1:]).max()
    highest = plate.free.copy()
    lowest(highest, plate.modes.shape(3 * FINEST // 4))[...] = 0
    if abs(highest).sum() <= matters:
        return 0.0
    most = float(abs(plate.modes.on_grid(highest, *plate.box.pixel_centres(*highest.shape[::-1]))).max())
    return most if most > matters else 0.0
