"""What a channel must hold to be built."""

from heatgui.design.target import Polygon
from heatgui.design.value import Number, Positive, Value, parameter


class Limits(Value):
    """Left out, small defaults keep the channel from touching itself or the edge."""

    max_length: Positive | None = parameter(
        "Length at most", "Of all channels together. A longer channel cools better.", None, unit="m"
    )
    min_bend_radius: Number | None = parameter(
        "Bend radius at least", "Of the centre line: the tightest bend that can be made.", None, unit="m", ge=0
    )
    min_spacing: Number | None = parameter(
        "Spacing at least",
        "Between centre lines: of different channels, or at points over 1.7 spacings apart along one.",
        None,
        unit="m",
        ge=0,
    )
    edge_clearance: Number | None = parameter(
        "Edge clearance",
        "From the centre line to the plate's edges. Waived within twice its value of a port.",
        None,
        unit="m",
        ge=0,
    )
    max_pressure_drop: Positive | None = parameter(
        "Pressure drop at most", "Of each channel that has a duct.", None, symbol="Δp", unit="Pa"
    )
    keep_out: tuple[Polygon, ...] = parameter(
        "Keep-outs", "Polygons that the channel clears by half the duct's width, or a small margin.", (), unit="m"
    )
