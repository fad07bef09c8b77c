"""Whether a table's numbers have a point or a comma before their decimals."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import sqrt
from statistics import median
from typing import Any, NamedTuple

from heatgui.formats.tables import notation
from heatgui.messages import Message

_HALFWAY = sqrt(1000)  # the two readings of 1,234 are a factor of 1000 apart, and this is between them
_LEAST_HALVES = 6  # in a row, before whole numbers are suspected of being the halves of decimals
_LEAST_HALVES_IF_CHOSEN = 4
_LEAST_HALVES_TO_COMPARE = 12  # in a row, before the sizes of their steps count as evidence
_ZIGZAG = 6  # halves of decimals differ from their neighbours this much more than from the next but one
_FEW_VALUES = 4  # true decimals take more different values than this
_MAY_BE_CUT = 60  # cells: so long a row may have been cut short for the sample, at an odd cell


class Decimal(NamedTuple):
    mark: str = "."
    note: str = ""


def likeliest(rows: Sequence[Sequence[Any]], separator: str | None) -> Decimal:
    """Gives the mark that the cells prove, or else the likelier one and a note. A workbook has no separator."""
    rows = _of_data(rows)
    spelt = [[notation.digits_of(cell) if isinstance(cell, str) else "" for cell in row] for row in rows]
    proofs = Counter(filter(None, (notation.decimal_mark(digits) for row in spelt for digits in row)))
    if proofs:
        return Decimal(proofs.most_common(1)[0][0])
    ambiguous = [(i, digits) for row in spelt for i, digits in enumerate(row) if notation.is_ambiguous(digits)]
    if not ambiguous:
        return Decimal()
    example = ambiguous[0][1]
    mark = "." if "." in example else ","
    among_thousands = _stand_among_thousands(ambiguous, rows)
    are_round = all(digits.endswith("0") for _, digits in ambiguous)
    have_four_digits = all(digits[1] == mark for _, digits in ambiguous)  # as most numbers with a grouping have
    may_group_by_points = separator in (";", None)  # only spreadsheets do
    if mark == ",":
        decimal = "." if among_thousands or (separator == "," and (are_round or have_four_digits)) else ","
    elif among_thousands or (may_group_by_points and have_four_digits):
        decimal = "," if among_thousands and may_group_by_points else "."
    else:
        return Decimal()
    template = "'{text}' was read as {value:g}. If that is wrong, choose the decimal mark."
    return Decimal(decimal, Message("decimal_mark", template, text=example, value=notation.number(example, decimal)))


def are_halves(rows: Sequence[Sequence[str]], comma_is_chosen: bool) -> bool:
    """Tells whether whole numbers are really the two halves of decimals, as in 23,5,24,1."""
    least = _LEAST_HALVES_IF_CHOSEN if comma_is_chosen else _LEAST_HALVES
    rows = [filled for row in rows if len(filled := [cell for cell in row if cell]) >= least]
    if len(rows) < 2 or not all(re.fullmatch(r"-?[0-9]{1,9}", cell) for row in rows for cell in row):
        return False
    wholes = [cell for row in rows for cell in row[::2]]
    parts = [cell for row in rows for cell in row[1::2]]
    if any(part.startswith("-") for part in parts) or any(len(row) % 2 for row in rows if len(row) < _MAY_BE_CUT):
        return False
    if comma_is_chosen or (_has_leading_zeros(parts) and not _has_leading_zeros(wholes)):
        return True
    zigzags = _variation(rows, 1) > _ZIGZAG * 2 * _variation(rows, 2)
    return len(rows[0]) >= _LEAST_HALVES_TO_COMPARE and zigzags and len(set(parts)) > _FEW_VALUES


def _of_data(rows: Sequence[Sequence[Any]]) -> list[Sequence[Any]]:
    """Leaves out the rows with few numbers, since a setting may be spelt another way than the data."""
    counts = [
        sum(bool(notation.digits_of(cell)) if isinstance(cell, str) else isinstance(cell, int | float) for cell in row)
        for row in rows
    ]
    most = max(counts, default=0)
    return [row for row, count in zip(rows, counts, strict=True) if 2 * count > most]


def _stand_among_thousands(ambiguous: list[tuple[int, str]], rows: Sequence[Sequence[Any]]) -> bool:
    """Tells whether the plain numbers in their columns are of the size that they have as thousands: 950 and 1,200."""
    plain: dict[int, list[float]] = defaultdict(list)
    for row in rows[1:] if len(rows) > 2 else rows:  # the first row may hold labels
        for column, cell in enumerate(row):
            if size := _plain_size(cell):
                plain[column].append(size)
    usual = {column: median(sizes) for column, sizes in plain.items()}
    votes = [usual[i] > _HALFWAY * float(digits.replace(",", ".")) for i, digits in ambiguous if i in usual]
    return 2 * sum(votes) > len(votes)


def _plain_size(cell: Any) -> float:
    """Gives the size of a number that can be read in one way only, and 0 for anything else."""
    if not isinstance(cell, str):
        return abs(cell) if isinstance(cell, int | float) else 0.0
    digits = notation.digits_of(cell)
    return abs(notation.number(cell, ".") or 0) if digits and not notation.is_ambiguous(digits) else 0.0


def _has_leading_zeros(cells: list[str]) -> bool:
    return any(len(cell) > 1 and cell[0] == "0" for cell in cells)


def _variation(rows: Sequence[Sequence[str]], stride: int) -> int:
    return sum(abs(int(a) - int(b)) for row in rows for a, b in pairwise(row[::stride]))
