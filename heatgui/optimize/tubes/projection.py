"""Steps that heed the limits, and bringing tubes back within them by geometry alone."""

import numpy as np
from scipy.sparse import csr_array

from heatgui.errors import InfeasibleError
from heatgui.geometry.arrays import Reals, dot
from heatgui.messages import Message
from heatgui.optimize.iterate import Cancelled
from heatgui.optimize.limits import LABELS, listed
from heatgui.optimize.quadratic import Step, best_step, cholesky
from heatgui.optimize.tubes.rows import Constraints, Linearized
from heatgui.optimize.tubes.shape import Places, Tubes

_THREE_POINTS = np.array([0.11, 0.5, 0.89])  # on each piece, as in a Gauss rule
_SLIDING = 0.05  # what it costs to slide a corner along its tube, in bend radii of tube that move across
_NEGLIGIBLE = 1e-9  # of a row's largest slope
_PATIENCE = 12  # steps without progress, after which a repair is given up
_MOST_STEPS = 150
_MENDED_AT_ONCE = 150  # bands: what is farther off is mended a part at a time, since rows hold for small steps only


class Metric:
    """How far a step moves the tubes across themselves. `matrix` is that of the integral of its square."""

    def __init__(self, tubes: Tubes) -> None:
        count = len(tubes.is_arc)
        at = Places(np.arange(count).repeat(len(_THREE_POINTS)), np.tile(_THREE_POINTS, count))
        self._across = dot(1j * tubes.tangent(at)[:, None], tubes.d_position(at))
        weights = abs(tubes.pieces.length[at.piece]) / len(_THREE_POINTS)
        sliding = _SLIDING * max(tubes.bending.radius, tubes.length / count)
        self.matrix = (self._across.T * weights) @ self._across + sliding * np.eye(tubes.size)

    def farthest(self, step: Reals) -> float:
        """The most that a tube moves; a corner may slide along it three times as far."""
        return float(max(abs(self._across @ step).max(), abs(step).max(initial=0) / 3))


def step_within(factor: Reals, gradient: Reals, slopes: Reals, slack: Reals, give: float = 1e-8) -> Step:
    """The answer of the quadratic programme. Rows that no step changes are left out of it."""
    largest = abs(slopes).max(1)
    can_change = largest > _NEGLIGIBLE * largest.max()
    sparse = csr_array(np.where(abs(slopes) > _NEGLIGIBLE * largest[:, None], slopes, 0)[can_change])
    multipliers = np.zeros(len(slack))
    step, multipliers[can_change] = best_step(factor, gradient, sparse, slack[can_change], give)
    return Step(step, multipliers)


def projected(constraints: Constraints, tubes: Tubes, metric: Metric, factor: Reals) -> Linearized | None:
    """The nearest tubes within the limits, by the Hessian with this factor; None if they are not near."""
    rows = constraints(tubes)
    for _ in range(4):
        if rows.slack.min() >= -1:
            break
        step = step_within(factor, np.zeros(tubes.size), rows.slopes, rows.slack).step
        if not metric.farthest(step) < constraints.longest_step:
            return None
        rows = constraints(rows.tubes.moved(step))
    return rows if rows.hold else None


def repaired(constraints: Constraints, tubes: Tubes, cancelled: Cancelled) -> Linearized:
    """The tubes within the limits. Raises InfeasibleError, which names those that conflict."""
    least = np.inf
    since = 0
    for _ in range(_MOST_STEPS):
        rows = constraints(tubes)
        if rows.hold:
            return rows
        is_conflicting = rows.slack < -1
        broken = float(np.maximum(-rows.slack, 0).sum())
        least, since = (broken, 0) if broken < 0.97 * least else (least, since + 1)
        if since > _PATIENCE or not tubes.size or not is_conflicting.any() or cancelled():
            break
        metric = Metric(tubes)
        slack = np.maximum(rows.slack, -np.maximum(_MENDED_AT_ONCE, 0.3 * abs(rows.slack)))
        step, multipliers = step_within(cholesky(metric.matrix), np.zeros(tubes.size), rows.slopes, slack, give=1e-4)
        is_conflicting |= multipliers > 0.02 * multipliers.max()
        tubes = tubes.moved(step / max(1, metric.farthest(step) / (0.4 * constraints.longest_step)))
    keys = dict.fromkeys(rows.keys[is_conflicting].tolist() or ["min_spacing"])
    raise no_tube(tubes.bending.most_bends, [LABELS[key] for key in keys if key in LABELS])


def no_tube(most_bends: int, labels: list[str]) -> InfeasibleError:
    template = (
        "No tube with at most {bends} was found that holds the limits{limits}. "
        "Allow more bends, relax a limit, or draw a start that comes closer."
    )
    bends = f"{most_bends} bend" + "s" * (most_bends != 1)
    return InfeasibleError(Message("no_tube", template, bends=bends, limits=f" on {listed(labels)}" if labels else ""))
