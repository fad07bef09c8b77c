"""The coolant: the fluids' properties, the film, the friction, and the split among branches."""

from heatgui.flow.cautions import cautions
from heatgui.flow.course import Course
from heatgui.flow.flow import Flow, flow_of
from heatgui.flow.fluids import properties, temperature_range

__all__ = ["Course", "Flow", "cautions", "flow_of", "properties", "temperature_range"]
