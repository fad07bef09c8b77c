"""The film between wall and coolant: a boundary layer that ages along the duct, and that swirl renews."""

import numpy as np

from heatgui.flow.fluids import prandtl_number
from heatgui.flow.junctions import Junctions
from heatgui.flow.passage import LAMINAR_UP_TO, Passage
from heatgui.flow.tape import Values

_NEWBORN = 1e-9  # the least age, in hydraulic diameters, so that its roots have a slope


def gamma(passage: Passage, junctions: Junctions, flow_rates: Values) -> Values:
    """The film's mean conductance per length over each cell, in W/(m·K), in the drawn order."""
    cells, section, Re = passage.cells, passage.section, passage.reynolds
    Pr = prandtl_number(passage.fluid)
    renewal = 13.7 / np.cbrt(Pr) * passage.swirl * passage.spans * (1 + section.flatness)[cells.stretch]
    age = cells.march(renewal, passage.spans)
    a, b = np.cbrt(age.start + _NEWBORN), np.cbrt(age.end + _NEWBORN)
    cube_root = 1.5 * (a + b) / (a * a + a * b + b * b)
    square_root = 2 / (np.sqrt(age.start + _NEWBORN) + np.sqrt(age.end + _NEWBORN))
    plate = (0.564 / (1 + (1.664 * Pr ** (1 / 6)) ** 4.5) ** (2 / 9) * np.sqrt(Re * Pr))[cells.stretch] * square_root
    leveque = (0.427 * np.cbrt(section.poiseuille / 4 * Re * Pr))[cells.stretch] * cube_root
    laminar = (plate**5 + leveque**5 + (section.nusselt**5)[cells.stretch]) ** 0.2
    eighth = passage.turbulent_friction / 8
    gnielinski = (
        eighth * (np.maximum(Re, LAMINAR_UP_TO) - 1000) * Pr / (1 + 12.7 * np.sqrt(eighth) * (Pr ** (2 / 3) - 1))
    )
    turbulent = gnielinski[cells.stretch] * (1 + cube_root * cube_root / 3)
    turbulent = (turbulent**6 + laminar**6) ** (1 / 6)
    nusselt = laminar + passage.turbulence[cells.stretch] * (turbulent - laminar)
    return (nusselt * (passage.fluid.conductivity * section.perimeter / section.diameter)[cells.stretch])[cells.order]
