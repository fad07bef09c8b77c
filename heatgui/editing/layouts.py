"""New channels: drawn, or from a template."""



from heatgui.design import Channel, Design
from heatgui.editing import junctions, paths
from heatgui.geometry.arrays import as_pairs
from heatgui.geometry.templates import Route, Template
from heatgui.optimize.starts import along, room_of


def rounded(value: float) -> float:
    """A suggestion, to two digits."""
    return float(f"{value:.2g}")


def bend_radius(design: Design) -> float:
    """What new corners are rounded to."""
    return design.limits.min_bend_radius or rounded(design.plate.box.size / 25)


def usual_passes(design: Design, margin: float, vertical: bool) -> int:
    """Of a serpentine: as many as the length limit allows."""
    if (longest := design.limits.max_length) is None:
        return 4
    room, side = room_of(design, margin), "bottom" if vertical else "left"
    fitting = (n for n in range(2, 13) if Template("Serpentine", n, side).length_and_pitch(room)[0] <= longest)
    return max(fitting, default=2)


def with_route(design: Design, index: int, like: Channel, route: Route, fillet: float) -> Design:
    """The unchecked design with channel `index` replaced or added. All but its shape is taken from `like`."""
    if route.branches:
        return paths.put_unchecked(design, ("channels", index), along(like, route, fillet))
    fillet = fillet if route.shape == "polyline" else 0.0
    bare = like.replace_unchecked(closed=route.closed, shape=route.shape, corners=(), fillet=fillet, branches=())
    return paths.put_unchecked(design, ("channels", index), junctions.with_line(bare, 0, points=as_pairs(route.points)))


def with_ports(channel: Channel, in_the_face: bool) -> Channel:
    """The channel with its ports in the face, or on the edge. There they stay as they were, or are fixed."""
    if in_the_face == (channel.ports == "face"):
        return channel
    return channel.replace_unchecked(ports="face" if in_the_face else "fixed")
