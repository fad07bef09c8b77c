"""Optimizing tubes: straights and bends of one radius, as a bender makes them. The unknowns are their corners."""

from heatgui.optimize.tubes.run import is_for_tubes, tube_iterates

__all__ = ["is_for_tubes", "tube_iterates"]
