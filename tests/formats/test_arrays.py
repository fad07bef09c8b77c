import h5py
import numpy as np
import pytest
import scipy.io

from heatgui.errors import InputError
from heatgui.formats.maps import MapChoices, MapFile
from heatgui.messages import kind_of

T = np.add.outer(np.arange(6.0) ** 2, np.sin(np.arange(8.0)))
FRAMES = np.array([T - 2, T - 1, T])


def read(path, **choices):
    return MapFile(path).read(MapChoices(**choices))


@pytest.mark.parametrize("array", [T, np.asfortranarray(T), T.astype(">f4"), T[None, :, :, None], FRAMES])
def test_npy(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    np.testing.assert_allclose(read(tmp_path / "a.npy").values, T, rtol=1e-6)


def test_a_pickle_is_not_loaded(tmp_path):
    np.save(tmp_path / "a.npy", np.array([{"a": 1}]), allow_pickle=True)
    with pytest.raises(InputError, match="array file"):
        read(tmp_path / "a.npy")


def test_three_columns_are_points(tmp_path):
    points = np.random.default_rng(0).random((200, 3))
    np.save(tmp_path / "a.npy", points)
    assert read(tmp_path / "a.npy").summary.points == 200
    assert read(tmp_path / "a.npy", layout="matrix").summary.shape == (200, 3)


def test_a_matlab_variable_and_frame_can_be_chosen(tmp_path):
    variables = {"run": {"E": np.moveaxis(FRAMES, 0, 2), "name": "a"}, "mask": T > 3, "t": np.arange(900)}
    scipy.io.savemat(tmp_path / "a.mat", variables, do_compression=True)
    np.testing.assert_allclose(read(tmp_path / "a.mat").values, T)
    np.testing.assert_allclose(read(tmp_path / "a.mat", variable="run.E", frame=2).values, T - 1)
    assert read(tmp_path / "a.mat", variable="mask").summary.max == 1


@pytest.mark.parametrize("form", ["vectors", "meshgrid", "columns"])
def test_arrays_named_x_and_y_are_coordinates(tmp_path, form):
    x, y = 0.05 + 0.1 * np.arange(8), 0.05 + 0.1 * np.arange(6)
    x, y = (x, y) if form == "vectors" else np.meshgrid(x, y)
    arrays = {"X": x, "Y": y, "T": T}
    np.savez(tmp_path / "a.npz", **{name: a.ravel() if form == "columns" else a for name, a in arrays.items()})
    field = read(tmp_path / "a.npz")
    np.testing.assert_allclose(field.values, T[::-1])
    assert field.extent == (0, 0.8, 0, 0.6)


def test_matlab_7_3_is_stored_transposed(tmp_path):
    with h5py.File(tmp_path / "a.mat", "w", userblock_size=512) as file:
        file["T"] = np.moveaxis(FRAMES, 0, 2).T
    with (tmp_path / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    np.testing.assert_allclose(read(tmp_path / "a.mat").values, T)


@pytest.mark.parametrize(
    ("stored", "attributes", "true"),
    [
        (np.array([[1, 2], [3, 999]], "i2"), {"scale_factor": 0.5, "missing_value": 999}, [[0.5, 1], [1.5, np.nan]]),
        (
            np.array([[1, 2], [3, 99]], "u1"),
            {"add_offset": [300.0], "valid_range": [0, 9]},
            [[301, 302], [303, np.nan]],
        ),
        (
            np.array([[1, 2], [-56, -1]], "i1"),
            {"_Unsigned": "true", "_FillValue": np.int8(-1)},
            [[1, 2], [200, np.nan]],
        ),
        (np.array([[1, 2], [3, -999.9]], "f4"), {"_FillValue": -999.9}, [[1, 2], [3, np.nan]]),
    ],
)
def test_the_attributes_of_an_hdf5_array_give_its_true_values(tmp_path, stored, attributes, true):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("run/data", data=stored).attrs.update(attributes, units=np.bytes_("W m-2"))
    field = read(tmp_path / "a.h5")
    np.testing.assert_array_equal(field.values, true)
    assert (field.unit, field.notes) == ("W/m²", ())


def test_an_unknown_unit_and_the_other_arrays_are_told(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("p", data=T).attrs["units"] = "Pa"
        file["mask"] = T[:2]
    assert list(map(kind_of, read(tmp_path / "a.h5").notes)) == ["unit_unknown", "variable_guessed"]
