"""A command's report, as one JSON object or as a short table."""

import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

Report = dict[str, Any]

_UNITS = {
    **dict.fromkeys(("mean", "max", "min", "outlet", "probes"), "°C"),
    **dict.fromkeys(("J", "J_start"), "K²·m²"),
    "std": "K",
    "length": "m",
    "heat": "W",
    "gamma": "W/(m·K)",
    "capacity_rate": "W/K",
    "pressure_drop": "Pa",
}
_SENTENCES = ("notes", "warnings")


def show(report: Report, as_json: bool) -> None:
    print(json.dumps(report) if as_json else "\n".join(_lines(report)), flush=True)


def tell(text: str) -> None:
    """Prints a line on standard error. If nobody reads that any more, the work still goes on."""
    with suppress(OSError):
        print(text, file=sys.stderr, flush=True)


def _lines(report: Report) -> Iterator[str]:
    units = {} if "unit" in report else _UNITS  # a file that was inspected has a unit of its own
    plain = {key: value for key, value in report.items() if key not in _SENTENCES and value not in (None, [])}
    tables = {key: rows for key, rows in plain.items() if isinstance(rows, list) and isinstance(rows[0], dict)}
    yield from _aligned(
        [[key, f"{_text(value)} {units.get(key, '')}"] for key, value in plain.items() if key not in tables]
    )
    for key, rows in tables.items():
        columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
        header = [key, *(f"{column} ({units[column]})" if column in units else column for column in columns)]
        if len(plain) > 1:
            yield ""
        yield from _aligned([header, *([str(i), *(_text(row[c]) for c in columns)] for i, row in enumerate(rows, 1))])
    for key in _SENTENCES:
        yield from (f"{key[:-1].capitalize()}: {sentence}" for sentence in report.get(key, ()))


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    text = f"{value:.6g}" if isinstance(value, float) else "-" if value is None else str(value)
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
