"""Matrices as cameras, spreadsheets and scripts save them. Each must give the same values."""

import json

import numpy as np
import openpyxl
import pytest

from heatgui.errors import InputError
from heatgui.formats.maps import MapChoices, MapFile, meaning

_rows, _columns = np.mgrid[:7, :9]
T = np.round(21 + 12 * np.exp(-((_rows - 2) ** 2 + (_columns - 6) ** 2) / 9) + 0.13 * _rows, 2)


def text(separator=",", decimal=".", start="", end="", values=T, form="{:.2f}"):
    """`start` may use {i}, counted from 0, and {n}, counted from 1."""
    lines = (separator.join(form.format(value).replace(".", decimal) for value in row) for row in values)
    return "".join(f"{start.format(i=i, n=i + 1)}{line}{end}\n" for i, line in enumerate(lines))


def labels(separator, first=0, form="{}"):
    return separator.join(form.format(first + i) for i in range(9)) + "\n"


FORMS = {
    "plain": text(),
    "spaces": text(" ", form="{:9.2f}"),
    "exponents": text(" ", form="{:.6e}"),
    "fortran": text(" ", form="{:.6E}").replace("E", "D"),
    "tabs and decimal commas": text("\t", ",", end="\t"),
    "semicolons": text(";", ",", end=";"),
    "three decimals after a comma": text(";", ",", form="{:.3f}"),
    "spaces and decimal commas": text(" ", ","),
    "commas for both": text(",", ","),
    "comma and space": text(", ", ","),
    "quoted decimal commas": text(",", ",", form='"{:.2f}"'),
    "bars": text(" | "),
    "python lists": text(", ", start="[", end="],"),
    "lists of strings": text(", ", start="[", end="]", form="'{:.2f}'"),
    "lists of NumPy's numbers": text(", ", start="[", end="]", form="np.float64({:.2f})"),
    "tuples": text(", ", start="(", end=")"),
    "nested lists on one line": f"T = {T.tolist()}",
    "indented JSON": json.dumps(T.tolist(), indent=2),
    "NumPy's print, wrapped": np.array2string(T, max_line_width=40),
    "NumPy's repr": np.array_repr(T.astype("f4"), max_line_width=50),
    "R's print": "     " + labels(" ", 1, "[,{}]") + text(" ", start="[{n},] "),
    "Markdown": "|" + labels("|", 1, " C{} ")[:-1] + "|\n" + "|---" * 9 + "|\n" + text(" | ", start="| ", end=" |"),
    "a row of no units": labels(",", 1, "C{}") + "-," * 8 + "-\n" + text(),
    "Mathematica": str(T.tolist()).replace("[", "{").replace("]", "}"),
    "MATLAB on one line": "T = [" + text(" ").strip().replace("\n", "; ") + "];",
    "units in cells": text(";", ",", form="{:.2f} °C"),
    "double spaced": text(end="\n"),
    "a comment inside": text(values=T[:3]) + "# recalibrated\n" + text(values=T[3:]),
    "an empty row inside": text(values=T[:3]) + ",,,,,,,,\n" + text(values=T[3:]),
    "size line": "9 7\n" + text(" "),
    "size line of a spreadsheet": "7;9;;;;;;;\n" + text(";", ","),
    "size on two lines": "9\n7\n" + text(),
    "sep line": "sep=;\n" + text(";"),
    "settings": "Emissivity:,0.95\nDistance,1.0,m\nSize,9,7\nDate,2024-03-01 12:00\n\n" + text(),
    "settings of a spreadsheet": "Cell 12;;;;;;;;\nEmissivity;0,95;Distance;1;;;;;\n;;;;;;;;\n" + text(";", ","),
    "FLIR Tools": "File:,C:\\IR_0042.jpg\n\nFrame 1" + text(start=","),
    "ResearchIR": "Filename = a.ats\nUnits = Temperature (C)\nTime = 012:10:11.5\nFrameNumber = 3\n\n" + text(),
    "InfraTec": "[Settings]\nImageWidth=9\nImageHeight=7\nCalibRange=-40;120\nTempUnit=°C\n\n[Data]\n"
    + text("\t", ",", end="\t"),
    "Fluke": "C:\\IR000123.IS2\n\nAll temperatures in °C.\n\n\t"
    + labels("\t", 1)
    + text("\t", start="{n}\t", end="\t"),
    "pandas": "," + labels(",") + text(start="{i},"),
    "pandas without index": labels(",") + text(),
    "pandas as text": "   " + labels("  ") + text("  ", start="{i}  "),
    "R": labels(" ", 1, '"V{}"') + text(" ", start='"{n}" '),
    "R as CSV": '"",' + labels(",", 1, '"X{}"') + text(start='"{n}",'),
    "row numbers": text(start="{n},"),
    "named rows and columns": "," + labels(",", 1, "Col {}") + text(start="Row {n},"),
    "named rows and numbered columns": "," + labels(",", 1) + text(start="Row {n},"),
    "Y and X labels": "Axis Y\\X," + labels(",") + text(start="{i},"),
    "zero in the corner": "0," + labels(",", 1) + text(start="{n},"),
    "summary below": text() + "\nMax,33.26\nMin,21.14\nSpot 1,4,5,23.5\n",
    "total row": "," + labels(",", 1, "C{}") + text(start="R{n},") + "Average," + text(values=T.mean(0)[None]),
    "a short line at the end": text() + "\n21.1,33.3\n",
    "whole lines in quotes": text(start='"', end='"'),
    "MATLAB's brackets": "T = [\n" + text(" ", end=";") + "];\n",
    "margins": ",,,,,,,,,,\n" + text(start=",,"),
    "ESRI": "ncols 9\nnrows 7\nxllcorner 0\nyllcorner 0\nNODATA_value -9999\n" + text(" "),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_matrix_is_read_in_each_form(write, form):
    np.testing.assert_allclose(MapFile(write(FORMS[form])).read().values, T)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "gbk", "shift_jis"])
def test_the_unit_survives_each_encoding(write, encoding):
    field = MapFile(write("Unit: °F\r\n" + text().replace("\n", "\r\n"), encoding=encoding)).read()
    np.testing.assert_allclose(field.values, T)
    assert (field.unit, field.quantity) == ("°F", "temperature")


@pytest.mark.parametrize(
    "content",
    [
        text(values=T - 5) + "\n" + text(),
        "Frame 1\n" + text(values=T - 5) + "Frame 2\n" + text(),
        "# t = 0\n" + text(" ", values=T - 5) + "# t = 10\n" + text(" "),
        "Frame 1" + text(start=",", values=T - 5) + "\nFrame 2" + text(start=","),
        "Frame 1" + text(start=",", values=T - 5) + "Frame 2" + text(start=","),
    ],
)
def test_the_last_frame_is_the_default(write, content):
    file = MapFile(write(content))
    np.testing.assert_allclose(file.read().values, T)
    np.testing.assert_allclose(file.read(MapChoices(frame=1)).values, T - 5)
    with pytest.raises(InputError, match="from 1 to 2"):
        file.read(MapChoices(frame=3))


@pytest.mark.parametrize("corner", ["y\\x (mm)", "", "0"])
@pytest.mark.parametrize("order", [1, -1])
def test_coordinates_set_the_extent_and_which_way_is_up(write, corner, order):
    rows = [f"{10 + 20 * (6 - i)},{line}\n" for i, line in enumerate(text().split())][::order]
    field = MapFile(write(f"{corner},{','.join(str(10 + 20 * i) for i in range(9))}\n{''.join(rows)}")).read()
    np.testing.assert_allclose(field.values, T)
    assert meaning.lay(field, MapChoices()).extent == (0, 0.18, 0, 0.14)


@pytest.mark.parametrize(
    "values",
    [
        np.arange(12.0).reshape(3, 4),
        np.arange(12.0).reshape(4, 3),
        np.add.outer(np.arange(20.0), np.arange(30.0)),
        np.outer(np.arange(1.0, 9), np.arange(1.0, 7)),
        np.pad(np.full((2, 3), 5000.0), 3),
        np.full((40, 5), 7.0),
        np.add.outer(np.arange(20.0) ** 2, [1, 2, 4]),
        np.pad(np.ones((3, 4)), 1, constant_values=np.nan),
        np.tile([0.0, 900], (12, 8)),
        np.random.default_rng(1).integers(0, 100, (60, 6)) * 1.0,
        np.array([[1.0, 2], [3, 4]]),
    ],
)
def test_plain_values_are_not_taken_for_labels_or_points(write, values):
    np.testing.assert_array_equal(MapFile(write(text(values=values, form="{:g}"))).read().values, values)


@pytest.mark.parametrize("mark", ["", "NaN", "#N/A", "-", "n/a", "-9999", "inf"])
@pytest.mark.parametrize("cell", [(0, 0), (3, 4), (0, 8), (6, 8)])
def test_a_missing_value_is_filled_in_and_told(write, mark, cell):
    cells = [line.split(",") for line in text().split()]
    cells[cell[0]][cell[1]] = mark
    laid = meaning.lay(MapFile(write("\n".join(map(",".join, cells)))).read(), MapChoices())
    neighbours = abs(_rows - cell[0]) + abs(_columns - cell[1]) == 1
    assert laid.values[cell] == pytest.approx(T[neighbours].mean())
    assert (laid.values != T).sum() == 1
    assert "1 of 63" in laid.notes[0]


def test_the_choice_of_labels_overrides_the_guess(write):
    file = MapFile(write(FORMS["row numbers"]))
    assert file.read().notes == ("The first column was read as labels.",)
    assert file.read(MapChoices(labels="none")).values[:, 0].tolist() == [1, 2, 3, 4, 5, 6, 7]


def test_columns_of_fixed_width_may_run_together(write):
    np.testing.assert_allclose(MapFile(write(text("", values=T - 25, form="{:11.4E}"))).read().values, T - 25)


def test_thousands_are_told_from_decimals(write):
    assert MapFile(write("950\t1,200\n1,350\t800\n")).read().values.tolist() == [[950, 1200], [1350, 800]]
    assert MapFile(write("1.250,5;2\n3;4\n")).read().values[0, 0] == 1250.5
    assert MapFile(write('"3,912","2,058"\n"2,345","1,234"\n')).read().values[0, 0] == 3912
    assert "'3.912' was read as 3.912" in MapFile(write("3.912;2.058\n2.345;1.234\n")).read().notes[0]
    doubtful = MapFile(write("1,234;2,345\n3,456;4,567\n"))
    assert "'1,234' was read as 1.234" in doubtful.read().notes[0]
    assert doubtful.read(MapChoices(decimal=".")).values[0, 0] == 1234


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text().replace(f"{T[3, 4]:.2f}", "hot", 1), "'hot' in line 4, column 5"),
        (text(" ").replace(f" {T[3, 4]:.2f}", "", 1), "8 cells in line 4"),
        (text().replace(f"{T[3, 4]:.2f}", "27,5", 1), "10 cells in line 4"),
        ("only words\nin here\n", "no rows of numbers"),
        ("".join(f"{i / 3},{i}\n" for i in range(20)), "line and not a map"),
        ("1,2,3,4,5\n", "line and not a map"),
        (bytes(range(256)) * 9, "neither text"),
        (text()[:-14], "7 cells in line 7"),
        (np.array2string(T, threshold=9), "left out in printing"),
        (np.array2string(T[:3], threshold=9), "left out in printing"),
        (text(";", form="{:.2f} W").replace(" W", " mW", 1), "mW' in line 1, column 1"),
        ("2.5;3.1;2.2\n2.7;3,012;2.4\n2.6;2.9;2.1\n", "'3,012' in line 2, column 2, which may be 3012 or 3.012"),
        ("2,5;3,1;2,2\n2,7;3.012;2,4\n2,6;2,9;2,1\n", "may be 3012 or 3.012"),
        (",10,,30,40\n" + text(start="{n}0,", values=T[:, :4]), "line 1, column 3, among its labels"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_is_no_matrix_is_refused_with_the_reason(write, content, words):
    with pytest.raises(InputError, match=f"file.csv .*{words}"):
        MapFile(write(content)).read()


def test_a_workbook_gives_its_fullest_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Emissivity", 0.95])
    data = book.create_sheet("Data")
    data.append(["Temperature (K)"])
    data.append([])
    for i, row in enumerate(T.tolist()):
        data.append([None, *(row if i % 2 else (str(value).replace(".", ",") for value in row))])
    book.create_sheet("Small").append([1, 2])
    book["Small"].append([3, 4])
    book.save(tmp_path / "a.xlsx")
    file = MapFile(tmp_path / "a.xlsx")
    np.testing.assert_allclose(file.read().values, T)
    assert file.read().unit == "K"
    assert file.read(MapChoices(variable="Small")).values.tolist() == [[1, 2], [3, 4]]


def test_hotspot_layers_are_frames(write):
    def layer(values):
        return "".join(f"{i}\t{value}\n" + "\n" * (i % 9 == 8) for i, value in enumerate(values.ravel()))

    file = MapFile(write(f"Layer 0:\n{layer(T)}Layer 1:\n{layer(T - 1)}"))
    np.testing.assert_allclose(file.read(MapChoices(frame=1)).values, T)


def test_an_empty_cell_between_tabs_is_a_missing_value(write):
    holed = T.copy()
    holed[3, 4] = np.nan
    content = "Emissivity: 0.95\nDistance: 1.25\n" + text("\t", values=holed).replace("nan", "")
    np.testing.assert_allclose(MapFile(write(content)).read().values, holed)


_y, _x = np.mgrid[:60, :6]
TALL = {
    "smooth": np.round(800 + 9000 * np.exp(-((_x - 1) ** 2) / 4 - (_y - 40) ** 2 / 900), 2),
    "patches": np.where((_x > 1) & (_y > 3 * _x), 5000.0, 500.0),
}


@pytest.mark.parametrize("width", [3, 4, 6])
@pytest.mark.parametrize("kind", TALL)
@pytest.mark.parametrize("labelled", [False, True])
def test_a_tall_and_narrow_matrix_is_not_taken_for_a_table(write, kind, width, labelled):
    values = TALL[kind][:, :width]
    top = "," + ",".join(map(str, range(width))) + "\n"
    field = MapFile(write(top + text(start="{i},", values=values) if labelled else text(values=values))).read()
    np.testing.assert_allclose(field.values, values)
    assert any("table layout" in note for note in field.notes) == (width < 5 and not labelled)


@pytest.mark.parametrize("mark", ["", "NaN"])
@pytest.mark.parametrize("profile", ["bell", "steep", "plane", "mirrored"])
def test_a_missing_corner_on_a_slope_does_not_make_coordinates(write, profile, mark):
    r = np.hypot(_rows, _columns)
    values = {
        "bell": 1200 + 4000 * np.exp(-(r**2) / 30),
        "steep": 1e6 * np.exp(-1.2 * r),
        "plane": 20.0 + 3 * _rows + 2 * _columns,
        "mirrored": 1200 + 4000 * np.exp(-((_rows - 0.5) ** 2 + _columns**2) / 20),
    }[profile].round(2)
    content = mark + "," + text(values=values).partition(",")[2]
    values[0, 0] = np.nan
    np.testing.assert_array_equal(MapFile(write(content)).read().values, values)


@pytest.mark.parametrize("written", ["3,012", "3.012"])
@pytest.mark.parametrize(("level", "true"), [(2500, 3012), (2.5, 3.012), (2500.5, 3012)])
def test_a_text_among_a_workbooks_numbers_takes_their_size(tmp_path, written, level, true):
    book = openpyxl.Workbook()
    for row in range(4):
        book.active.append([level, written if row == 2 else level * 1.2, level])
    book.save(tmp_path / "a.xlsx")
    assert MapFile(tmp_path / "a.xlsx").read().values[2, 1] == true


_READINGS = np.random.default_rng(0).uniform(20, 40, (12, 6))
LOOKALIKES = {
    "a floorplan": ("a\t0.01\t0.02\t0\t0\nb\t0.02\t0.012\t0.01\t0.008\nc\t0.02\t0.008\t0.01\t0\n", "floorplan"),
    "places before sizes": ("".join(f"u{i} {5 * i} 0 4 9 1.75e6 0.01\n" for i in range(30)), "floorplan"),
    "named sizes": ("width,height,left,bottom\n" + text(values=_READINGS[:, :4]), "floorplan"),
    "seconds": ("Time (s)," + labels(",", 1, "T{}") + text(start="{i},"), "against time"),
    "a cycler's log": ("t [s],U,I,T\n" + text(start="{i},", values=_READINGS[:, :3]), "against time"),
    "a clock": (text(start="2024-03-01 12:00:{n:02},"), "against time"),
    "a power trace": ("core\tcache\tbus\tio\tfpu\talu\n" + text("\t", values=_READINGS), "readings"),
    "times without a name": (text(values=np.c_[np.arange(40) / 2, np.tile(_READINGS, (4, 1))[:40]]), "against time"),
    "times along the top": ("sensor," + labels(",", 0, "{} s") + text(start="TC{n},"), "against time"),
    "a trace between spaces": ("cpu gpu bus io ram\n" + text(" ", values=_READINGS[:, :5]) * 3, "readings"),
    "a log of cells": ("cell_1,cell_2,cell_3,cell_4,cell_5,cell_6\n" + text(values=_READINGS) * 3, "readings"),
    "numbered sensors": (labels(",", 1, "TC{}") + text(), "readings"),
}


@pytest.mark.parametrize("kind", LOOKALIKES)
def test_a_table_that_is_no_map_is_refused_until_the_layout_is_chosen(write, kind):
    content, words = LOOKALIKES[kind]
    file = MapFile(write(content))
    with pytest.raises(InputError, match=words):
        file.read()
    assert file.offers(MapChoices()).may_differ
    assert file.read(MapChoices(layout="matrix")).summary.shape[0] > 2


@pytest.mark.parametrize("names", ["A,B,C,D,E,F", "left,b,c,d,e,right", "Cell 1,Cell 2,Cell 3,Cell 4,Cell 5,Cell 6"])
def test_names_that_count_columns_or_tell_their_places_head_a_matrix(write, names):
    np.testing.assert_allclose(MapFile(write(f"{names}\n" + text(values=T[:, :6]))).read().values, T[:, :6])
