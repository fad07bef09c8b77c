"""Tables of x, y and value as simulation programs export them."""

import numpy as np
import pytest

from heatgui.errors import InputError
from heatgui.formats.maps import MapChoices, MapFile, meaning
from heatgui.messages import kind_of


def temperature(x, y):
    return 300 + 40 * x + 90 * y


GRID = [(x, y) for y in np.linspace(0, 0.2, 5) for x in np.linspace(0, 0.3, 7)]
SCATTERED = [(0, 0), (0.3, 0), (0, 0.2), (0.3, 0.2), *np.random.default_rng(0).random((80, 2)) * (0.3, 0.2)]


def rows(form, points):
    return "".join(
        form.format(n=n, x=x, y=y, T=temperature(x, y), u=np.sin(9 * n), X=1e3 * x, Y=1e3 * y, z=0.75 * y) + "\n"
        for n, (x, y) in enumerate(points, 1)
    )


COMSOL = "% Model,cell.mph\n% Dimension,2\n% Nodes,35\n% Expressions,2\n% Length unit,mm\n"
FORMS = {  # the lines above the data, a row, and the unit that the file names
    "no header": ("", "{x} {y} {T}", None),
    "count line": ("84\n", "{x} {y} {T}", None),
    "node numbers": ("", "{n},{x},{y},{T}", None),
    "node numbers and z": ("", "{n},{x},{y},0,{T}", None),
    "constant z": ("", "{x},{y},0.002,{T}", None),
    "constant y": ("", "{x},0.5,{y},{T}", None),
    "z is the value": ("x,y,z\n", "{x},{y},{T}", None),
    "value first": ("Temp [K];Y [m];X [m]\n", "{T};{y};{x}", "K"),
    "unknown names": ("Breite,Höhe,Wert\n", "{x},{y},{T}", None),
    "units row": ("x,y,T\nmm,mm,K\n", "{X},{Y},{T}", "K"),
    "two units of length": ("x (mm),y (m),T (K)\n", "{X},{y},{T}", "K"),
    "labels": ("sensor,x_mm,y_mm,note,T_K\n", "TC{n},{X},{Y},ok,{T}", "K"),
    "an empty column": ("T,x,y,note\n", "{T},{x},{y},", None),
    "OpenFOAM's names": ("x,y,k,W,c,T\n", "{x},{y},{u},{u},{u},{T}", None),
    "numpy": ("# x y T\n", "{x:e} {y:e} {T:e}", None),
    "pandas": (",x,y,value\n", "{n},{x},{y},{T}", None),
    "COMSOL CSV": (COMSOL + "% X,Y,spf.U (m/s),T (K)\n", "{X},{Y},{u},{T}", "K"),
    "COMSOL text": ("% Length unit:  m\n% x     y     p (Pa)    T (K)\n", "{x}  {y}  {u}  {T}", "K"),
    "COMSOL times": ("% x    y    T (K) @ t=0 T (K) @ t=60, I=2\n", "{x} {y} 293.15 {T}", "K"),
    "Fluent": (
        "nodenumber,    x-coordinate,    y-coordinate,    z-coordinate,      x-velocity,     temperature\n",
        "{n:10},{x:16.9E},{y:16.9E}, 0.000000000E+00,{u:16.9E},{T:16.9E}",
        None,
    ),
    "Fluent with spaces": (
        "cellnumber x-coordinate y-coordinate total-temperature x-coordinate\n",
        "{n} {x} {y} {T} {x}",
        None,
    ),
    "CFD-Post": (
        "\n[Name]\nPlane 1\n\n[Data]\nNode Number, X [ m ], Y [ m ], Z [ m ], Pressure [ Pa ], Temperature [ K ]\n",
        "{n}, {x:e}, 1e-3, {y:e}, {u:e}, {T:e}",
        "K",
    ),
    "ParaView": ('"U:0","p","T","Points:0","Points:1","Points:2"\n', "{u},{u},{T},{x},{y},0", None),
    "ParaView's table": (
        "Point ID,Points_0,Points_1,Points_2,Points_Magnitude,Temperature\n",
        "{n},{x},{y},0,{u},{T}",
        None,
    ),
    "Mechanical": (
        "Node Number\tX Location (mm)\tY Location (mm)\tZ Location (mm)\tTemperature (K)\n",
        "{n}\t{X}\t{Y}\t2.\t{T}",
        "K",
    ),
    "STAR-CCM+": ('"Temperature (K)","X (m)","Y (m)","Z (m)"\n', "{T},{x},{y},0", "K"),
    "Tecplot": ('TITLE = "cell"\nVARIABLES = "X", "Y", "P", "T"\nZONE I=7, J=5, F=POINT\n', "{x} {y} {u} {T}", None),
}


@pytest.mark.parametrize("points", [GRID, SCATTERED], ids=["grid", "scattered"])
@pytest.mark.parametrize("form", FORMS)
def test_a_table_is_read_in_each_form(write, form, points):
    above, row, unit = FORMS[form]
    field = MapFile(write(above + rows(row, points))).read()
    laid = meaning.lay(field, MapChoices())
    assert (field.summary.min, field.summary.max, field.summary.points) == pytest.approx((300, 330, len(points)))
    assert (field.unit, laid.extent, field.summary.hottest) == (unit, (0, 0.3, 0, 0.2), (1, 1))
    x, y = laid.extent.pixel_centres(*laid.values.shape[::-1])
    np.testing.assert_allclose(laid.values[::-1], temperature(x, y[:, None]), atol=1e-3)


def test_faces_after_the_points_are_passed_over(write):
    content = "[Data]\nX [m],Y [m],Z [m],T [K]\n" + rows("{x},{y},0,{T}", GRID) + "\n[Faces]\n" + "0,1,2,3\n" * 60
    assert MapFile(write(content)).read().summary[:2] == pytest.approx((300, 330))


def test_comsols_grid_form(write):
    x, y = np.linspace(0, 300, 4), np.linspace(0, 200, 3)
    lines = [" ".join(map(str, row)) + "\n" for row in (x, y, *temperature(x / 1e3, y[:, None] / 1e3))]
    data = "% Data\n% p (Pa)\n" + "1 1 1 1\n" * 3 + "% Data\n% T (K)\n" + "".join(lines[2:])
    field = MapFile(write(f"% Length unit: mm\n% Grid\n{lines[0]}{lines[1]}{data}")).read()
    assert field.summary == (300, 330, (1, 1), (3, 4), 12)
    assert (field.unit, field.length_unit) == ("K", "mm")


def test_comsols_sectionwise_form(write):
    content = f"% Coordinates\n{rows('{x} {y}', GRID)}% Elements (triangles)\n1 2 8\n"
    content += f"% Data (T (K))\n{rows('{T}', GRID)}"
    field = MapFile(write(content)).read()
    assert (field.summary, field.unit) == ((300, 330, (1, 1), (5, 7), 35), "K")


def test_points_that_paraview_marks_as_invalid_are_left_out(write):
    content = "Points:0,Points:1,T,vtkValidPointMask\n0.1,0.11,0,0\n" + rows("{x},{y},{T},1", GRID)
    assert MapFile(write(content)).read().summary.min == 300


def test_a_column_of_time_gives_frames(write):
    file = MapFile(write("Time (s),x,y,T\n" + rows("0,{x},{y},293", GRID) + rows("5,{x},{y},{T}", GRID)))
    assert file.read().summary.max == 330
    assert file.read(MapChoices(frame=1)).summary.max == 293


def test_another_column_can_be_chosen(write):
    file = MapFile(write("x,y,T (degC),Heat flux [W m^-2]\n" + rows("{x},{y},20,{T}", GRID)))
    assert file.read().unit == "°C"
    for column in ("heat flux", 4):
        assert file.read(MapChoices(column=column)).unit == "W/m²"
    with pytest.raises(InputError, match="choose one of x, y, T"):
        file.read(MapChoices(column="q"))


def test_a_tilted_plane_is_laid_flat(write):
    field = MapFile(write("x,y,z,T\n" + rows("{x},{y},{z},{T}", SCATTERED))).read()
    assert field.extent == pytest.approx((0, 0.3, 0, 0.25))
    assert field.summary.hottest == pytest.approx((1, 1))


def test_pixel_rows_count_downwards(write):
    content = "row,col,T\n" + "".join(f"{i},{j},{10 * i + j}\n" for i in range(2) for j in range(3))
    assert MapFile(write(content)).read().values.tolist() == [[0, 1, 2], [10, 11, 12]]


@pytest.mark.parametrize(
    ("above", "row", "words"),
    [
        ("", "{x},{y},{u},{T}", "no plane"),
        ("x,y,z,T\n", "{x},{y},{u},{T}", "no plane"),
        ("x,y,T\n", "{y},{z},{T}", "one line"),
        ("x,y,z,T\n", "{x},0,0,{T}", "one line"),
        ("time,T1,T2,T3\n", "{n},{T},{u},{X}", "none of x and y"),
        ("T1,T2,T3\n", "{T},{u},{X}", "none of x and y"),
        ("x,y,z\n", "{x},{y},0", "no column of values"),
        ("x,y\n", "{x},{y}", "no column of values"),
    ],
)
def test_points_that_are_no_surface_are_refused(write, above, row, words):
    with pytest.raises(InputError, match=words):
        MapFile(write(above + rows(row, SCATTERED))).read()


_NODES = [(i, j) for j in range(5) for i in range(7)]
GAPS = {
    "staggered": [(i, j) for i, j in _NODES if (i + j) % 2 == 0],
    "mid-side nodes": [(i, j) for i, j in _NODES if not (i % 2 and j % 2)],
    "a grid less one node": [node for node in _NODES if node != (3, 2)],
}


@pytest.mark.parametrize("kind", GAPS)
def test_points_with_gaps_between_them_are_interpolated(write, kind):
    field = MapFile(write("x,y,T\n" + rows("{x},{y},{T}", np.array(GAPS[kind]) / 20))).read()
    laid = meaning.lay(field, MapChoices())
    x, y = laid.extent.pixel_centres(*laid.values.shape[::-1])
    np.testing.assert_allclose(laid.values[::-1], temperature(x, y[:, None]), atol=0.05)
    assert (field.summary.points, laid.extent) == (len(GAPS[kind]), (0, 0.3, 0, 0.2))


@pytest.mark.parametrize("count", [5, 6, 9])
@pytest.mark.parametrize("form", ["{X},{Y},{T}", "{x} {y} {T}", "{x},{y},0,{T}"])
def test_a_few_points_without_names_are_points(write, form, count):
    field = MapFile(write(rows(form, SCATTERED[:count]))).read()
    assert (field.summary.points, field.summary.max) == (count, 330)
    assert "layout_guessed" in map(kind_of, field.notes)


def profile(name, head, points, between="\n"):
    x, y = np.transpose(points)
    fields = {"x": x, "y": y, "z": 0 * x, "pressure": np.sin(x), "total-temperature": temperature(x, y)}
    listed = "".join(f"({key}{between}{between.join(map(str, values))})\n" for key, values in fields.items())
    return f"(({name} {head})\n{listed})\n"


@pytest.mark.parametrize(("head", "between"), [("point 35", "\n"), ("mesh 7 5", " "), ("35", "\t")])
def test_a_fluent_profile(write, head, between):
    file = MapFile(write(profile("edge", "line 3", GRID[:3]) + profile("top", head, GRID, between)))
    field = file.read()
    assert (field.summary, field.unit, field.length_unit) == ((300, 330, (1, 1), (5, 7), 35), "K", "m")
    assert (file.variables, list(map(kind_of, field.notes))) == (["top", "edge"], ["variable_guessed"])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\n0.3\n", "\nO.3\n", "'O.3' in line 9"),
        ("\n0.3\n", "\n", "34 values of x from line 2"),
        ("(y", "y", "break off after line 37"),
        ("point", "radial", "one coordinate only"),
    ],
)
def test_a_damaged_fluent_profile_is_refused_with_its_line(write, old, new, words):
    with pytest.raises(InputError, match=words):
        MapFile(write(profile("top", "point 35", GRID).replace(old, new, 1))).read()
