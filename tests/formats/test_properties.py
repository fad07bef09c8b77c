"""Whatever the text, a reader gives a result or our own error, and nothing else."""

import os
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from heatgui.cli.inspect import describe
from heatgui.design.formula import FUNCTIONS, Formula
from heatgui.errors import InputError
from heatgui.formats import drawings, project, sniff
from heatgui.formats.cells import CellChoices, CellFile
from heatgui.formats.drawings import placing
from heatgui.formats.maps import MapFile

seeded = settings(
    max_examples=int(os.environ.get("HEATGUI_EXAMPLES", "150")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)

NUMBERS = st.one_of(st.integers(-3, 12).map(str), st.floats(-50, 50).map("{:.2f}".format), st.floats().map(repr))
ODD_CELLS = st.sampled_from(
    ["", " ", "x", "y", "z", "T (K)", "row", "time", "1,5", "1.234,5", "3mm", "n/a", '"', "#", "% Grid", "% Data",
     "Frame 2", "Total", "x=1", "channel", "²", "٣", "1e999", "(2)", "\0", "y\\x", "T @ t=1",
     "w", "h", "d", "P (W)", "xmax", "5 mW", "-", "...", "12:00", "[1", "2]"]
)  # fmt: skip


@st.composite
def tables(draw):
    width = draw(st.integers(1, 6))
    plain = st.lists(NUMBERS, min_size=width, max_size=width)
    odd = st.lists(ODD_CELLS | NUMBERS, max_size=7)
    names = st.lists(ODD_CELLS, min_size=width, max_size=width)
    rows = draw(st.lists(names | odd, max_size=2)) + draw(st.lists(st.one_of(plain, plain, plain, odd), max_size=14))
    return "\n".join(map(draw(st.sampled_from([",", ";", "\t", " ", ", ", "|"])).join, rows))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "file"


@seeded
@given(content=st.one_of(tables().map(str.encode), tables().map(str.encode), st.binary()))
def test_a_text_reader_raises_only_our_error(path, pouch, content):
    path.write_bytes(content)
    with suppress(InputError):
        sniff.kind_of(path)
    with suppress(InputError):
        read = describe(path, "map")
        assert read["min"] <= read["max"] and all(0 <= share <= 1 for share in read["hottest"])
    with suppress(InputError):
        assert CellFile(path).read(CellChoices(common_diameter=0.02, common_power=1)).cells
    with suppress(InputError):
        drawing = drawings.read(path)
        assert all(0 < stroke.length < np.inf for stroke in drawing.strokes)
        placing.place(drawing, pouch, placing.suggest(drawing, pouch))


@seeded
@given(
    seed=st.integers(0, 999),
    shape=st.tuples(st.integers(2, 30), st.integers(5, 12)),
    marks=st.sampled_from([",.", ",,", ";,", ";.", "\t,", "\t.", " .", " ,"]),
    level=st.sampled_from([30, 400]),
    form=st.sampled_from(["{:.1f}", "{:.3f}", "{:.4e}"]),
    title=st.sampled_from(["", "Cell 7, 25 °C\n", "Emissivity: 0.95\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_a_matrix_comes_back_as_it_was_written(path, seed, shape, marks, level, form, title, encoding):
    cells = [[form.format(value) for value in row] for row in np.random.default_rng(seed).normal(level, 40, shape)]
    quote = '"' * (marks == ",,")
    lines = (marks[0].join(quote + cell.replace(".", marks[1]) + quote for cell in row) for row in cells)
    path.write_bytes((title + "\r\n".join(lines)).encode(encoding))
    np.testing.assert_array_equal(MapFile(path).read().values, np.array(cells, float))


@seeded
@given(st.lists(st.sampled_from([*"MmLlHVCcSQTAaZz", "0", "1", "-5", "7.5", "40", "1e3"]), max_size=30))
def test_an_svg_path_raises_only_our_error(path, pouch, steps):
    path.write_text(f'<svg><path d="M0 0 {" ".join(steps)}"/></svg>')
    with suppress(InputError):
        drawing = drawings.read(path)
        assert placing.place(drawing, pouch, placing.suggest(drawing, pouch)).design.channels


@seeded
@given(st.data())
def test_a_damaged_project_raises_only_our_error(pouch, data):
    text = project.dumps(pouch)
    at = data.draw(st.integers(0, len(text)))
    patch = data.draw(
        st.sampled_from(["", "null", "[]", "{}", '"map": 1,', "1e999", "-", "true"]) | st.text(max_size=3)
    )
    with suppress(InputError):
        design = project.loads(text[:at] + patch + text[at + data.draw(st.integers(0, 6)) :])
        assert project.loads(project.dumps(design)) == design


ATOMS = st.sampled_from(["x", "y", "pi", "0", "1", "9", "1e308", "2.5", "z", "1j", "'a'", "x.real", "[1]"])
FORMULAS = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from([*"+-*/^%<&@,", "**", "==", "and", "if"]), inner)
        | st.builds(
            lambda name, parts: f"{name}({','.join(parts)})",
            st.sampled_from([*FUNCTIONS, "open"]),
            st.lists(inner, max_size=3),
        )
    ),
)


@seeded
@given(FORMULAS | st.text(max_size=30))
def test_the_formula_parser_raises_only_our_error(text):
    with suppress(InputError):
        formula = Formula(text)
        assert formula(np.linspace(-1, 1, 3), np.linspace(0, 2, 4)).shape == (4, 3)
        assert np.isfinite(formula.jumps(0, -1, 1)).all()
