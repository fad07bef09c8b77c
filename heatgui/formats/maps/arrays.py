"""The arrays of NumPy's and MATLAB's files. Nothing in them is unpickled."""

import io
from collections.abc import Iterator
from math import log
from typing import Any

import numpy as np

from heatgui.errors import InputError
from heatgui.formats import files
from heatgui.formats.maps import sheets
from heatgui.formats.maps.choices import MapChoices
from heatgui.formats.maps.field import Layer, check_pixels
from heatgui.formats.maps.layout import is_monotonic, is_table
from heatgui.formats.maps.matrix import Matrices
from heatgui.formats.maps.pictures import Picture
from heatgui.formats.maps.table import Table
from heatgui.formats.tables import headers
from heatgui.formats.tables.blocks import Block
from heatgui.geometry.arrays import Reals

MOST_VALUES = 250_000_000  # in all variables and frames together
_VECTORS = "(the vectors, as a table)"


def is_array_file(content: bytes, suffix: str) -> bool:
    zipped = content.startswith(b"PK\x03\x04") and b".npy" in content[:300]
    old_matlab = suffix == ".mat" and b"\0" in content[:4]
    return zipped or old_matlab or content.startswith((b"\x93NUMPY", b"MATLAB ", b"\x89HDF"))


class ArrayFile:
    def __init__(self, content: bytes) -> None:
        self._frames_first = content.startswith((b"\x93NUMPY", b"PK", b"\x89HDF"))
        with files.reading("an array file"):
            found = {name: np.squeeze(array) for name, array in _variables(content) if _is_numeric(array)}
        self._arrays = found
        maps = [name for name, array in found.items() if array.ndim > 1 or (array.ndim and array.dtype.names)]
        self.names = sorted(maps, key=lambda name: (bool(_axis(name)), not headers.quantity(name), -found[name].size))
        self._vectors = {name: array for name, array in found.items() if name not in maps and array.size > 2}
        self._points = next((len(array) for name, array in self._vectors.items() if _axis(name) == "x"), 0)
        if sum(len(array) == self._points for array in self._vectors.values()) > 2:
            self.names.append(_VECTORS)
        if not self.names:
            raise InputError("holds no two-dimensional array of real numbers; save the map as a matrix")

    def layer(self, name: str, choices: MapChoices) -> Layer:
        if name == _VECTORS:
            return _table({key: array for key, array in self._vectors.items() if len(array) == self._points})
        array = self._arrays[name]
        if array.dtype.names:
            return _table({key: array[key].ravel() for key in array.dtype.names if _is_numeric(array[key])})
        if array.ndim == 3 and array.dtype == np.uint8 and array.shape[2] in (3, 4) and not choices.frame_axis:
            return Picture([array])
        if array.ndim > 3:
            raise InputError(f"has {array.ndim} dimensions in '{name}'; save one frame, or a stack of frames")
        axis = choices.frame_axis or self._frame_axis(array.shape) if array.ndim == 3 else None
        frames = array[None] if axis is None else np.moveaxis(array, 0 if axis == "first" else 2, 0)
        check_pixels(frames[0].size)
        x, y = (self._coordinates(letter, frames.shape[1:]) for letter in "xy")
        if x is not None and y is not None:
            if x.ndim == y.ndim == 2:
                return _table(
                    {"x": x.ravel(), "y": y.ravel()} | {f"{name} @ {i}": f.ravel() for i, f in enumerate(frames)}
                )
            for turned in (frames, frames.transpose(0, 2, 1)):
                fits = (y.shape, x.shape) == (turned.shape[1:2], turned.shape[2:])
                if fits and is_monotonic(x) and is_monotonic(y):
                    return Matrices(turned, x.astype(float), y.astype(float), [name], frame_axis=axis)
        if axis is None and array.shape[0] == 3 and array.shape[1] > 30 and choices.layout != "matrix":
            array = array.T
        if axis is None and (choices.layout == "table" or (not choices.layout and array.shape[1] <= 40)):
            block = Block(array.astype(float))
            if choices.layout or array.shape[1] == 2 or is_table(block):
                return sheets.from_blocks([block], choices)
        return Matrices(frames, labels=[name], frame_axis=axis)

    def _frame_axis(self, shape: tuple[int, ...]) -> str:
        """The program's habit, unless the other axis gives frames of a far likelier shape."""
        first, last = abs(log(shape[1] / shape[2])), abs(log(shape[0] / shape[1]))
        return "first" if first < last + (log(2) if self._frames_first else -log(2)) else "last"

    def _coordinates(self, letter: str, shape: tuple[int, ...]) -> Reals | None:
        named = (array for name, array in self._arrays.items() if _axis(name) == letter)
        return next((array for array in named if array.shape in (shape, shape[:1], shape[1:])), None)


def _axis(name: str) -> str | None:
    return headers.axis(name.rpartition(".")[2])


def _table(columns: dict[str, Reals]) -> Table:
    if len({len(column) for column in columns.values()}) != 1:
        raise InputError("has no columns of numbers of one length; save the map as a matrix")
    names = tuple(name.rpartition(".")[2] for name in columns)
    return Table([Block(np.column_stack(list(columns.values())).astype(float), (names,))])


def _is_numeric(array: object) -> bool:
    return isinstance(array, np.ndarray) and array.size > 0 and (array.dtype.kind in "biuf" or bool(array.dtype.names))


def _variables(content: bytes) -> Iterator[tuple[str, Any]]:
    stream = io.BytesIO(content)
    if content.startswith(b"\x93NUMPY"):
        yield "array", np.load(stream, allow_pickle=False)
    elif content.startswith(b"PK"):
        archive = np.load(stream, allow_pickle=False)
        _check_count(sum(member.file_size for member in archive.zip.infolist()) // 4)
        yield from archive.items()
    elif content.startswith((b"MATLAB 7.3", b"\x89HDF")):
        yield from _hdf5(stream, transposed=content.startswith(b"MATLAB"))
    else:
        from scipy.io import loadmat, whosmat

        _check_count(sum(int(np.prod(shape)) for _, shape, _ in whosmat(stream)))
        yield from _flattened("", loadmat(stream, simplify_cells=True))


def _flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The arrays inside structs and cells, named as MATLAB would."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if not key.startswith("__"):
                yield from _flattened(f"{name}.{key}".removeprefix("."), inner)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):
        parts = list(value if isinstance(value, list) else value.ravel())
        if all(_is_numeric(part) and part.ndim == 2 and part.shape == parts[0].shape for part in parts) and parts:
            yield name, np.stack(parts, -1)
        else:
            for i, inner in enumerate(parts, 1):
                yield from _flattened(f"{name}{{{i}}}", inner)
    elif hasattr(value, "toarray"):
        _check_count(value.shape[0] * value.shape[1])
        yield name, value.toarray()
    else:
        yield name, value


def _hdf5(stream: io.BytesIO, transposed: bool) -> Iterator[tuple[str, Any]]:
    import h5py

    with h5py.File(stream) as file:
        items: dict[str, Any] = {}
        file.visititems(items.__setitem__)
        # A data set may be a pointer into another file, which is not followed.
        stored = {
            name: item for name, item in items.items()
            if isinstance(item, h5py.Dataset) and not (item.external or item.is_virtual or name.startswith("#"))
            and item.dtype.kind in "biuf" and item.attrs.get("MATLAB_class") != b"char"
        }  # fmt: skip
        _check_count(sum(item.size for item in stored.values()))
        for name, item in stored.items():
            yield name.replace("/", "."), np.asarray(item).T if transposed else np.asarray(item)


def _check_count(values: int) -> None:
    if values > MOST_VALUES:
        raise InputError(f"holds {values:,} values, and the limit is {MOST_VALUES:,}; save fewer frames")
