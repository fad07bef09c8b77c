"""What one cell holds: a number however it is spelt, a mark for no value, or words."""

import re
import unicodedata
from functools import lru_cache
from math import nan

from heatgui.formats import units

_NO_VALUE = re.compile(
    r"[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1[.,]#\w+)|n[/.]?a\.?|null|none|missing|-+|\*+|\?+|#(?:[A-Z/0]+[!?]|N/?[AV]|#+)",
    re.IGNORECASE,
)
# Cameras put < > * or ~ before a reading that is out of their calibrated range.
_NUMBER = re.compile(
    r"[<>*~]?(?P<open>\()?(?P<sign>[-+]?)(?P<digits>\d+(?:[.,' ]\d{3}(?!\d))*(?:[.,]\d*)?(?<!,)|[.,]\d+)"
    r"(?:[eEdD](?P<power>[-+]?\d{1,3}))?(?P<minus>-)?(?(open)\)) ?(?P<unit>[^\d\s.,;|+-][^,;|\t]{0,11})?",
    re.ASCII,
)
GROUPED = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+", re.ASCII)
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "º": "°"})


@lru_cache(maxsize=4096)
def number(cell: str, decimal: str) -> float | None:
    """NaN for a mark such as "n/a", None for words. `decimal` settles forms such as 1,234."""
    found = _match(cell)
    if found is None:
        return nan if _NO_VALUE.fullmatch(cell) else None
    digits = found["digits"].replace(" ", "").replace("'", "")
    mark = decimal_mark(digits) or decimal
    try:
        value = float(f"{digits.replace(',' if mark == '.' else '.', '').replace(',', '.')}e{found['power'] or 0}")
    except ValueError:
        return None
    return -value if found["sign"] == "-" or found["minus"] or found["open"] else value


def digits_of(cell: str) -> str:
    """A number's digits and marks, without its sign, exponent or unit."""
    found = _match(cell)
    return found["digits"] + "0" * 4 * bool(found["power"]) if found else ""


def unit_of(cell: str) -> str:
    """The unit that is typed beside a number, if any."""
    found = _match(cell)
    return (found and found["unit"]) or ""


def decimal_mark(digits: str) -> str | None:
    """The decimal mark that these digits prove, if they prove one."""
    marks = [mark for mark in digits if mark in ".,"]
    if len(set(marks)) == 2:
        return marks[-1]
    if len(marks) > 1:
        return "." if marks[0] == "," else ","
    return marks[0] if marks and not GROUPED.fullmatch(digits) else None


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) > 80:
        return None
    found = _NUMBER.fullmatch(cell if cell.isascii() else unicodedata.normalize("NFKC", cell.translate(_SIGNS)))
    return found if found and (not found["unit"] or _is_unit(found["unit"])) else None


@lru_cache(maxsize=64)
def _is_unit(text: str) -> bool:
    return text == "°" or bool(units.value_unit(f"({text})") or units.length_unit(text))
