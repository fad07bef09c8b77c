"""Formulas in x and y. They are parsed into a tree of numpy calls, and never executed as code."""

import ast
import warnings
from collections.abc import Callable
from functools import lru_cache, reduce
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator

from heatgui.design.value import FaultsFound
from heatgui.errors import InputError
from heatgui.geometry.arrays import Reals
from heatgui.messages import Complaint

LONGEST = 10_000  # characters
DEEPEST = 250  # nested operations

_Term = Callable[[Reals, Reals], Any]


def _flag(test: Callable[..., Any]) -> Callable[..., Any]:
    """The test as 1.0 or 0.0. What is not a number stays so, and gets reported."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, test(a, b))


_CONSTANTS = {"pi": np.pi, "π": np.pi, "e": np.e}
FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {  # the function, and how many arguments it takes
    **{
        name: (getattr(np, name), 1)
        for name in (
            *("sin", "cos", "tan", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh"),
            *("exp", "log", "log10", "log2", "sqrt", "abs", "sign", "floor", "ceil"),
        )
    },
    "ln": (np.log, 1),
    "atan2": (np.arctan2, 2),
    "hypot": (np.hypot, 2),
    "pow": (np.power, 2),
    "mod": (np.mod, 2),
    "min": (np.minimum, 2),
    "max": (np.maximum, 2),
    "where": (np.where, 3),
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.Mod: np.mod,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Lt: _flag(np.less),
    ast.LtE: _flag(np.less_equal),
    ast.Gt: _flag(np.greater),
    ast.GtE: _flag(np.greater_equal),
    ast.Eq: _flag(np.equal),
    ast.NotEq: _flag(np.not_equal),
    ast.And: _flag(np.logical_and),
    ast.BitAnd: _flag(np.logical_and),
    ast.Or: _flag(np.logical_or),
    ast.BitOr: _flag(np.logical_or),
}
_SPELLINGS = str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*", "²": "**2", "³": "**3"})


class Formula:
    """A function of x and y. Bad text raises InputError."""

    def __init__(self, text: str) -> None:
        if len(text) > LONGEST:
            raise _unusable("is longer than {most} characters; use a map instead", most=LONGEST)
        self._switches: list[_Term] = []  # terms that change where the formula may jump or kink
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(" ".join(text.translate(_SPELLINGS).split()), mode="eval")
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise _unusable(
                "cannot be read as a formula; check the brackets and write every product with *, "
                "as in 500 + 2*exp(-x^2)"
            ) from None
        self._term = self._compile(tree.body, 0)

    def __call__(self, x: Reals, y: Reals) -> Reals:
        """The values on the grid of x and y: shape (len(y), len(x)). They may be infinite or not numbers."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._term(x[None, :], y[:, None]), (len(y), len(x)))

    def jumps(self, axis: int, low: float, high: float) -> Reals:
        """The x (axis 0) or y (axis 1) of the lines parallel to the other axis on which it jumps or kinks."""
        found = [np.empty(0)]
        grid, other = np.linspace(low, high, 4097), np.zeros((2, 1))
        for switch in self._switches:

            def state(at: Reals, switch: _Term = switch) -> Reals:
                with np.errstate(all="ignore"):
                    return np.nan_to_num(switch(at, other) if axis == 0 else switch(other, at))

            if (states := state(grid)).shape != grid.shape:  # it depends on the other coordinate
                continue
            cells = np.flatnonzero(states[1:] != states[:-1])
            left, right = grid[cells], grid[cells + 1]
            for _ in range(40):
                middle = (left + right) / 2
                same = state(middle) == states[cells]
                left, right = np.where(same, middle, left), np.where(same, right, middle)
            found.append(left)
        return np.concatenate(found)

    @property
    def slanted(self) -> bool:
        """Whether it may jump or kink along a line that is parallel to neither axis."""
        x, y = np.zeros((1, 2)), np.zeros((2, 1))
        with np.errstate(all="ignore"):
            return any(np.shape(switch(x, y)) == (2, 2) for switch in self._switches)

    def _compile(self, node: ast.expr, depth: int) -> _Term:
        if depth > DEEPEST:
            raise _unusable("has more than {most} operations in a row; group them in brackets", most=DEEPEST)

        def terms(*nodes: ast.expr) -> list[_Term]:
            return [self._compile(inner, depth + 1) for inner in nodes]

        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                value = np.float64(number if abs(number) < 1e308 else np.inf)
                return lambda x, y: value
            case ast.Name(id="x"):
                return lambda x, y: x
            case ast.Name(id="y"):
                return lambda x, y: y
            case ast.Name(id=name) if name in _CONSTANTS:
                return lambda x, y: _CONSTANTS[name]
            case ast.Name(id=name):
                raise _unusable("uses the unknown name '{name}'; a formula knows x, y, pi and e", name=name[:40])
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return self._apply(_OPERATORS[type(op)], terms(operand))
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return self._apply(_OPERATORS[type(op)], terms(left, right))
            case ast.BoolOp(op, values):
                return _fold(_OPERATORS[type(op)], terms(*values))
            case ast.Compare(left, ops, others) if all(type(op) in _OPERATORS for op in ops):
                sides = zip(ops, pairwise(terms(left, *others)), strict=True)
                tests = [_call(_OPERATORS[type(op)], *pair) for op, pair in sides]
                self._switches += tests
                return _fold(np.multiply, tests)
            case ast.Call(ast.Name(id=name), arguments, []):
                if name not in FUNCTIONS:
                    known = ", ".join(FUNCTIONS)
                    raise _unusable("uses the unknown function '{name}'; use {known}", name=name[:40], known=known)
                function, count = FUNCTIONS[name]
                if name in ("min", "max") and len(arguments) > count:
                    return _fold(function, terms(*arguments))
                if len(arguments) != count:
                    template = "gives {name} {given} arguments, and it takes {count}"
                    raise _unusable(template, name=name, given=len(arguments), count=count)
                return self._apply(function, terms(*arguments))
            case ast.Tuple():
                raise _unusable("has a comma outside a function; write decimals with a point")
        raise _unusable("holds something other than numbers, x, y, + - * / ^, comparisons and functions")

    def _apply(self, function: Callable[..., Any], arguments: list[_Term]) -> _Term:
        if function in (np.abs, np.sign):
            self._switches.append(_call(np.signbit, *arguments))
        elif function in (np.floor, np.ceil):
            self._switches.append(_call(function, *arguments))
        elif function is np.mod:
            self._switches.append(_call(np.floor_divide, *arguments))
        elif function in (np.minimum, np.maximum):
            self._switches.append(_call(np.less, *arguments))
        return _call(function, *arguments)


def _unusable(template: str, **fields: object) -> InputError:
    return InputError(Complaint("bad_formula", template, **fields))


def _call(function: Callable[..., Any], *arguments: _Term) -> _Term:
    return lambda x, y: function(*[argument(x, y) for argument in arguments])


def _fold(function: Callable[..., Any], arguments: list[_Term]) -> _Term:
    return lambda x, y: reduce(function, (argument(x, y) for argument in arguments))


parse = lru_cache(maxsize=32)(Formula)


def _number_as_text(value: object) -> object:
    return repr(value) if type(value) in (int, float) else value


def _parses(text: str) -> str:
    try:
        parse(text)
    except InputError as error:
        raise FaultsFound(*error.faults) from None
    return text


FormulaText = Annotated[str, BeforeValidator(_number_as_text), AfterValidator(_parses)]
