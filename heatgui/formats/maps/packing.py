"""What the attributes of an HDF5 or netCDF array say about its numbers, by the CF conventions."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from heatgui.geometry.arrays import Reals

_MARKS = ("_fillvalue", "missing_value")
_LIMITS = ("valid_range", "valid_min", "valid_max")
_SCALING = ("scale_factor", "add_offset")
ATTRIBUTES = {*_MARKS, *_LIMITS, *_SCALING, "_unsigned", "units", "unit", "long_name", "standard_name"}
"""Those that are read, in lower case."""


def unpacked(stored: Reals, attributes: Mapping[str, Any]) -> Reals:
    """Gives the true values, with NaN for those that are marked as missing or out of range."""
    given = {key: np.ravel(attributes[key]) for key in (*_MARKS, *_LIMITS, *_SCALING) if key in attributes}
    if stored.dtype.kind not in "iuf":
        return stored
    if stored.dtype.kind == "i" and text(attributes, "_unsigned").lower() == "true":
        stored = _unsigned(stored)
        given |= {key: _unsigned(value) for key, value in given.items() if key not in _SCALING}
    if not given:
        return stored
    numbers = {key: value.astype(float) for key, value in given.items()}
    values = stored * numbers.get("scale_factor", [1.0])[0] + numbers.get("add_offset", [0.0])[0]
    # Limits are those of the stored numbers, unless they have decimals that those cannot have.
    limits_are_true = stored.dtype.kind != "f" and any(given[key].dtype.kind == "f" for key in _LIMITS if key in given)
    limited = values if limits_are_true else stored
    low = numbers.get("valid_range", numbers.get("valid_min", [-np.inf]))[0]
    high = numbers.get("valid_range", numbers.get("valid_max", [np.inf]))[-1]
    marks = np.concatenate([numbers.get(key, []) for key in _MARKS])
    is_marked = np.isin(stored, marks.astype(stored.dtype) if stored.dtype.kind == "f" else marks)
    return np.where(is_marked | (limited < low) | (limited > high), np.nan, values)


def text(attributes: Mapping[str, Any], key: str) -> str:
    """Gives an attribute that is stored as bytes, as text or as an array of either, or else ""."""
    value = next(iter(np.ravel(attributes.get(key, ""))), "")
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()


def _unsigned(numbers: Reals) -> Reals:
    return numbers.view(numbers.dtype.str.replace("i", "u"))
