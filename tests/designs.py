"""Designs that many tests and the benchmarks start from."""

from pathlib import Path

import numpy as np

from heatgui import Design, load
from heatgui.geometry.arrays import as_pairs
from heatgui.geometry.contact import polygon
from heatgui.geometry.templates import Room, Template

CASES = Path(__file__).parent / "cases"

LAWS = {"constant": {"u0": 10}, "ramp": {"Ta": 10, "Tb": 19}, "flow": {"inlet": 10, "capacity_rate": 20}}


def case(name):
    return load(CASES / f"{name}.json")


def channel(points, law="constant", **more):
    return {"points": as_pairs(np.asarray(points, complex)), "gamma": 10, "coolant": LAWS[law]} | more


def wave(law="constant", **more):
    x = np.linspace(-1, 1, 41)
    return channel(x + 1j * (0.2 + 0.3 * np.cos(1.5 * np.pi * (x + 1))), law, **more)


def loop(centre=0.1 - 0.1j, radius=0.4, **more):
    return channel(centre + radius * np.exp(2j * np.pi * np.arange(48) / 48), closed=True, **more)


def serpentine(box, passes, margin):
    return Template("Serpentine", passes).route(Room(polygon(box.corners), margin, margin))


def square_plate(*channels, **more):
    """The paper's plate and source."""
    project = {
        "plate": {"x": [-1, 1], "y": [-1, 1], "k": 1},
        "source": {"formula": "50 - 15*x^2 - 15*(y - 0.5)^2"},
        "target": {"temperature": 15},
        "channels": channels,
    }
    return Design.from_data(project | more)


def changed(design, **parts):
    """With some fields of some parts changed: changed(design, limits={"max_length": 1})."""
    return design.replace(**{name: getattr(design, name).replace(**fields) for name, fields in parts.items()})


def rerouted(design, points, **more):
    """With other points for its first channel, and no other channel."""
    return design.replace(channels=[design.channels[0].replace(points=as_pairs(np.array(points, complex)), **more)])
