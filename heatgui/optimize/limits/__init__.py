"""The limits of a design with their defaults filled in, and how its channels measure up to them."""

from heatgui.optimize.limits.check import LABELS, LimitStatus, binding_limits, check_limits, listed
from heatgui.optimize.limits.effective import NEIGHBOURS, EffectiveLimits, detail_scale, effective_limits

__all__ = [
    "LABELS",
    "NEIGHBOURS",
    "EffectiveLimits",
    "LimitStatus",
    "binding_limits",
    "check_limits",
    "detail_scale",
    "effective_limits",
    "listed",
]
