"""The adjoints of the few operations that the laws of the flow are made of, and a tape that chains them.

A law is written once, for plain arrays. Given `Traced` arrays instead, it leaves a record of its steps, from which
`Tape.gradient` gives exact derivatives. Traced arrays have one dimension, and combine with numbers or their like.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.linalg.blas import dtbsv

from heatgui.geometry.arrays import Indices, Reals

Values = Any  # a plain array, a Traced one, or a number
Adjoint = Any  # takes the gradient in a result to that in an operand: a function, a factor, or None for a factor of 1

_SERIES_UP_TO = 2e-3  # where the errors of a short series and of rounding are both under 1e-13

# The derivative of each function, given its argument and its result.
_SLOPES: dict[np.ufunc, Callable[[Reals, Reals], Reals]] = {
    np.sqrt: lambda x, y: 0.5 / y,
    np.cbrt: lambda x, y: y / (3 * x),
    np.exp: lambda x, y: y,
    np.log: lambda x, y: 1 / x,
    np.tanh: lambda x, y: 1 - y * y,
    np.cos: lambda x, y: -np.sin(x),
}
# What to do instead when numpy is given a plain array first, and a traced one second.
_REFLECTED = {np.add: "__radd__", np.subtract: "__rsub__", np.multiply: "__rmul__", np.divide: "__rtruediv__"}


class Tape:
    """The steps of one calculation, in their order. Each lists the steps of its operands, with their adjoints."""

    def __init__(self) -> None:
        self.steps: list[tuple[tuple[int, Adjoint], ...]] = []

    def variable(self, value: Reals) -> "Traced":
        return Traced(self, value)

    def gradient(self, weighted: Sequence[tuple["Traced", Reals]], variables: Sequence["Traced"]) -> list[Reals]:
        """The gradient, in each variable, of the sum of these results times their weights."""
        found: list[Any] = [None] * len(self.steps)
        for result, weights in weighted:
            found[result.step] = weights if found[result.step] is None else found[result.step] + weights
        for step in reversed(range(len(found))):
            if (g := found[step]) is None:
                continue
            for operand, adjoint in self.steps[step]:
                part = g if adjoint is None else adjoint(g) if callable(adjoint) else g * adjoint
                found[operand] = part if found[operand] is None else found[operand] + part
        return [np.zeros(len(x.value)) if found[x.step] is None else found[x.step] for x in variables]


class Traced:
    """An array that is the result of a step on a tape."""

    __slots__ = ("step", "tape", "value")

    def __init__(self, tape: Tape, value: Reals, *operands: tuple[int, Adjoint]) -> None:
        self.tape = tape
        self.value = value
        self.step = len(tape.steps)
        tape.steps.append(operands)

    def __add__(self, other: Values) -> "Traced":
        if type(other) is Traced:
            return Traced(self.tape, self.value + other.value, (self.step, None), (other.step, None))
        return Traced(self.tape, self.value + other, (self.step, None))

    def __sub__(self, other: Values) -> "Traced":
        if type(other) is Traced:
            return Traced(self.tape, self.value - other.value, (self.step, None), (other.step, np.negative))
        return Traced(self.tape, self.value - other, (self.step, None))

    def __mul__(self, other: Values) -> "Traced":
        if type(other) is Traced:
            return Traced(self.tape, self.value * other.value, (self.step, other.value), (other.step, self.value))
        return Traced(self.tape, self.value * other, (self.step, other))

    def __truediv__(self, other: Values) -> "Traced":
        inverse = 1 / plain(other)
        result = self.value * inverse
        if type(other) is Traced:
            return Traced(self.tape, result, (self.step, inverse), (other.step, -result * inverse))
        return Traced(self.tape, result, (self.step, inverse))

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: Values) -> "Traced":
        return Traced(self.tape, other - self.value, (self.step, np.negative))

    def __rtruediv__(self, other: Values) -> "Traced":
        result = other / self.value
        return Traced(self.tape, result, (self.step, -result / self.value))

    def __neg__(self) -> "Traced":
        return Traced(self.tape, -self.value, (self.step, np.negative))

    def __pow__(self, power: float) -> "Traced":
        lower = self.value if power == 2 else self.value ** (power - 1)
        return Traced(self.tape, lower * self.value, (self.step, power * lower))

    def __getitem__(self, indices: Indices) -> "Traced":
        count = len(self.value)
        return Traced(self.tape, self.value[indices], (self.step, lambda g: np.bincount(indices, g, count)))

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Values) -> "Traced":
        if function in _REFLECTED:
            return getattr(self, _REFLECTED[function])(operands[0])
        result = function(*map(plain, operands))
        if function in _SLOPES:
            return Traced(self.tape, result, (self.step, _SLOPES[function](self.value, result)))
        if function in (np.maximum, np.minimum):
            is_first = result == plain(operands[0])
            return _step(result, (operands[0], is_first), (operands[1], ~is_first))
        return NotImplemented


def _step(result: Reals, *operands: tuple[Values, Adjoint]) -> Values:
    """The result, traced if any operand is."""
    traced = [(x, adjoint) for x, adjoint in operands if type(x) is Traced]
    if not traced:
        return result
    return Traced(traced[0][0].tape, result, *[(x.step, adjoint) for x, adjoint in traced])


def plain(values: Values) -> Reals:
    return values.value if type(values) is Traced else values


def sums(values: Values, groups: Indices, count: int) -> Values:
    """The sum of the values in each of so many groups."""
    return _step(np.bincount(groups, plain(values), count), (values, lambda g: g[groups]))


def relaxation(x: Values) -> Values:
    """(x − 1 + exp(−x)) / x², also near 0: the mean over 0 < s < 1 of the y that obeys dy/ds = 1 − x y from y = 0."""
    value = plain(x)
    is_small = abs(value) < _SERIES_UP_TO
    safe = np.where(is_small, 1.0, value)
    series = 1 / 2 - value * (1 / 6 - value * (1 / 24 - value / 120))
    y = np.where(is_small, series, (safe + np.expm1(-safe)) / (safe * safe))
    if type(x) is not Traced:
        return y
    return _step(y, (x, np.where(is_small, value * (1 / 12 - value / 40) - 1 / 6, (1 - (safe + 2) * y) / safe)))


def recurrence(factors: Values, terms: Values) -> Values:
    """The y for which y[i] = factors[i] × y[i − 1] + terms[i], and y[0] = terms[0]."""
    band = np.zeros((2, len(plain(terms))), order="F")
    band[1, :-1] = -plain(factors)[1:]
    y = dtbsv(1, band, plain(terms), lower=1, diag=1)

    def by_terms(g: Reals) -> Reals:
        return dtbsv(1, band, g, lower=1, diag=1, trans=1)

    return _step(y, (terms, by_terms), (factors, lambda g: by_terms(g) * np.append(0.0, y[:-1])))


def linked_recurrence(factors: Values, rows: Indices, columns: Indices, terms: Values) -> Values:
    """The y for which y = M y + terms, where the matrix M holds the factors at these rows and columns."""
    count = len(plain(terms))
    matrix = np.eye(count) - np.bincount(rows * count + columns, plain(factors), count**2).reshape(count, count)
    y = np.linalg.solve(matrix, plain(terms))

    def by_terms(g: Reals) -> Reals:
        return np.linalg.solve(matrix.T, g)

    return _step(y, (terms, by_terms), (factors, lambda g: by_terms(g)[rows] * y[columns]))
