"""Where a sheet's numbers stand together, apart from titles, settings, headers and totals."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from heatgui.errors import InputError
from heatgui.formats.tables import cells, headers
from heatgui.formats.tables.dialect import COMMENT, SPACES
from heatgui.formats.tables.sheet import Sheet, check_size
from heatgui.geometry.arrays import Indices, Reals, running_sum

SUMMARY = re.compile(
    r"(grand )?(totals?|sum(me)?|gesamt|mean|average|avg|mittelwert|min|max|minimum|maximum|st\.?d\w*)\W*",
    re.IGNORECASE,
)
_MESH = re.compile(r"\[(Faces|Lines)\]")  # CFD-Post lists these after the points
_PART = re.compile(
    r"\b(frame|image|slice|layer|zone|time|step|curve|channel|loop|path|contour|polyline|part|t *=)", re.IGNORECASE
)


@dataclass(frozen=True)
class Block:
    values: Reals  # (rows, columns), NaN where a cell holds no number
    header: tuple[tuple[str, ...], ...] = ()  # the rows of names and units, each with a cell for each column
    above: tuple[str, ...] = ()  # all the lines of words since the block before
    rows: Indices = field(default_factory=lambda: np.empty(0, int))  # in the sheet, for each row of values
    columns: tuple[int, ...] = ()  # likewise
    sheet: Sheet | None = None

    @property
    def names(self) -> list[str]:
        """Each column's name and unit, or "" for none."""
        return [" ".join(filter(None, parts)) for parts in zip(*self.header, strict=True)] or [""] * self.width

    @property
    def width(self) -> int:
        return self.values.shape[1]

    @property
    def gaps(self) -> Indices:
        """The rows that follow an empty line or a comment."""
        return np.flatnonzero(np.diff(self.rows) > 1) + 1

    def cell(self, row: int, column: int) -> str:
        """As it is written in the file."""
        if self.sheet is None:
            return ""
        written = self.sheet.cells(self.rows[row])
        return written[self.columns[column]] if 0 <= self.columns[column] < len(written) else ""

    def place(self, row: int) -> str:
        return f"line {self.rows[row] + 1}" if self.sheet else f"row {row + 1}"

    def labels(self, column: int) -> list[str]:
        """All that may tell what a column is: its header's cells, and a unit typed beside its numbers."""
        typed = cells.unit_of(self.cell(-1, column))
        named = [row[column] for row in self.header if row[column]]
        return [*named, *(f"({label})" for label in [*named[1:], typed] if label)]  # under a name, K is a unit

    def part(self, rows: slice | Indices = slice(None), columns: list[int] | None = None) -> "Block":
        if columns is None:
            return replace(self, values=self.values[rows], rows=self.rows[rows] if self.sheet else self.rows)
        return replace(
            self.part(rows),
            values=self.values[rows][:, columns],
            header=tuple(tuple(row[i] for i in columns) for row in self.header),
            columns=tuple(self.columns[i] for i in columns) if self.sheet else (),
        )

    def numeric(self) -> list[int]:
        """The columns that hold numbers, rather than words or nothing."""
        counts = np.isfinite(self.values).sum(0)
        return [
            i for i, count in enumerate(counts)
            if 2 * count >= len(self.values) or (count and 2 * len(self._words(i)) < len(self.values))
        ]  # fmt: skip

    def refuse_words(self, columns: list[int]) -> None:
        """Raises InputError if a cell of these columns holds something that is not a number."""
        for column in np.array(columns, int)[np.isin(columns, np.flatnonzero(np.isnan(self.values).any(0)))]:
            for row in self._words(column)[:1]:
                raise InputError(
                    f"has '{self.cell(row, column)[:40]}' in {self.place(row)}, column {self.columns[column] + 1}, "
                    "where a number belongs; correct that cell, or empty it"
                )

    def _words(self, column: int) -> list[int]:
        if self.sheet is None or not self.sheet.words:
            return []
        empty = np.flatnonzero(np.isnan(self.values[:, column]))
        words, wanted = self.sheet.words, self.columns[column]
        return [
            i for i, row in zip(empty.tolist(), self.rows[empty].tolist(), strict=True) if wanted in words.get(row, ())
        ]


def find(sheet: Sheet) -> list[Block]:
    """The blocks of numbers, in the file's order. Raises InputError if there is none."""
    numbers, widths = np.asarray(sheet.numbers), np.asarray(sheet.widths)
    words = np.zeros(len(numbers), int)
    words[list(sheet.words)] = [len(columns) for columns in sheet.words.values()]
    if not numbers.any():
        raise InputError("holds no rows of numbers; check that it is the right file, and that it was saved whole")
    usual = int(np.bincount(numbers, numbers.astype(float) ** 2).argmax())
    usual_words = int(np.median(words[numbers == usual]))
    doubtful = (words > usual_words) | ((words > 0) & (numbers < usual))
    last = np.flatnonzero(numbers)[-6:]  # where totals stand
    doubtful[last] |= words[last] > 0
    headings = [i for i in np.flatnonzero(doubtful).tolist() if _is_heading(sheet, i, usual, usual_words)]
    is_data = numbers > 0
    is_data[headings] = False
    data, starts = np.flatnonzero(is_data), running_sum(widths)
    dividers = [i for i in headings if not COMMENT.match(line := sheet.line(i)) or _PART.search(line)]
    dividers += [
        i for i in np.flatnonzero(doubtful & is_data).tolist() if sheet.cells(i)[0].lower().startswith("frame")
    ]
    cuts = np.unique([0, *data.searchsorted(dividers), len(data)])
    blocks, previous = [], -1
    for rows in (data[a:b] for a, b in pairwise(cuts)):
        rows = _trimmed(sheet, rows)
        blocks.append(_block(sheet, rows, starts, previous))
        previous = rows[-1]
    if not blocks:
        raise InputError("holds no rows of numbers alone; check its separators, and that it was saved whole")
    return blocks


def main(blocks: list[Block]) -> list[Block]:
    """The blocks that are as wide as the largest, each under the lines of words of those that are dropped."""
    mesh = next((i for i, block in enumerate(blocks) if any(map(_MESH.match, block.above))), 0)
    blocks = blocks[: mesh or None]
    width = max(blocks, key=lambda block: np.isfinite(block.values).sum()).width
    kept, above = [], tuple[str, ...]()
    for block in blocks:
        above += block.above
        if block.width == width:
            kept.append(replace(block, above=above))
            above = ()
    return kept


def joined(blocks: list[Block]) -> Block:
    """One block of the largest and all that have its header, or none."""
    largest = max(blocks, key=lambda block: len(block.values))
    header = largest.header or blocks[0].header
    blocks = [block for block in blocks if block.header in ((), header)]
    values, rows = np.vstack([block.values for block in blocks]), np.hstack([block.rows for block in blocks])
    return replace(blocks[0], values=values, rows=rows, header=header)


def _is_heading(sheet: Sheet, index: int, usual: int, usual_words: int) -> bool:
    """Whether a row with words in it is a title, a setting, a header or a total, and not a row of data."""
    numbers, columns = sheet.numbers[index], sheet.words[index]
    if not numbers:
        return True
    first = sheet.cells(index)[columns[0] : columns[0] + 1] or [""]
    if SUMMARY.fullmatch(first[0]) or (numbers == 1 and _PART.match(first[0])):
        return True
    extra = len(columns) - usual_words
    if numbers >= usual:  # settings can hold as many numbers as a narrow table's rows, but not in its columns
        return extra > 1 and columns[0] == 0 and not sheet.numbers[max(index - 1, 0) : index].count(usual)
    if extra == 1 and numbers == usual - 1:  # a mistyped cell, or the corner above the row labels
        return columns[0] == 0 and usual < 4 and not re.search(r"\d|[\\/]", first[0])
    return extra > 1 or (columns[0] == 0 and 2 * numbers <= usual)


def _trimmed(sheet: Sheet, rows: Indices) -> Indices:
    """Without the lines before the data that give its size, or settings, and short lines apart from it at the end."""
    widths, numbers, values = (np.asarray(part) for part in (sheet.widths, sheet.numbers, sheet.values))
    width = int(np.bincount(widths[rows], widths[rows].astype(float) ** 2).argmax())
    while len(rows) > 1 and numbers[rows[0]] <= 4:
        first = rows[0]
        start = int(widths[:first].sum())
        given = values[start : start + widths[first]]
        given = given[~np.isnan(given)]
        count = int(numbers[rows[1:]].max())
        tall = np.isin(given, [len(rows) - 1, len(rows) - 2]).any()
        sizes = len(given) in (2, 3) and tall and np.isin(given, [count, count - 1]).any()
        short = widths[first] < width - 1 or (widths[first] < width and (given == np.rint(given)).all() and width < 5)
        if not (short or (len(given) < count and (sizes or (len(given) == 1 and tall)))) or first > 1000:
            break
        rows = rows[1:]
    if width == 2 and len(rows) > 8 and widths[rows[0]] in (4, 5):  # an aerofoil's domain, for MSES
        rows = rows[1:]
    full = np.flatnonzero(2 * widths[rows] > width)
    end = full[-1] + 1 if len(full) and width > 2 else len(rows)
    apart = end < len(rows) and (rows[end] > rows[end - 1] + 1 or widths[rows[end]] == 1)
    return rows[:end] if apart else rows


def _block(sheet: Sheet, rows: Indices, starts: Indices, previous: int) -> Block:
    flat, widths = np.asarray(sheet.values), starts[rows + 1] - starts[rows]
    width = int(widths.max())
    check_size(len(rows) * width)
    if starts[rows[-1] + 1] - starts[rows[0]] == len(rows) * width and widths.min() == width:
        values = flat[starts[rows[0]] : starts[rows[-1] + 1]].reshape(-1, width)
    else:
        values = np.full((len(rows), width), np.nan)
        for row, (start, count) in enumerate(zip(starts[rows].tolist(), widths.tolist(), strict=True)):
            values[row, :count] = flat[start : start + count]
    values[np.isinf(values)] = np.nan
    while width > 1 and np.isnan(values[:, width - 1]).all() and not any(sheet.cells(rows[-1])[width - 1 :]):
        width -= 1
    before = [i for i in range(max(previous + 1, rows[0] - 200), rows[0]) if sheet.line(i).strip(" \t,;")]
    header = headers.find(sheet, before, width)
    return Block(values[:, :width], header, tuple(map(sheet.line, before)), rows, tuple(range(width)), sheet)


def refuse_ragged(block: Block) -> None:
    """Raises InputError for a row whose cells cannot be told to their columns."""
    if block.sheet is None:
        return
    widths = np.asarray(block.sheet.widths)[block.rows]
    usual = int(np.bincount(widths).argmax()) if len(widths) > 2 else int(widths.max())
    longer = np.isfinite(block.values[:, np.array(block.columns) >= usual]).any(1)
    # A spreadsheet may leave out a row's last separators; spaces cannot show which cell is missing.
    odd = widths != usual if block.sheet.dialect.separator == SPACES else longer & (longer.sum() <= len(widths) / 4)
    for row in np.flatnonzero(odd)[:1]:
        raise InputError(
            f"has {widths[row]} cells in {block.place(row)} and {usual} in most others; mend that line, "
            "writing NaN for a missing value"
        )
