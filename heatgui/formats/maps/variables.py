"""The arrays in the files of NumPy, MATLAB, HDF5 and netCDF. Nothing in them is unpickled."""

import io
from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import IO, Any, NamedTuple

import numpy as np

from heatgui.formats.maps import packing
from heatgui.formats.maps.field import check_pixels
from heatgui.formats.refusals import refused
from heatgui.formats.tables.workbook import is_zipped_arrays
from heatgui.geometry.arrays import Reals

MOST_VALUES = 250_000_000  # in all variables and frames together

_NUMPY = b"\x93NUMPY"
_HDF5 = b"\x89HDF"
_NETCDF = (b"CDF\x01", b"CDF\x02")
_MATLAB = b"MATLAB "


class Variable(NamedTuple):
    name: str
    values: Reals
    unit: str = ""  # as the file spells it
    title: str = ""
    dimensions: Sequence[str] = ()  # their names, where the file has them


def is_array_file(content: bytes, suffix: str) -> bool:
    is_old_matlab = suffix == ".mat" and b"\0" in content[:4]
    return is_old_matlab or is_zipped_arrays(content) or content.startswith((_NUMPY, _MATLAB, _HDF5, *_NETCDF))


def counts_frames_first(content: bytes) -> bool:
    """Tells whether the program that wrote the file counts frames along the first axis, as MATLAB does not."""
    return content.startswith((_NUMPY, b"PK", _HDF5, *_NETCDF))


def read(content: bytes) -> list[Variable]:
    """Reads the arrays of real numbers, after checking their sizes."""
    stream = io.BytesIO(content)
    if content.startswith((_NUMPY, b"PK")):
        found = _numpy(stream)
    elif content.startswith((b"MATLAB 7.3", _HDF5)):
        found = _hdf5(stream, is_matlab=content.startswith(_MATLAB))
    elif content.startswith(_NETCDF):
        found = _netcdf(stream)
    else:
        found = _matlab(stream)
    return [variable for variable in found if is_numeric(variable.values)]


def is_numeric(array: object) -> bool:
    return isinstance(array, np.ndarray) and array.size > 0 and (array.dtype.kind in "biuf" or bool(array.dtype.names))


def _check_shapes(shapes: Iterable[Sequence[int]]) -> None:
    shapes = [sorted(length for length in shape if length > 1) for shape in shapes]
    if (count := sum(map(prod, shapes))) > MOST_VALUES:
        template = "holds {count:,} values, and the limit is {most:,}; save fewer frames"
        raise refused("too_large", template, count=count, most=MOST_VALUES)
    for shape in shapes:
        check_pixels(prod(shape[:2]) if len(shape) > 1 else 0)


def _numpy(stream: io.BytesIO) -> Iterator[Variable]:
    if stream.getvalue().startswith(_NUMPY):
        _check_shapes([_shape_in(stream)])
        stream.seek(0)
        yield Variable("array", np.load(stream, allow_pickle=False))
        return
    archive = np.load(stream, allow_pickle=False)
    _check_shapes(_shape_in(archive.zip.open(name)) for name in archive.zip.namelist() if name.endswith(".npy"))
    yield from (Variable(name, array) for name, array in archive.items())


def _shape_in(npy: IO[bytes]) -> tuple[int, ...]:
    is_first_version = np.lib.format.read_magic(npy) == (1, 0)
    read_header = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
    return read_header(npy)[0]


def _matlab(stream: io.BytesIO) -> Iterator[Variable]:
    from scipy.io import loadmat, whosmat

    _check_shapes(shape for _, shape, _ in whosmat(stream))
    yield from _flattened("", loadmat(stream, simplify_cells=True))


def _flattened(name: str, value: Any) -> Iterator[Variable]:
    """Yields the arrays inside structs and cells, named as MATLAB would."""
    if isinstance(value, dict):
        for key, inner in value.items():
            if not key.startswith("__"):
                yield from _flattened(f"{name}.{key}".removeprefix("."), inner)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):
        parts = list(value if isinstance(value, list) else value.ravel())
        if parts and all(is_numeric(part) and part.ndim == 2 and part.shape == parts[0].shape for part in parts):
            yield Variable(name, np.stack(parts, -1))
        else:
            for i, inner in enumerate(parts, 1):
                yield from _flattened(f"{name}{{{i}}}", inner)
    elif hasattr(value, "toarray"):
        _check_shapes([value.shape])
        yield Variable(name, value.toarray())
    else:
        yield Variable(name, value)


def _hdf5(stream: io.BytesIO, is_matlab: bool) -> Iterator[Variable]:
    import h5py

    with h5py.File(stream) as file:
        items: dict[str, Any] = {}
        file.visititems(items.__setitem__)
        stored = {name: item for name, item in items.items() if isinstance(item, h5py.Dataset) and _is_data(name, item)}
        _check_shapes(item.shape for item in stored.values())
        for name, item in stored.items():
            values = np.asarray(item).T if is_matlab else np.asarray(item)
            attributes = {key: item.attrs[key] for key in item.attrs if key.lower() in packing.ATTRIBUTES}
            dimensions = [axis[0].name.rpartition("/")[2] if len(axis) else axis.label for axis in item.dims]
            yield _described(name.replace("/", "."), values, attributes, dimensions)


def _is_data(name: str, dataset: Any) -> bool:
    """Tells numbers from text, from bookkeeping, and from pointers into other files, which are not followed."""
    is_elsewhere = dataset.external or dataset.is_virtual
    is_placeholder = name.startswith("#") or "not a netCDF variable" in str(dataset.attrs.get("NAME"))
    is_text = dataset.attrs.get("MATLAB_class") == b"char"
    holds_numbers = dataset.dtype.kind in "biuf" or bool(dataset.dtype.names)
    return holds_numbers and bool(dataset.shape) and not (is_elsewhere or is_placeholder or is_text)


def _netcdf(stream: io.BytesIO) -> Iterator[Variable]:
    from scipy.io import netcdf_file

    with netcdf_file(stream, mmap=False) as file:
        _check_shapes(variable.shape for variable in file.variables.values())
        for name, variable in file.variables.items():
            yield _described(name, variable.data, vars(variable), variable.dimensions)


def _described(name: str, stored: Reals, attributes: dict[str, Any], dimensions: Sequence[str]) -> Variable:
    attributes = {key.lower(): value for key, value in attributes.items()}
    unit = packing.text(attributes, "units") or packing.text(attributes, "unit")
    title = packing.text(attributes, "long_name") or packing.text(attributes, "standard_name")
    return Variable(name, packing.unpacked(stored, attributes), unit, title, dimensions)
