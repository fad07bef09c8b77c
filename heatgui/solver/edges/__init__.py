"""Outlines and holes, as lines of sinks inside the rectangle that let no heat through."""

from heatgui.solver.edges.block import Edges, edges_of
from heatgui.solver.edges.coupling import Coupling

__all__ = ["Coupling", "Edges", "edges_of"]
