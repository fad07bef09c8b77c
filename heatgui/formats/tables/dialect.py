"""How a text file separates its cells and marks its decimals."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from heatgui.formats.tables import cells

SPACES = " "
PAIRED = ",,"  # commas both between cells and before decimals, as some cameras write in Europe
COMMENT = re.compile(r"\s*(?:%|#(?![A-Z/0]+[!?]|N/?[AV]\b|##)|//|!|```)")

_SEPARATORS = ("\t", ";", ",", ", ", "|", SPACES)  # in order of preference
_END_COMMENT = re.compile(r"(?<=\d)\s+# .*")
_RUN_TOGETHER = re.compile(r"(?<=\d)-(?=\d*\.\d)")  # in columns of fixed width, a minus takes the space
_BRACKETS = str.maketrans("()[]{}", " " * 6)


class Dialect(NamedTuple):
    separator: str
    decimal: str = "."
    brackets: bool = False  # rows are written as (1, 2) or [1, 2]
    note: str = ""

    def split(self, line: str) -> list[str]:
        """The cells, with any spaces around them."""
        if self.brackets:
            line = line.translate(_BRACKETS).rstrip(", ")
        if self.separator == PAIRED:
            parts = line.rstrip(", ").split(",")
            if len(parts) % 2 or not parts[-1].isdigit():
                return parts
            return [f"{whole}.{rest}" for whole, rest in zip(parts[::2], parts[1::2], strict=True)]
        if '"' in line:
            if self.separator == SPACES:
                return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
            try:
                return next(csv.reader([line], delimiter=self.separator[0], skipinitialspace=True))
            except csv.Error:
                return [line]
        return line.split(None if self.separator == SPACES else self.separator)

    def cells(self, line: str) -> list[str]:
        """The same without a comment at the end, and with "12 mm" as one cell even where spaces separate them."""
        line = _END_COMMENT.sub("", line) if "# " in line else line
        if self.separator != SPACES:
            return self.split(line)
        row = self.split(_RUN_TOGETHER.sub(" -", line.rstrip("; ")))
        joined: list[str] = []
        for cell in row:
            if joined and cell and cells.unit_of(f"{joined[-1]} {cell}") == cell:
                joined[-1] += cell
            else:
                joined.append(cell)
        return joined


def detect(lines: Sequence[str], decimal: str | None = None) -> Dialect:
    """The dialect under which most digits are part of numbers. `decimal` overrides what the digits suggest."""
    sample = _sample(lines)
    bracketed = [line for line in sample if re.fullmatch(r"\s*[(\[{][^()]*[)\]}]?[,;\s]*", line)]
    brackets = 2 * len(bracketed) > len(sample)
    scores = {mark: _score(Dialect(mark, ".", brackets), sample) for mark in _SEPARATORS}
    separator = max(scores, key=scores.__getitem__)
    if separator == SPACES and scores["\t"].share > 0.6 * scores[SPACES].share and _in_tabbed_columns(lines):
        separator = "\t"  # which alone shows where a cell is empty
    dialect = Dialect(separator, ".", brackets)
    rows = [[cell.strip() for cell in dialect.split(line)] for line in sample]
    rows = [row for row in rows if 2 * sum(cells.number(cell, ".") is not None for cell in row) >= sum(map(bool, row))]
    if dialect.separator == "," and decimal != "." and _paired(rows, decimal == ","):
        return Dialect(PAIRED, note="Commas were read both as separators and as decimal marks.")
    return dialect._replace(decimal=decimal) if decimal else with_decimal(dialect, rows)


def with_decimal(dialect: Dialect, rows: Sequence[Sequence[str]]) -> Dialect:
    """The dialect with the decimal mark that the cells prove, or else the likelier one and a note."""
    digits = [[cells.digits_of(cell) for cell in row] for row in rows]
    most = max((sum(map(bool, row)) for row in digits), default=0)
    digits = [row for row in digits if 2 * sum(map(bool, row)) > most]  # a setting may be spelt another way
    proofs = Counter(filter(None, (cells.decimal_mark(cell) for row in digits for cell in row)))
    if proofs:
        return dialect._replace(decimal=proofs.most_common(1)[0][0])
    doubtful = [(i, cell) for row in digits for i, cell in enumerate(row) if cells.GROUPED.fullmatch(cell)]
    if not doubtful:
        return dialect
    example = doubtful[0][1]
    mark, other = (".", ",") if "." in example else (",", ".")
    hundreds = {i for row in digits for i, cell in enumerate(row) if len(cell) == 3 and cell.isdigit()}
    # 950 beside 1,200 is likelier than 950 beside 1.2; and 20.125 has always meant what it says.
    thousands = any(i in hundreds and len(cell) == 5 for i, cell in doubtful) and (
        mark == "," or dialect.separator == ";"
    )
    thousands |= mark == dialect.separator == "," and all(cell.endswith("0") for _, cell in doubtful)
    if mark == "." and not thousands:
        return dialect
    decimal = other if thousands else mark
    note = f"'{example}' was read as {cells.number(example, decimal):g}. If that is wrong, choose the decimal mark."
    return dialect._replace(decimal=decimal, note=note)


def _sample(lines: Sequence[str]) -> list[str]:
    """Lines from all over the file, short enough to try every dialect on."""
    picked = [*lines[:: max(len(lines) // 61, 1) | 1], *(lines[-9:] if len(lines) > 122 else ())]
    picked = [line for line in picked if re.search(r"\d", line) and not COMMENT.match(line)]
    return [line if len(line) < 600 else re.sub(r"[^\s,;|]*$", "", line[:600]).rstrip(",;| \t") for line in picked]


class _Score(NamedTuple):
    """The greater the better, in this order."""

    share: int  # of the digits that are in rows of numbers, in twentieths
    unspaced: bool  # cut at its commas, 295,1 295,2 would give the number 1 295
    regular: int  # how many rows have the usual width


def _score(dialect: Dialect, sample: list[str]) -> _Score:
    read, spaced, widths = 0, False, Counter[int]()
    for line in sample:
        row = [cell.strip() for cell in dialect.split(line)]
        numbers = [cell for cell in row if cells.number(cell, ".") is not None]
        if len(row) > 1 and numbers:
            read += _digit_count("".join(numbers))
            spaced |= dialect.separator == "," and any(re.search(r"\d \d", cell) for cell in numbers)
            widths[len(row)] += 1
    share = round(20 * read / max(_digit_count("".join(sample)), 1))
    return _Score(share, not spaced, max(widths.values(), default=0))


def _in_tabbed_columns(lines: Sequence[str]) -> bool:
    """Whether the lines that hold tabs hold equally many, as they do not where tabs only pad."""
    return len({line.count("\t") for line in lines[len(lines) // 4 :][:200] if "\t" in line}) == 1


def _digit_count(text: str) -> int:
    return sum(map(str.isdigit, text))


def _paired(rows: list[list[str]], told: bool) -> bool:
    """Whether whole numbers are really the two halves of decimals, as in 23,5,24,1."""
    rows = [filled for row in rows if len(filled := [cell for cell in row if cell]) >= (4 if told else 6)]
    if len(rows) < 2 or not all(re.fullmatch(r"-?[0-9]{1,9}", cell) for row in rows for cell in row):
        return False
    wholes, parts = ([cell for row in rows for cell in row[i::2]] for i in (0, 1))
    if any(part.startswith("-") for part in parts) or any(len(row) % 2 for row in rows if len(row) < 60):
        return False
    padded = [any(len(cell) > 1 and cell[0] == "0" for cell in half) for half in (wholes, parts)]
    if told or padded == [False, True]:
        return True
    steps = [sum(abs(int(a) - int(b)) for row in rows for a, b in pairwise(row[::skip])) * skip for skip in (1, 2)]
    return len(rows[0]) >= 12 and steps[0] > 6 * steps[1] and len(set(parts)) > 4
