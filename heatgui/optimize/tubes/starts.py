"""The tubes from which a run starts."""

from collections.abc import Callable, Iterator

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

_FREE_FORM_ITERATIONS = 36  # the corners need only its rough course
_TEMPLATES = 3
_LAID_OUT = 0.6  # of the length or the bends that are allowed: a polyline that uses so much is more than a sketch


def tube_starts(
    bending: Bending, improver: Improver, cancelled: Cancelled, may_replace: bool, free_form: FreeForm
) -> list[Evaluation]:
    """Tubes within all limits but that on the temperature. Raises InfeasibleError if there are none.

    Corners only move a short way, so a sketch gets rivals: tubes along the free-form optimum, and templates.
    """
    design = bending.design
    starts: list[Evaluation] = []
    failures = []

    def try_to_add(drawn: Design) -> None:
        if not cancelled() and (tubes := fitted(bending, drawn.channels)):
            try:
                starts.append(improver.within_limits(tubes))
            except InfeasibleError as failure:
                failures.append(failure)

    try_to_add(design)
    if starts and (_is_laid_out(bending) or not may_replace):
        return starts
    limits = design.limits.replace(max_bends=None, min_width=None, max_width=None)
    settings = design.optimizer.replace(max_iterations=min(_FREE_FORM_ITERATIONS, design.optimizer.max_iterations))
    try:
        *_, last = free_form(design.replace_unchecked(limits=limits, optimizer=settings), cancelled, may_replace)
        try_to_add(last.design)
    except InfeasibleError as failure:
        failures.insert(0, failure)
    if may_replace:
        for template in generated_starts(design, _TEMPLATES, cancelled):
            try_to_add(template.design)
        for plain in () if starts else plain_starts(design):
            try_to_add(plain)
    if not starts:
        raise failures[0] if failures else no_tube(bending.most_bends, [])
    return starts


def _is_laid_out(bending: Bending) -> bool:
    design = bending.design
    bends = min(len(channel.points) - 2 * (not channel.closed) for channel in design.channels)
    uses_much = design.length > _LAID_OUT * bending.limits.length or bends > _LAID_OUT * bending.most_bends
    return uses_much and all(map(bending.allows, design.channels))
