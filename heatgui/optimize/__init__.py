"""Improving the shape of the channels within their limits."""

from heatgui.optimize.arrows import descent_arrows
from heatgui.optimize.gradient_check import GradientCheck, check_gradient
from heatgui.optimize.iterate import Iterate, Stop
from heatgui.optimize.limits import LimitStatus, check_limits, effective_limits
from heatgui.optimize.run import optimize
from heatgui.optimize.search import Candidate, SearchProgress, search
from heatgui.optimize.sweep import SweepPoint, sweep

__all__ = [
    "Candidate",
    "GradientCheck",
    "Iterate",
    "LimitStatus",
    "SearchProgress",
    "Stop",
    "SweepPoint",
    "check_gradient",
    "check_limits",
    "descent_arrows",
    "effective_limits",
    "optimize",
    "search",
    "sweep",
]
