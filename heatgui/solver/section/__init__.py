"""Conduction across a built duct and the plate beside it, in two dimensions."""

from heatgui.solver.section.view import SectionView, section_view

__all__ = ["SectionView", "section_view"]
