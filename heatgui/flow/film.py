"""The film between wall and coolant: a boundary layer that ages along the duct, and that bends sweep aside.

A bend drives the slow fluid at the walls towards its inside. That renews the layer only as far as the sweep goes on in
one direction: the next bend of a shallow wave brings the old layer back, so such waves gain next to nothing.
"""

from typing import NamedTuple

import numpy as np

from heatgui.flow.cells import Marched
from heatgui.flow.friction import turbulent_friction
from heatgui.flow.junctions import Handover
from heatgui.flow.passage import LAMINAR_UP_TO, SLIGHT_CURVATURE, Passage
from heatgui.flow.tape import Values, linked_recurrence, sums

_USUAL_REYNOLDS = 400  # the fitted constants hold as they stand at these two numbers
_USUAL_PRANDTL = 20
_NEWBORN = 1e-9  # the least age, in hydraulic diameters, so that its roots have a slope
_FORGETTING = 0.01  # per hydraulic diameter: a layer that has grown again no longer knows which way it was swept
_SLIGHT_SWEEP = 0.1  # per hydraulic diameter: the thinning is rounded off below it, or any wiggle would pay
_LEAST_PRANDTL = 0.5  # of Gnielinski's law, whose denominator can vanish below it


class _Sweeping(NamedTuple):
    renewal: Values  # the logarithm of the factor by which each cell makes the layer younger
    thinning: Values  # what the sweep and the eddies add at once to 1/age
    freshness: Values  # the factor on 1/age for fluid that the sweep brings round again


def nusselt_numbers(passage: Passage, Pr: float, handover: Handover | None = None) -> Values:
    """The mean over each cell, on the hydraulic diameter, with the walls at one temperature."""
    each, section, Re, fit = passage.cells.each, passage.section, passage.reynolds, passage.fit
    renewal, thinning, freshness = _sweeping(passage, Pr, handover)
    age = _age(passage, renewal, handover)

    # The means of 1/∛age and 1/√age over a cell in which it changes evenly, which are finite at the inlet too.
    a, b = np.cbrt(age.start + _NEWBORN), np.cbrt(age.end + _NEWBORN)
    cube_root = 1.5 * (a + b) / (a * a + a * b + b * b)
    square_root = 2 / (a * np.sqrt(a) + b * np.sqrt(b))

    plate = each(fit.plate * np.cbrt(Pr) * np.sqrt(Re)) * square_root * np.sqrt(freshness)
    shear = each(fit.leveque**3 * section.poiseuille / 4 * Re * Pr)
    leveque_cubed = shear * (cube_root * cube_root * cube_root + thinning) * freshness
    n = fit.blend
    laminar = (plate**n + leveque_cubed ** (n / 3) + each(section.nusselt**n)) ** (1 / n)
    if passage.is_laminar:
        return laminar
    turbulent = each(_gnielinski(passage, Pr)) * (1 + np.cbrt(freshness) ** 2 * cube_root * cube_root / 3)
    turbulent = (turbulent**6 + laminar**6) ** (1 / 6)  # turbulence never lowers what bends have reached
    return laminar + each(passage.turbulence) * (turbulent - laminar)


def _sweeping(passage: Passage, Pr: float, handover: Handover | None) -> _Sweeping:
    """What bends, corners and junctions do to the layer. A turbulent flow is swept as the fastest laminar one is."""
    cells, spans, fit = passage.cells, passage.spans, passage.fit
    each = cells.each
    Re = passage.reynolds
    if not passage.is_laminar:
        Re = Re + passage.turbulence * (LAMINAR_UP_TO - Re)
    if handover:
        corners = cells.turning.corner + cells.at_starts(handover.turns)
        turned = cells.march(passage.widths, cells.turning.bend, corners)
        eddies = passage.eddies_of(corners, passage.tight_bends(fit.tight))
    else:
        turned, eddies = passage.turned, passage.eddies

    # Viscosity holds the sweep back in a slow flow, and inertia on a tight bend.
    squared = passage.squared_curvature(turned)
    hindrance = np.sqrt(each((fit.sweep_reynolds / Re) ** 2) + np.sqrt(np.sqrt(squared + SLIGHT_CURVATURE**2)))
    ease = each(fit.sweep * (Pr / _USUAL_PRANDTL) ** fit.sweep_prandtl) / hindrance
    sweep = ease * turned.mean * passage.widths  # over the whole cell
    intensity = ease * ease * squared  # the mean square of the sweep per hydraulic diameter
    swept = cells.march(np.sqrt(intensity + _FORGETTING**2) * spans, sweep)  # between −1 and 1

    weight = fit.renewal * (_USUAL_REYNOLDS / Re) ** fit.renewal_reynolds * (_USUAL_PRANDTL / Pr) ** fit.renewal_prandtl
    thinning = each(fit.thinning * weight) * swept.mean_square * intensity / np.sqrt(intensity + _SLIGHT_SWEEP**2)
    scouring = each(fit.scouring * passage.detachment) * eddies.turned.mean_square**2
    returning = fit.returning * swept.mean_square * intensity / (intensity + fit.returning_sweep**2)
    return _Sweeping(each(weight) * sweep * swept.mean, thinning + scouring, 1 / (1 + returning))


def _age(passage: Passage, renewal: Values, handover: Handover | None) -> Marched:
    """The length of straight duct, in hydraulic diameters, over which the layer would have grown as thick."""
    cells = passage.cells
    age = cells.march(renewal, passage.spans)
    if not handover:
        return age
    _, sources, targets, shares = handover
    gained = sums(shares * age.end[cells.last[sources]], targets, cells.stretch_count)
    kept = shares * np.exp(-cells.totals(renewal))[sources]
    return cells.march(renewal, passage.spans, cells.at_starts(linked_recurrence(kept, targets, sources, gained)))


def _gnielinski(passage: Passage, Pr: float) -> Values:
    eighth = turbulent_friction(passage) / 8
    Re = np.maximum(passage.reynolds, LAMINAR_UP_TO)
    return eighth * (Re - 1000) * Pr / (1 + 12.7 * np.sqrt(eighth) * (max(Pr, _LEAST_PRANDTL) ** (2 / 3) - 1))
