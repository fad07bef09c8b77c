"""Improving the shape of the channels within their limits."""

from heatgui.optimize.iterate import Iterate, Stop
from heatgui.optimize.limits import LimitStatus, check_limits, effective_limits
from heatgui.optimize.run import optimize

__all__ = ["Iterate", "LimitStatus", "Stop", "check_limits", "effective_limits", "optimize"]
