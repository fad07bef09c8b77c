"""The tubes from which a run starts."""

from collections.abc import Callable, Iterable, Iterator
from math import radians

from heatgui.design import Design
from heatgui.errors import InfeasibleError
from heatgui.optimize.iterate import Cancelled, Iterate
from heatgui.optimize.starts import generated_starts, plain_starts
from heatgui.optimize.tubes.bending import Bending
from heatgui.optimize.tubes.corners import fitted
from heatgui.optimize.tubes.evaluation import Evaluation
from heatgui.optimize.tubes.improving import Improver
from heatgui.optimize.tubes.projection import no_tube

FreeForm = Callable[[Design, Cancelled, bool], Iterator[Iterate]]

_FREE_FORM_ITERATIONS = 24  # the corners need only its rough course
_TEMPLATES = 3
_SLANTED = radians(10)  # a port that is drawn less far from square is taken to be meant square
_LAID_OUT = 0.6  # of the length or the bends that are allowed: a polyline that uses so much is more than a sketch


def tube_starts(
    bending: Bending, improver: Improver, cancelled: Cancelled, may_replace: bool, free_form: FreeForm
) -> list[Evaluation]:
    """Tubes within all limits but that on the temperature. Raises InfeasibleError if there are none.

    Corners only move a short way, so a sketch gets rivals: tubes along the free-form optimum, and templates.
    """
    design = bending.design
    failures: list[InfeasibleError] = []

    def repaired(drawings: Iterable[Design]) -> list[Evaluation]:
        starts = []
        for drawn in drawings:
            if not cancelled() and (tubes := fitted(bending, drawn.channels)):
                try:
                    starts.append(improver.within_limits(tubes))
                except InfeasibleError as failure:
                    failures.append(failure)
        return starts

    is_laid_out = _is_laid_out(bending)
    bending.has_square_ports = not (is_laid_out and _is_slanted(bending))
    own = repaired([design])
    if own and (is_laid_out or not may_replace):
        return own
    rivals = []
    try:
        rivals.append(_free_form_optimum(design, cancelled, may_replace, free_form))
    except InfeasibleError as failure:
        failures.insert(0, failure)
    if may_replace:
        rivals += [start.design for start in generated_starts(design, _TEMPLATES, cancelled)]
    if starts := own + repaired(rivals):
        return starts
    plain = plain_starts(design) if may_replace else []
    if not (starts := repaired(plain)):
        bending.has_square_ports = False
        starts = repaired([design, *rivals, *plain])
    if not starts:
        raise failures[0] if failures else no_tube(bending.most_bends, [])
    return starts


def _free_form_optimum(design: Design, cancelled: Cancelled, may_replace: bool, free_form: FreeForm) -> Design:
    limits = design.limits.replace(max_bends=None, min_width=None, max_width=None)
    settings = design.optimizer.replace(max_iterations=min(_FREE_FORM_ITERATIONS, design.optimizer.max_iterations))
    *_, last = free_form(design.replace_unchecked(limits=limits, optimizer=settings), cancelled, may_replace)
    return last.design


def _is_slanted(bending: Bending) -> bool:
    """Whether the design's own polylines were drawn to meet an edge at a slant."""
    tubes = fitted(bending, bending.design.channels)
    return tubes is not None and bool(abs(tubes.slants_at_ports()[1]).max(initial=0) > _SLANTED)


def _is_laid_out(bending: Bending) -> bool:
    design = bending.design
    bends = min(len(channel.points) - 2 * (not channel.closed) for channel in design.channels)
    uses_much = design.length > _LAID_OUT * bending.limits.length or bends > _LAID_OUT * bending.most_bends
    return uses_much and all(map(bending.allows, design.channels))
