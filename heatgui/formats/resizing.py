"""A design on a plate of another size, for when a map or a drawing brings its own."""

from contextlib import suppress
from typing import Any

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.geometry.box import Box


def resized(design: Design, box: Box) -> Design:
    """Channels, keep-outs, the region, patches and spots keep their places relative to the plate."""
    old = design.plate.box
    if box == old:
        return design
    plate = design.plate.replace(x=box[:2], y=box[2:])

    def x(value: float) -> float:
        return box.x0 + (value - old.x0) / old.width * box.width

    def y(value: float) -> float:
        return box.y0 + (value - old.y0) / old.height * box.height

    def points(pairs: Any) -> list[tuple[float, float]]:
        return [(x(a), y(b)) for a, b in pairs]

    def spans(part: Any) -> Any:
        return part.replace(x=tuple(map(x, part.x)), y=tuple(map(y, part.y)))

    source, region = design.source, design.target.region
    spots = [spot.replace(x=x(spot.x), y=y(spot.y)) for spot in source.spots]
    if region:
        region = region.replace(polygon=points(region.polygon)) if region.polygon else spans(region)
    moved = design.replace(
        plate=plate,
        source=source.replace(patches=list(map(spans, source.patches)), spots=spots),
        target=design.target.replace(region=region),
        limits=design.limits.replace(keep_out=list(map(points, design.limits.keep_out))),
        channels=(),
    )
    with suppress(InputError):
        return moved.replace(channels=[channel.replace(points=points(channel.points)) for channel in design.channels])
    # The spline through stretched points is not the stretched spline, and may stray; through many it cannot.
    traced = [channel.through(channel.curve.outline) for channel in design.channels]
    return moved.replace(channels=[channel.replace(points=points(channel.points)) for channel in traced])
