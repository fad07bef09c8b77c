"""Channels for the tests of the flow."""

from math import pi

import numpy as np

from heatgui.design import Channel, Duct
from heatgui.flow import Course, Flow, flow_of
from heatgui.flow.fitted import FIT
from heatgui.flow.friction import winding_losses
from heatgui.flow.laws import Laws
from heatgui.geometry.arrays import as_pairs, running_sum
from heatgui.geometry.network import PLAIN

FLUID = {"density": 1000, "viscosity": 1e-3, "conductivity": 0.6, "specific_heat": 4200}


def pipe(reynolds, diameter=0.004, **more):
    return Duct(diameter=diameter, fluid=FLUID, flow_rate=reynolds * 1e-6 * pi * diameter / 4, **more)


def slot(reynolds, width=0.012, height=0.003, **more):
    return Duct(width=width, height=height, fluid=FLUID, flow_rate=reynolds * 1e-6 * (width + height) / 2, **more)


def line(points, **more):
    return {"points": as_pairs(np.array(points, complex)), "shape": "polyline"} | more


def channel(duct, points=(0, 1), **more):
    return Channel(**line(points, duct=duct, coolant={"inlet": 20}) | more)


def serpentine(duct, fillet=0.015, **more):
    return channel(duct, [0, 0.2, 0.2 + 0.04j, 0.04j, 0.08j, 0.2 + 0.08j], fillet=fillet, **more)


def ladder(duct, rungs=4, pitch=0.03, length=0.15, is_z=False, **of_rungs):
    """The rungs are its last stretches."""
    x = pitch * np.arange(1, rungs + 1)
    collector = np.array([x[0], x[-1] + pitch] if is_z else [x[-1], 0]) + 1j * length
    branches = [line(collector), *(line([place, place + 1j * length], **of_rungs) for place in x)]
    return channel(duct, [0, x[-1]], branches=branches)


def bridge(duct, skew=0.0, **of_bridge):
    """Two ways round a diamond, and as the last stretch a link between them, which is still unless skewed."""
    top, bottom = 0.1 + skew + 0.05j, 0.1 - skew - 0.05j
    branches = [line([0.03, bottom, 0.17]), line([top, bottom], **of_bridge)]
    return channel(duct, [0, 0.03, top, 0.17, 0.2], branches=branches)


def drop(channel):
    return flow_of(channel, 20).pressure_drop


def mean_gamma(flow):
    return np.average(flow.gamma, weights=abs(flow.course.chords))


def coil_friction(reynolds, radius, fit=FIT):
    """Darcy's factor far down a coiled pipe, whose radius is given in diameters."""
    duct = pipe(reynolds, diameter=1)
    laws = Laws(duct, duct.fluid, PLAIN, np.array([0, 400]), np.ones(400), np.arange(400) / radius, np.ones(1), fit)
    return winding_losses(laws.passage(np.array([duct.flow_rate])))[-5] / reynolds


def on_cells(channel, rows, guess=None):
    """The flow on these chords: a row of them for each stretch."""
    course = Course(np.concatenate(rows), running_sum(np.array([len(row) for row in rows])), channel.sizes)
    return Flow(channel.duct, 20, channel.network.graph, course, guess)


def even_cells(curve, count):
    return np.diff(curve(curve.parameter(np.linspace(0, curve.length, count + 1))))


def gauss_cells(curve, panel, turn=1.0):
    """A cell for each of the eight nodes of panels of at most this length and turning, as the solver has them."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    edges = curve.divide(panel, turn)
    half = np.diff(edges)[:, None] / 2
    return (curve(edges[:-1, None] + half * (1 + nodes), 1) * half * weights).ravel()
