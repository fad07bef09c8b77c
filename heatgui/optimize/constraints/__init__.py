"""The limits at the samples of a shape, linearized in a step.

Each limit is tightened by what can hide between samples, and then by one band more. Slack is counted in bands:
the optimizer aims at slack ≥ 0, and the user's limit holds wherever slack ≥ −1.
"""

from heatgui.optimize.constraints.constraints import Constraints
from heatgui.optimize.constraints.rows import Linearized

__all__ = ["Constraints", "Linearized"]
