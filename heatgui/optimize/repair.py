"""Bringing a start within the limits that geometry and flow alone decide."""

from collections.abc import Sequence

import numpy as np
import shapely

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.messages import Message
from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.detours import rough_shape
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import LABELS, listed
from heatgui.optimize.metric import sobolev
from heatgui.optimize.quadratic import best_step, cholesky
from heatgui.optimize.shape import Plan, Resampling, Shape, Sizing, SizingPlan, Unknowns, is_uneven

_MOST_STEPS = 600
_PATIENCE = 30  # steps without progress, after which a repair is given up
_PROGRESS = 0.97  # of the least violation so far
_LONGEST_STEP = 0.35  # spans
_MENDED_AT_ONCE = 120  # bands, or 30 % if that is more: the rows hold for small steps only
_PUSHING = 0.02  # of the greatest multiplier: a row with more is part of the conflict


def repaired(design: Design, constraints: Constraints, cancelled: Cancelled) -> Linearized | None:
    """The design's channels within the limits; None if cancelled. Raises InfeasibleError, naming the limits."""
    shape = _start(design, constraints)
    least = np.inf
    since_progress = 0
    conflicting: list[str] = []
    for _ in range(_MOST_STEPS):
        if cancelled():
            return None
        if isinstance(shape, Shape) and is_uneven(shape, constraints.span):
            shape = Resampling(shape, constraints.span).shape
        rows = constraints(shape)
        if rows.are_held:
            if _is_enclosed(shape):
                raise infeasible(["keep_out"])
            return rows
        broken = float(np.maximum(-rows.slack, 0).sum())
        least, since_progress = (broken, 0) if broken < _PROGRESS * least else (least, since_progress + 1)
        if since_progress > _PATIENCE:
            break
        factor = cholesky(sobolev(shape, 2 * constraints.span))
        slack = np.maximum(rows.slack, -np.maximum(_MENDED_AT_ONCE, 0.3 * abs(rows.slack)))
        step, multipliers = best_step(factor, np.zeros(len(shape)), rows.matrix, slack, give=1e-4)
        conflicting = rows.keys((rows.slack < -1) | (multipliers > _PUSHING * multipliers.max()))
        shape = shape.moved(step / max(1, abs(step).max() / (_LONGEST_STEP * constraints.span)))
    raise infeasible(conflicting)


def infeasible(keys: Sequence[str]) -> InfeasibleError:
    """The error that names the limits with these keys."""
    if len(keys) > 1:
        template = "No channel was found that holds these limits together: {limits}. Relax one of them"
    else:
        template = "No channel was found that holds this limit: {limits}. Relax it"
    limits = listed([LABELS[key] for key in keys])
    return InfeasibleError(Message("infeasible", template + ", or draw a start that comes closer.", limits=limits))


def _is_enclosed(shape: Unknowns) -> bool:
    """Whether a channel lies wholly within a keep-out, where it is too far from the border to have rows."""
    if not isinstance(shape, Shape):
        return False
    z = shape.samples.z[shape.indexing.first_samples[:-1]]
    areas = shape.plan.design.limits.keep_out_areas
    return any(shapely.contains_xy(area.contour.polygon, z.real, z.imag).any() for area in areas)


def _start(design: Design, constraints: Constraints) -> Unknowns:
    if not design.optimizer.keeps_shape:
        return rough_shape(Plan(design), constraints)
    plan = SizingPlan(design)
    return Sizing(plan, plan.resized(plan.sizes, np.zeros(len(plan.sized))))
