"""A map of values, constant in each pixel, that covers the plate."""

from hashlib import blake2b
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from heatgui.design.value import LARGEST, refusal
from heatgui.geometry.arrays import Reals
from heatgui.geometry.box import Box


class Pixels:
    """An immutable matrix that compares by content. `rows` run from top to bottom, as in a picture."""

    def __init__(self, rows: Any) -> None:
        try:
            self.rows: Reals = np.array(rows, float, order="C")
        except (TypeError, ValueError, OverflowError):
            raise refusal("ragged_map", "must be a list of rows of numbers, all rows of one length") from None
        if self.rows.ndim != 2 or not self.rows.size:
            raise refusal("not_a_map", "must be a list of rows of numbers, such as [[1, 2], [3, 4]]")
        if len(bad := np.argwhere(~(abs(self.rows) <= LARGEST))):
            template = "has no usable number in row {row}, column {column}; fill it in"
            raise refusal("hole_in_map", template, row=bad[0, 0] + 1, column=bad[0, 1] + 1)
        self.rows.flags.writeable = False
        self._key = (self.rows.shape, blake2b(self.rows.data, digest_size=16).digest())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pixels) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"Pixels({self.rows.shape[0]} rows, {self.rows.shape[1]} columns)"

    def edges(self, box: Box, axis: int) -> Reals:
        """The x (axis 0) or y (axis 1) of the pixels' edges, rising."""
        return np.linspace(box[2 * axis], box[2 * axis + 1], self.rows.shape[1 - axis] + 1)

    def sample(self, box: Box, x: Reals, y: Reals) -> Reals:
        """The values on the grid of x and y: shape (len(y), len(x))."""
        columns, rows = self.edges(box, 0)[1:-1].searchsorted(x), self.edges(box, 1)[1:-1].searchsorted(y)
        return self.rows[::-1][np.ix_(rows, columns)]


PixelRows = Annotated[
    Pixels,
    PlainValidator(lambda rows: rows if isinstance(rows, Pixels) else Pixels(rows)),
    PlainSerializer(lambda pixels: pixels.rows.tolist()),
]
