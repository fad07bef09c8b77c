"""How the channels take up heat: as the paper's lines, or as ribbons that stand for built ducts."""

from heatgui.solver.ducts.lines import Lines
from heatgui.solver.ducts.ribbons import Ribbons

Ducts = Lines | Ribbons

__all__ = ["Ducts", "Lines", "Ribbons"]
