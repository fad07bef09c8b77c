"""The steady temperature of a design, by a boundary integral on its channels, and its adjoint shape gradient."""

from heatgui.solver.solution import Accuracy, ChannelResult, Profile, Solution, solve
from heatgui.solver.source import heat_flux, total_power
from heatgui.solver.threads import use_one_thread

__all__ = ["Accuracy", "ChannelResult", "Profile", "Solution", "heat_flux", "solve", "total_power", "use_one_thread"]
