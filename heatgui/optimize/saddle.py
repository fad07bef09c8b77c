"""Leaving a saddle. On a symmetric design the gradient vanishes where a bend to either side would still pay."""

import numpy as np

from heatgui.geometry.arrays import Reals
from heatgui.optimize.constraints import Constraints
from heatgui.optimize.evaluator import Evaluator
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.metric import sobolev
from heatgui.optimize.projection import projected
from heatgui.optimize.quadratic import cholesky
from heatgui.optimize.shape import Shape
from heatgui.optimize.stepper import Stepper

_HEIGHT = 0.4  # of the longest step
_SHORTEST_WAVE = 6  # spans: at that height, its bends are about as tight as is allowed
_MOST_STEPS = 15  # from the nudge on, within which the way down must show
_SETTLING = 4  # so many steps without a gain show that the way led back
_SPENT = 50  # bands: a total with less slack leaves nothing for new bends


def nudge(shape: Shape, height: float) -> Reals:
    """A step of waves of many lengths, with no symmetry. It is the same on every run."""
    count = shape.indexing.first_junction_entry
    rng = np.random.default_rng(0)
    waves = np.arange(1, max(2 * count // _SHORTEST_WAVE, 3) + 1)
    phases = np.outer(np.linspace(0, np.pi, count), waves) + rng.uniform(0, 2 * np.pi, len(waves))
    heights = np.sin(phases) @ waves**-0.5
    return np.append(height / abs(heights).max() * heights, np.zeros(len(shape) - count))


def has_room(stepper: Stepper) -> bool:
    """Whether no limit on a total binds. An optimum seldom leaves them all unused."""
    is_at_the_ceiling = stepper.ceiling and stepper.ceiling.binds
    return not is_at_the_ceiling and all(total.slack > _SPENT for total in stepper.rows.totals)


def escaped(
    stepper: Stepper, evaluate: Evaluator, constraints: Constraints, least_gain: float, cancelled: Cancelled
) -> Stepper | None:
    """A stepper that went on from a nudge of this one's shape, if that soon led lower."""
    here = stepper.here
    if not isinstance(here.shape, Shape):
        return None
    nudged = here.shape.moved(nudge(here.shape, _HEIGHT * constraints.longest_step))
    if not (projection := projected(constraints, nudged, cholesky(sobolev(nudged, constraints.span)))):
        return None
    trial = Stepper(evaluate, constraints, projection.rows, cancelled)
    gains = []
    for _ in range(_MOST_STEPS):
        gain, distance = trial.advance()
        gains.append(gain)
        if stepper.gain(here, trial.here) > least_gain:
            return trial
        has_settled = len(gains) >= _SETTLING and sum(gains[-_SETTLING:]) < least_gain / 2
        if has_settled or not distance or cancelled():
            break
    return None
