"""The coolant: the fluids' properties, the film, the friction, and the split among branches."""

from heatgui.flow.cautions import cautions
from heatgui.flow.channels import capacity_rate_of, mean_gamma_of
from heatgui.flow.course import Course
from heatgui.flow.flow import Flow, flow_of
from heatgui.flow.fluids import properties, temperature_range

__all__ = ["Course", "Flow", "capacity_rate_of", "cautions", "flow_of", "mean_gamma_of", "properties", "temperature_range"]
