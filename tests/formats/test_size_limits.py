"""A file past a limit is refused from its sizes, before its values are read."""

import io
import zipfile
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pytest

from heatgui.errors import InputError
from heatgui.formats.maps import MapFile
from heatgui.formats.tables import sizes

SAMPLES = Path(__file__).parent / "samples"


def rezipped(content, name, old, new):
    source = zipfile.ZipFile(io.BytesIO(content))
    assert old in source.read(name)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as target:
        for member in source.namelist():
            target.writestr(member, source.read(member).replace(old, new, member == name))
    return stream.getvalue()


@pytest.mark.parametrize(
    "line", ["1,2,3,4\n", "1,5;2,5;3,5;4,5\n", "  1.5   2.5   3.5   4.5\r\n", "1,05,2,15,3,05,4,25\n"]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_values_of_a_text_are_counted_before_it_is_read(monkeypatch, line, encoding):
    monkeypatch.setattr(sizes, "MOST_VALUES", 400)
    sizes.check_text((line * 100).encode(encoding))
    with pytest.raises(InputError, match="more than 400 values"):
        sizes.check_text((line * 101).encode(encoding))


@pytest.mark.parametrize("piece", [100, 10_000])
def test_far_cells_of_a_workbook_are_refused_whatever_span_the_sheet_declares(write, monkeypatch, piece):
    monkeypatch.setattr(sizes, "_PIECE", piece)
    book = openpyxl.Workbook()
    for cell in ("A1", "AB1", *(f"A{row}" for row in range(2, 30)), "AY30", "A1000000"):
        book.active[cell] = 1
    book.save(stream := io.BytesIO())
    content = rezipped(stream.getvalue(), "xl/worksheets/sheet1.xml", b"A1:AY1000000", b"A1")
    with pytest.raises(InputError, match="50,000,000 values"):
        sizes.check_workbook(zipfile.ZipFile(io.BytesIO(content)))
    with pytest.raises(InputError, match="50,000,000 values"):
        MapFile(write(content))


def test_repeated_rows_and_cells_of_a_spreadsheet_count(write):
    repeated = (
        b'<table:table-row table:number-rows-repeated="1000000">'
        b'<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
        b"</table:table-row></table:table>"
    )
    with pytest.raises(InputError, match="50,000,000 values"):
        MapFile(write(rezipped((SAMPLES / "sheet.ods").read_bytes(), "content.xml", b"</table:table>", repeated)))


@pytest.mark.parametrize(("shape", "limit"), [((8000, 8000), "50,000,000"), ((300, 1000, 1000), "250,000,000")])
def test_an_array_is_refused_by_its_shape(tmp_path, shape, limit):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("T", shape, float, chunks=True)
    with (tmp_path / "a.npy").open("wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": shape})
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.write(tmp_path / "a.npy", "T.npy")
    for path in tmp_path.iterdir():
        with pytest.raises(InputError, match=f"limit is {limit}"):
            MapFile(path)
