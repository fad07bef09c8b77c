"""The optimizers' unknown: each stretch as a spline whose handles move, with its junctions, ports and size."""

from heatgui.design import Design
from heatgui.optimize.shape import conversion
from heatgui.optimize.shape.conversion import fitted
from heatgui.optimize.shape.plan import Plan
from heatgui.optimize.shape.resampling import Resampling, is_uneven
from heatgui.optimize.shape.shape import Shape
from heatgui.optimize.shape.sizing import Sizing, SizingPlan
from heatgui.optimize.shape.spline import SAMPLES_PER_SPAN

__all__ = [
    "SAMPLES_PER_SPAN",
    "Plan",
    "Resampling",
    "Shape",
    "Sizing",
    "SizingPlan",
    "Unknowns",
    "design_with",
    "fitted",
    "is_uneven",
]

Unknowns = Shape | Sizing


def design_with(shape: Unknowns) -> Design:
    """The plan's design, with these channels."""
    return shape.design() if isinstance(shape, Sizing) else conversion.design_with(shape)
