"""Every line of a file is used, or the user is told why not.

One cell of a good file is damaged. The reader must then give the same result, or a note that it did not give before,
or a refusal. With a note, all the other numbers must still be where they were.
"""

import os
import random
from typing import NamedTuple

import numpy as np
import openpyxl
import pytest

from heatgui.errors import InputError
from heatgui.formats.cells import CellFile
from heatgui.formats.maps import MapChoices, MapFile, meaning
from heatgui.formats.tables import sheet, unused
from heatgui.messages import kind_of

EXAMPLES = int(os.environ.get("HEATGUI_EXAMPLES", "24"))
DAMAGES = {
    "emptied": lambda cell: [""],
    "marked as missing": lambda cell: ["#N/A"],
    "a word": lambda cell: ["hot"],
    "the name of a part": lambda cell: ["step"],
    "a word before it": lambda cell: [f"about {cell}"],
    "a letter in it": lambda cell: [f"{cell[:1]}O{cell[1:]}"],
    "a hash before it": lambda cell: [f"#{cell}"],
    "two points": lambda cell: [f"{cell}..5"],
    "removed": lambda cell: [],
    "cut in two": lambda cell: [cell, "5"],
    "pushed along": lambda cell: ["", cell],
}


class File(NamedTuple):
    above: list[list[str]]
    rows: list[list[str]]  # one of whose numbers is damaged


def peak(rng, rows, columns):
    """Falls away from a place that may be a corner, so that first rows and columns often run as labels do."""
    i, j = np.mgrid[:rows, :columns]
    row, column = rng.choice([0, rng.randrange(rows)]), rng.choice([0, rng.randrange(columns)])
    values = 1200 + 3800 * np.exp(-((i - row) ** 2 + (j - column) ** 2) / rng.uniform(6, 40)) - 3 * i - 2 * j
    return [[f"{value:.2f}" for value in line] for line in values]


def matrix(rng):
    return File([], peak(rng, rng.randint(4, 9), rng.randint(5, 8)))


def titled_matrix(rng):
    return matrix(rng)._replace(above=[["Cell 12"], ["Emissivity", "0.95"], []])


def named_matrix(rng):
    values = peak(rng, 6, 5)
    return File([["", *(f"C{j}" for j in range(5))]], [[f"R{i}", *row] for i, row in enumerate(values)])


def matrix_with_coordinates(rng):
    rows = [[str(10 + 20 * i), *row] for i, row in enumerate(peak(rng, 6, 7))]
    return File([], [[rng.choice(["", "y\\x"]), *(str(10 + 20 * j) for j in range(7))], *rows])


def grid(rng):
    values = peak(rng, 4, 5)
    rows = [[f"{12.5 + 25 * j}", f"{10 + 20 * i}", values[i][j]] for i in range(4) for j in range(5)]
    return File([["x", "y", "T"]], rows)


def unnamed_grid(rng):
    return grid(rng)._replace(above=[])


def named_points(rng):
    values = peak(rng, 1, 14)[0]
    rows = [[f"TC{n}", f"{rng.uniform(0, 300):.1f}", f"{rng.uniform(0, 200):.1f}", T] for n, T in enumerate(values)]
    return File([["sensor", "x_mm", "y_mm", "q"]], rows)


def unnamed_points(rng):
    return File([], [row[1:] for row in named_points(rng).rows])


def points_at_two_times(rng):
    return File([["time", "x", "y", "T"]], [[time, *row] for time in "05" for row in grid(rng).rows])


def cells(rng):
    rows = [[f"Z{n}", f"{30 + 50 * n}", "45", "24", "70.5", f"{rng.uniform(3, 9):.1f}", "0.25"] for n in range(5)]
    return File([["name", "xc", "yc", "width", "height", "power", "Rth"]], rows)


KINDS = [
    matrix,
    titled_matrix,
    named_matrix,
    matrix_with_coordinates,
    grid,
    unnamed_grid,
    named_points,
    unnamed_points,
    points_at_two_times,
    cells,
]


def save(path, file, separator):
    lines = [*file.above, *file.rows]
    if separator == "workbook":
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append([float(cell) if is_number(cell) else cell or None for cell in line])
        book.save(path)
    else:
        text = "\n".join(map(separator.join, lines)) + "\n"
        path.write_text(text.replace(".", ",") if separator == ";" else text)


def is_number(cell):
    return cell.replace(".", "", 1).isdigit()


def read(path, kind):
    """Gives the numbers as rows, and the notes."""
    if kind is cells:
        table = CellFile(path).read()
        return np.array([(*cell.x, *cell.y, cell.power, cell.resistance) for cell in table.cells]), table.notes
    field = MapFile(path).read()
    notes = meaning.lay(field, MapChoices()).notes
    if field.summary.points:
        return np.array([[field.summary.points, field.summary.min, field.summary.max]]), notes
    return field.values, notes


def is_the_rest_in_place(good, damaged, kind, file):
    if "matrix" not in kind.__name__ and kind is not cells:
        values = {float(row[-1]) for row in file.rows}
        return good[0, 0] - damaged[0, 0] in (0, 1) and set(damaged[0, 1:]) <= values
    if good.shape == damaged.shape:
        return (good != damaged).sum() <= 1
    return any(np.array_equal(np.delete(good, row, 0), damaged) for row in range(len(good)))


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "workbook"], ids=repr)
@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_a_damaged_cell_gives_the_same_result_or_a_note_or_a_refusal(tmp_path, kind, separator):
    path = tmp_path / "file"
    # A workbook has no separators to lose or to double.
    damages = [name for name in DAMAGES if separator != "workbook" or len(DAMAGES[name]("1")) == 1]
    misread = []
    for seed in range(EXAMPLES // 4 if separator == "workbook" else EXAMPLES):
        rng = random.Random(f"{kind.__name__} {separator} {seed}")
        file = kind(rng)
        save(path, file, separator)
        good, old_notes = read(path, kind)
        row = rng.choice([0, len(file.rows) - 1, rng.randrange(len(file.rows))])
        numbers = [i for i, cell in enumerate(file.rows[row]) if is_number(cell)]
        column = rng.choice([numbers[0], numbers[-1], rng.choice(numbers)])
        damage = rng.choice(damages)
        rows = [list(line) for line in file.rows]
        rows[row][column : column + 1] = DAMAGES[damage](rows[row][column])
        save(path, file._replace(rows=rows), separator)
        try:
            damaged, notes = read(path, kind)
        except InputError:
            continue
        is_told = bool(set(notes) - set(old_notes))
        is_a_comment = rows[row][0].startswith("#") and not rows[row][0].startswith("#N/A")
        is_sound = is_a_comment or is_the_rest_in_place(good, damaged, kind, file)
        if not (np.array_equal(good, damaged) or (is_told and is_sound)):
            misread.append((seed, damage, row, rows[row], notes))
    assert misread == []


def test_each_line_that_is_not_used_is_named_with_its_reason(write):
    content = "Cell 12\nEmissivity,0.95\n\n3,4\n" + "21,22,25,23\n" * 2 + "# again\n22,21,24,23\nMean,21,22,25\n"
    assert MapFile(write(content)).read().notes == (
        "Passed over as titles, settings or comments: lines 1 to 2, 7 ('Cell 12…').",
        "Passed over as totals: line 9 ('Mean,21,22,25').",
        "Passed over, as the numbers do not fit the columns of the data: line 4 ('3,4').",
    )


def test_a_long_list_of_lines_is_cut_short():
    (note,) = unused.notes(sheet.from_text("1,2\n" * 40), range(1, 40, 2))
    assert "lines 1, 3, 5, 7, 9, 11 and 14 more" in note


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("a,b,Total\n3,5,8\n4,2,6\n", "columns_passed_over"),
        ("Frame 1\n1,5\n3,4\nFrame 2\n2,5\n3,4\n", "frame_guessed"),
        ("x,y,T1,T2\n0,0,1,2\n1,0,3,4\n0,2,5,6\n", "column_guessed"),
        ("x,y,T\n0,0,1\n1,0,3\n0,2,5\n0,2,7\n", "points_averaged"),
        ("a,b,c\n0,0,1\n1,0,3\n0,2,5\n1,2,7\n", "layout_guessed"),
    ],
)
def test_columns_frames_and_points_that_are_not_used_are_told(write, content, kind):
    assert kind in map(kind_of, MapFile(write(content)).read().notes)
