"""Linear inequalities in a step, and their matrix."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from heatgui.geometry.arrays import Indices, Points, Reals, running_sum
from heatgui.optimize.shape import Unknowns

SAMPLES_PER_ROW = 4  # neighbouring samples give nearly the same row, so the worst of so many stands for them


class Total(NamedTuple):
    """A limit on a figure of a whole channel: slack + slopes · step ≥ 0."""

    key: str
    slack: float
    slopes: Reals


class Rows(NamedTuple):
    """Rows of one limit: slack + pulls · (shape.motion @ step)[entries] ≥ 0.

    An entry under 0 counts from the end, and so stands for one of the step itself.
    """

    key: str
    slack: Reals
    entries: Indices
    pulls: Points


def worst_samples(slack: Reals, most: float) -> Indices:
    """The flat index of the least slack in each run of SAMPLES_PER_ROW samples, where that is under `most`."""
    runs = slack.reshape(-1, SAMPLES_PER_ROW)
    worst = runs.argmin(1) + SAMPLES_PER_ROW * np.arange(len(runs))
    return worst[slack.ravel()[worst] < most]


class Linearized:
    """All the rows of a shape that a step could break. The totals come first, and are the same for every shape."""

    def __init__(self, shape: Unknowns, totals: Sequence[Total], local: Sequence[Rows]) -> None:
        self.shape = shape
        self.totals = totals
        self.local = local
        self.slack = np.concatenate([[total.slack for total in totals], *(rows.slack for rows in local)])
        self.are_held = bool(self.slack.min() >= -1)

    @cached_property
    def matrix(self) -> csr_array:
        everywhere = np.arange(-len(self.shape), 0)[None]
        parts = [(everywhere, total.slopes[None]) for total in self.totals] + [rows[2:] for rows in self.local]
        motion = self.shape.motion
        counts = np.repeat([entries.shape[1] for entries, _ in parts], [len(entries) for entries, _ in parts])
        entries = np.concatenate([entries.ravel() for entries, _ in parts]) % motion.shape[0]
        pulls = np.concatenate([pulls.ravel() for _, pulls in parts]).conj()
        matrix = csr_array((pulls, entries, running_sum(counts)), shape=(len(counts), motion.shape[0])) @ motion
        matrix.data = matrix.data.real.copy()
        return matrix

    def keys(self, chosen: Reals) -> list[str]:
        """The keys of the limits that have any of the chosen rows."""
        keys = [total.key for total in self.totals] + [rows.key for rows in self.local for _ in rows.slack]
        return list(dict.fromkeys(keys[row] for row in np.flatnonzero(chosen)))
