"""The sheets of a workbook: XLSX, XLS or ODS."""

import io
import re
import zipfile
from typing import Any

from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.tables import cells
from heatgui.formats.tables.sheet import check_size

LARGEST_UNPACKED = 500_000_000  # bytes


def is_workbook(content: bytes) -> bool:
    zipped = content.startswith(b"PK\x03\x04") and b".npy" not in content[:300]
    return zipped or content.startswith(b"\xd0\xcf\x11\xe0")


def read(content: bytes) -> dict[str, list[list[Any]]]:
    """The rows of each visible sheet that is not empty, by the sheet's name."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with files.reading("a workbook"):
        if content.startswith(b"PK"):
            _check_size(zipfile.ZipFile(io.BytesIO(content)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {}
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
                sheet = book.get_sheet_by_name(about.name)
                if sheet.end:
                    check_size((sheet.end[0] + 1) * (sheet.end[1] + 1))
                    sheets[about.name] = sheet.to_python(skip_empty_area=False)
    if not sheets:
        raise InputError("has no sheet with anything on it; check that it is the right file")
    return sheets


def fullest_first(sheets: dict[str, list[list[Any]]]) -> list[str]:
    """The names of the sheets, by how many numbers they hold. Those of much the same size keep their order."""

    def numbers(rows: list[list[Any]]) -> int:
        step = len(rows) // 50 + 1
        texts = (str(cell) for row in rows[::step] for cell in row[:200])
        return step * sum(cells.number(text, ".") is not None for text in texts)

    counts = {name: numbers(rows) for name, rows in sheets.items()}
    most = max(counts.values())
    return sorted(counts, key=lambda name: -min(counts[name], 0.8 * most))


def _check_size(archive: zipfile.ZipFile) -> None:
    """Before the reader, which takes the memory for a sheet's whole rectangle at once."""
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise InputError(f"unpacks to over {LARGEST_UNPACKED // 10**6} MB, which is the limit; save the sheet as CSV")
    for name in archive.namelist():
        with archive.open(name) as member:
            if span := re.search(rb'<dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"', member.read(4096)):
                check_size(int(span[2]) * sum((c - 64) * 26**i for i, c in enumerate(reversed(span[1]))) // 2)
