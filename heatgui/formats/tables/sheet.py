"""The rows of a text file or of a worksheet, each cell told as a number, a gap or words."""

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import nan
from typing import Any

from heatgui.errors import InputError
from heatgui.formats.files import Progress, quietly
from heatgui.formats.tables import cells
from heatgui.formats.tables.dialect import COMMENT, Dialect, detect, with_decimal
from heatgui.formats.text import decode

MOST_LINES = 3_000_000
MOST_CELLS = 50_000_000
LARGEST_TEXT = 300_000_000  # bytes

_ONE_CELL = re.compile(r'"[^"]*"')


@dataclass
class Sheet:
    """Row i has widths[i] entries of `values`, NaN where there is no number."""

    rows: Sequence[Any]  # lines of text, or lists of cells
    dialect: Dialect
    values: array = field(default_factory=lambda: array("d"))
    widths: array = field(default_factory=lambda: array("q"))
    numbers: array = field(default_factory=lambda: array("q"))  # how many, with the marks for no value
    words: dict[int, tuple[int, ...]] = field(default_factory=dict)  # a row's columns that hold words

    def cells(self, index: int) -> list[str]:
        row = self.rows[index]
        if isinstance(row, str):
            row = self.dialect.cells(COMMENT.sub("", row, 1) if COMMENT.match(row) else row)
        return [str(cell).strip() for cell in row]

    def line(self, index: int) -> str:
        row = self.rows[index]
        return row if isinstance(row, str) else "\t".join(self.cells(index))

    def add(self, row: Sequence[Any]) -> None:
        values, words, empty = [], [], 0
        for column, cell in enumerate(row):
            value = cell if type(cell) in (int, float) else self._number(str(cell))
            if value is None and str(cell).strip():
                words.append(column)
            elif value is None:
                empty += 1
            values.append(nan if value is None else value)
        self.append(values, len(row) - len(words) - empty, words)

    def append(self, values: list[float], numbers: int, words: Sequence[int] = ()) -> None:
        if words:
            self.words[len(self.widths)] = tuple(words)
        if numbers:
            self.values.fromlist(values)
        self.widths.append(len(values) if numbers else 0)
        self.numbers.append(numbers)

    def _number(self, cell: str) -> float | None:
        decimal = self.dialect.decimal
        if "_" not in cell and (decimal == "." or "." not in cell):
            try:
                return float(cell if decimal == "." else cell.replace(",", "."))
            except ValueError:
                pass
        return cells.number(cell.strip(), decimal)


def text_of(content: bytes) -> str:
    if len(content) > LARGEST_TEXT:
        raise InputError(f"has over {LARGEST_TEXT // 10**6} MB of text, which is the limit; export less of it")
    text = decode(content)
    if re.match(r"\s*(?:<[?!a-z]|\{\s*\"|%PDF|0\s*\nSECTION)", text[:200]):
        raise InputError("is a document, a drawing or a project, and no table of numbers; export the data as CSV")
    return text


def from_text(text: str, decimal: str | None = None, progress: Progress = quietly) -> Sheet:
    if text.count("\n") > MOST_LINES:
        raise InputError(f"has more than {MOST_LINES:,} lines, which is the limit; export fewer points")
    lines = text.split("\n")
    # A spreadsheet that opened a file with the wrong separator saves each whole line in quotes.
    if 2 * sum(bool(_ONE_CELL.fullmatch(line)) for line in lines[:200]) > len(lines[:200]):
        lines = [line.strip('"') for line in lines]
    sheet = Sheet(lines, detect(lines, decimal))
    # Most lines are plain numbers, which float() reads many times faster than the general rules do.
    plain = sheet.dialect._replace(separator=";") if sheet.dialect.separator == ", " else sheet.dialect
    comma = sheet.dialect.decimal == ","
    done = told = 0
    for line in lines:
        done += len(line) + 1
        if done > told:
            told += 500_000
            progress(done / (len(text) + 1))
            check_size(len(sheet.values) + line.count(sheet.dialect.separator))
        try:
            if "_" in line or (comma and ("." in line or plain.separator == ",")):
                raise ValueError
            row = plain.split(line.replace(",", ".") if comma else line)
            values = list(map(float, row if not row or row[-1] else row[:-1]))
            sheet.append(values + [nan] * (len(row) - len(values)), len(values))
        except ValueError:
            if COMMENT.match(line):
                sheet.append([], 0, [0])
            else:
                sheet.add(sheet.dialect.cells(line))
    return sheet


def from_cells(rows: Sequence[Sequence[Any]], decimal: str | None = None, progress: Progress = quietly) -> Sheet:
    sample = [[cell.strip() for cell in row[:60] if isinstance(cell, str)] for row in rows[:: len(rows) // 60 + 1]]
    sheet = Sheet(rows, Dialect("\t", decimal) if decimal else with_decimal(Dialect("\t"), sample))
    for index, row in enumerate(rows):
        if not index % 100:
            progress(index / len(rows))
        sheet.add(row)
    return sheet


def check_size(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"has more than {MOST_CELLS:,} values, which is the limit; export less of it")
