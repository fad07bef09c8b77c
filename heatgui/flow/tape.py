"""The adjoints of the few operations that the laws of the flow are made of, and a tape that chains them.

A law is written once, for plain arrays. Given `Traced` arrays instead, it leaves a record of its steps, from which
`Tape.gradient` gives exact derivatives. Traced arrays have one dimension, and combine with numbers or their like.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from scipy.linalg.blas import dtbsv

from heatgui.geometry.arrays import Indices, Reals

Values = Any  # a plain array, a Traced one, or a number
Adjoint = Callable[[Reals], Reals]  # from the gradient in a result to that in one operand

# For each operand in turn: its share of the gradient g in the result y, given the operands.
_ADJOINTS: dict[np.ufunc, tuple[Callable[..., Reals], ...]] = {
    np.add: (lambda g, y, a, b: g, lambda g, y, a, b: g),
    np.subtract: (lambda g, y, a, b: g, lambda g, y, a, b: -g),
    np.multiply: (lambda g, y, a, b: g * b, lambda g, y, a, b: g * a),
    np.divide: (lambda g, y, a, b: g / b, lambda g, y, a, b: -g * y / b),
    np.power: (lambda g, y, a, b: g * b * a ** (b - 1),),
    np.maximum: (lambda g, y, a, b: g * (a >= b), lambda g, y, a, b: g * (a < b)),
    np.minimum: (lambda g, y, a, b: g * (a <= b), lambda g, y, a, b: g * (a > b)),
    np.negative: (lambda g, y, a: -g,),
    np.sqrt: (lambda g, y, a: g / (2 * y),),
    np.cbrt: (lambda g, y, a: g * y / (3 * a),),
    np.exp: (lambda g, y, a: g * y,),
    np.expm1: (lambda g, y, a: g * (y + 1),),
    np.log: (lambda g, y, a: g / a,),
    np.tanh: (lambda g, y, a: g * (1 - y * y),),
    np.cos: (lambda g, y, a: -g * np.sin(a),),
}


class Tape:
    """The steps of one calculation, in their order. Each lists its traced operands with their adjoints."""

    def __init__(self) -> None:
        self._steps: list[list[tuple[int, Adjoint]]] = []

    def variable(self, value: Reals) -> "Traced":
        return self.record(value, [])

    def record(self, value: Reals, operands: list[tuple[int, Adjoint]]) -> "Traced":
        self._steps.append(operands)
        return Traced(value, self, len(self._steps) - 1)

    def gradient(self, weighted: Sequence[tuple["Traced", Reals]], variables: Sequence["Traced"]) -> list[Reals]:
        """The gradient, in each variable, of the sum of these results times their weights."""
        found: list[Any] = [None] * len(self._steps)

        def add(step: int, part: Reals) -> None:
            found[step] = part if found[step] is None else found[step] + part

        for result, weights in weighted:
            add(result.step, weights)
        for step in reversed(range(len(found))):
            if found[step] is not None:
                for operand, adjoint in self._steps[step]:
                    add(operand, adjoint(found[step]))
        return [np.zeros(len(x.value)) if found[x.step] is None else found[x.step] for x in variables]


class Traced(NDArrayOperatorsMixin):
    """An array that is the result of a step on a tape."""

    __slots__ = ("step", "tape", "value")

    def __init__(self, value: Reals, tape: Tape, step: int) -> None:
        self.value = value
        self.tape = tape
        self.step = step

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Values) -> "Traced":
        values = [x.value if type(x) is Traced else x for x in operands]
        result = function(*values)
        adjoints = _ADJOINTS[function]
        traced = [(x.step, _bound(adjoints[i], result, values)) for i, x in enumerate(operands) if type(x) is Traced]
        return self.tape.record(result, traced)

    def __getitem__(self, indices: Indices) -> "Traced":
        count = len(self.value)
        return _step(self.value[indices], (self, lambda g: np.bincount(indices, g, count)))


def _bound(adjoint: Callable[..., Reals], result: Reals, operands: list[Reals]) -> Adjoint:
    return lambda g: adjoint(g, result, *operands)


def _step(result: Reals, *operands: tuple[Values, Adjoint]) -> Values:
    """The result, traced if any operand is."""
    traced = [(x, adjoint) for x, adjoint in operands if type(x) is Traced]
    if not traced:
        return result
    return traced[0][0].tape.record(result, [(x.step, adjoint) for x, adjoint in traced])


def plain(values: Values) -> Reals:
    return values.value if type(values) is Traced else values


def sums(values: Values, groups: Indices, count: int) -> Values:
    """The sum of the values in each of so many groups."""
    return _step(np.bincount(groups, plain(values), count), (values, lambda g: g[groups]))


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
