"""Sequential quadratic programming: how long to walk, when to look closer, and when to stop."""

from collections import deque
from collections.abc import Generator
from math import inf

from heatgui.optimize.constraints import Constraints, Linearized
from heatgui.optimize.evaluator import Evaluation, Evaluator
from heatgui.optimize.iterate import Cancelled, Stop
from heatgui.optimize.walk import Walk

DEFAULT_TOLERANCE = 1e-4
_WINDOW = 7  # the gain that decides on stopping is the mean over so many steps
_CHECK_EVERY = 40  # steps between checks against the adaptive solver
_CHECK_SPREAD_EVERY = 6  # a standard deviation can fall far below the temperatures, and so below their errors
_SOFTNESS = (0.02, 0.007, 0.0025, 0.001)  # of a peak, as shares of its rise, stage by stage
_STAGE_TOLERANCE = 5e-4  # for all stages but the last


def sqp(
    evaluate: Evaluator, constraints: Constraints, start: Linearized, cancelled: Cancelled
) -> Generator[Evaluation, None, Stop]:
    """Yields the start, then every shape that it moves to. All hold the limits."""
    design, settings = evaluate.design, evaluate.design.optimizer
    stages = _SOFTNESS if design.objective == "peak" else (0.0,)
    between_checks = _CHECK_SPREAD_EVERY if design.objective == "uniformity" else _CHECK_EVERY
    walk = Walk(evaluate, constraints, start, cancelled)
    yield walk.here
    stop, steps = Stop.CONVERGED, 0
    for stage, softness in enumerate(stages, 1):
        if softness:
            evaluate.softness = softness * walk.here.state.rise
            walk.look_again()
        tolerance, most = settings.tol_J or DEFAULT_TOLERANCE, settings.max_iterations
        if stage < len(stages):
            tolerance, most = max(tolerance, _STAGE_TOLERANCE), most * stage // len(stages)
        stop, gains = Stop.ITERATIONS, deque([inf], maxlen=_WINDOW)
        while steps < most:
            steps += 1
            gain, distance = walk.advance()
            gains.append(gain / walk.here.scale)
            yield walk.here
            if cancelled():
                return Stop.CANCELLED
            still = distance < settings.tol_step * design.plate.box.size
            settled = still or sum(gains) < _WINDOW * tolerance
            if (settled or steps % between_checks == 0) and evaluate.sharpened(walk.here):
                walk.look_again()
            elif settled and not (stage == 1 and walk.escape(tolerance)):
                stop = Stop.SMALL_STEP if still and distance else Stop.CONVERGED
                break
            if settled:
                gains.append(inf)
    return stop
