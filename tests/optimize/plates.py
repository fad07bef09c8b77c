"""Small designs with outlines, cells and branches, and ways to run and judge them."""

import numpy as np

from heatgui import Design, check_limits, optimize
from tests.designs import changed

FLUID = {"density": 1000, "specific_heat": 4000, "conductivity": 0.6, "viscosity": 0.001}
QUARTER = np.tan(np.pi / 8)  # the bulge of a quarter of a circle
LIMITS = {"max_length": 0.6, "min_bend_radius": 0.01, "min_spacing": 0.015, "edge_clearance": 0.008}


def duct(points, **more):
    """A channel of 4 × 2 mm, with the friction of a straight duct."""
    section = {"width": 0.004, "height": 0.002, "fluid": FLUID, "flow_rate": 1e-6, "minor_losses": False}
    channel = {"points": points, "shape": "polyline", "gamma": 20, "coolant": {"inlet": 20}, "ports": "fixed"}
    return channel | {"duct": section} | more


def plate(*channels, metal=(), limits=(), **more):
    """A plate of 200 × 120 mm, unless `metal` gives an outline. It is warmer towards the top."""
    extent = {} if "outline" in metal else {"x": [0, 0.2], "y": [0, 0.12]}
    project = {
        "plate": extent | {"k": 100, "thickness": 0.001} | dict(metal),
        "source": {"formula": "1000 + 10000*y"},
        "channels": channels,
        "objective": "peak",
        "limits": LIMITS | dict(limits),
    }
    return Design.from_data(project | more)


def ladder(limits=(), **more):
    """Three rungs between two headers, with sharp corners and both ports on the left."""
    rungs = [{"points": [[x, 0.02], [x, 0.1]], "shape": "polyline"} for x in (0.04, 0.11)]
    channel = duct([[0, 0.02], [0.18, 0.02], [0.18, 0.1], [0, 0.1]], branches=rungs, **more)
    return plate(channel, limits={"max_length": 0.7} | dict(limits))


def briefly(design, iterations=3):
    return list(optimize(changed(design, optimizer={"max_iterations": iterations})))


def broken(design):
    """The keys of the limits that a design breaks once it has been saved and opened."""
    return [status.key for status in check_limits(Design.from_data(design.to_data())) if not status.held]


def points_of(design):
    return np.concatenate([curve.outline for channel in design.channels for curve in channel.network.curves])
