"""Design the cooling channel of a battery plate. These names are the public interface: see docs/api.md."""

from heatgui.design import Design
from heatgui.errors import HeatguiError, InfeasibleError, InputError
from heatgui.formats.exports import export
from heatgui.formats.project import load, save
from heatgui.optimize import Stop, check_gradient, check_limits, optimize, search
from heatgui.solver import solve

__all__ = [
    "Design",
    "HeatguiError",
    "InfeasibleError",
    "InputError",
    "Stop",
    "check_gradient",
    "check_limits",
    "export",
    "load",
    "optimize",
    "save",
    "search",
    "solve",
]
