"""What the words above a map say that its values are."""

import re
from collections.abc import Sequence

from heatgui.formats import units
from heatgui.formats.tables import headers

_OF_THE_SURROUNDINGS = re.compile(r"refl|amb|atm|coolant|inlet|total", re.IGNORECASE)
_OF_ONE_AMOUNT = re.compile(r"total|\d[\s,;]*[kmMµ]?W\b(?!\s*/)|W[\])]?[\s,;:=]+[-+]?[\d.,]+[\s,;]*$", re.IGNORECASE)
_IS_A_SETTING = re.compile(r"=|^\W*(?:data )?source\W*(?::|,|$)", re.IGNORECASE)
_CELLS_OF_A_SETTING = 4  # a line with no more is also read as a whole
_CELLS_LOOKED_AT = 6


def unit_and_quantity(lines: Sequence[str]) -> tuple[str | None, str | None]:
    """Finds the unit and the quantity that lines of words name. A camera's settings count last."""
    lines = sorted(lines, key=lambda line: bool(_OF_THE_SURROUNDINGS.search(line)))
    for line in lines:
        for unit in filter(None, map(units.value_unit, _parts(line))):
            if unit not in units.PER_PIXEL or not _OF_ONE_AMOUNT.search(line[: units.LONGEST_LABEL]):
                return unit, headers.quantity(f"({unit})")
    titles = (part for line in lines for part in _parts(line) if not _IS_A_SETTING.search(part))
    return None, next(filter(None, map(headers.quantity, titles)), None)


def _parts(line: str) -> list[str]:
    cells = [cell for cell in re.split(r"[\t;,]", line) if cell.strip()]
    return [",".join(cells), *cells] if len(cells) <= _CELLS_OF_A_SETTING else cells[:_CELLS_LOOKED_AT]
