"""Where the shape gradient says to push a channel."""

import numpy as np

from heatgui.design import Design
from heatgui.geometry.arrays import Points
from heatgui.optimize.descent import sobolev_gradient
from heatgui.optimize.evaluator import Evaluator
from heatgui.optimize.limits import detail_scale
from heatgui.optimize.metric import sobolev
from heatgui.optimize.repair import fitted
from heatgui.solver.solution import need_a_channel


def descent_arrows(design: Design, count: int = 40) -> tuple[Points, Points]:
    """About so many places along the channels, and at each the push that lowers the objective; the longest is 1."""
    need_a_channel(design)
    span = max(0.03 * detail_scale(design), design.length / 400)
    shape = fitted(design, span)
    gradient = sobolev_gradient(shape, sobolev(shape, span), Evaluator(design).softened(shape, 0.01).gradient)
    places, arrows = [], []
    for channel, own in zip(design.channels, np.split(gradient, shape.offsets[1:-1]), strict=True):
        curve, number = channel.curve, max(round(count * channel.curve.length / design.length), 2)
        along = (np.arange(number) + 0.5) / number
        t, own = curve.parameter(along * curve.length), np.append(own, own[:1]) if curve.closed else own
        places.append(curve(t))
        arrows.append(-np.interp(along, np.linspace(0, 1, len(own)), own) * curve.normal(t))
    pushes = np.concatenate(arrows)
    return np.concatenate(places), pushes / (abs(pushes).max() or 1.0)
