"""A battery cell that sits on the plate."""

from heatgui.design.area import Area
from heatgui.design.value import Number, parameter

MOST_CELLS = 5000


class Cell(Area):
    """Its temperature is the mean of the plate's face under it, plus resistance × power."""

    name: str = parameter("Name", "Shown on the canvas and in the results.", "")
    power: Number = parameter("Power", "The heat that it gives, spread evenly over its part on the metal.", unit="W")
    resistance: Number = parameter(
        "Resistance", "From the cell to the plate's face. More makes the cell hotter.", 0.0, unit="K/W", ge=0
    )
