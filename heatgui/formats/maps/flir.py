"""The true temperatures in a FLIR camera's radiometric JPEG."""

import struct
from math import exp, sqrt

import numpy as np

from heatgui.formats.maps.field import check_pixels
from heatgui.formats.refusals import refused
from heatgui.geometry.arrays import Reals

_RAW_PICTURE, _CAMERA = 0x01, 0x20  # types of record
_SETTINGS = {  # where each float lies in the camera's record; temperatures are in kelvin
    "emissivity": 0x20, "distance": 0x24, "reflected": 0x28, "air": 0x2C, "window": 0x30, "through_window": 0x34,
    "humidity": 0x3C, "R1": 0x58, "B": 0x5C, "F": 0x60,
    "alpha1": 0x70, "alpha2": 0x74, "beta1": 0x78, "beta2": 0x7C, "X": 0x80, "R2": 0x30C,
}  # fmt: skip
_PLANCK_O = 0x308
_ZERO_CELSIUS = 273.15
_MOST_HUMIDITY = 2  # as a fraction; some cameras write per cent
_VERSIONS = range(100, 200)  # of the format, which show the byte order of its header
_PICTURE_HEADER = 32  # bytes
_INDEX_ENTRY = 32  # bytes


def temperatures(content: bytes) -> Reals | None:
    """Gives the temperatures in °C, with the camera's own settings, or None if the file is not radiometric."""
    records = _records(content if content.startswith(b"FFF\0") else _payload(content))
    if _RAW_PICTURE not in records or _CAMERA not in records:
        return None
    camera = records[_CAMERA]
    order = _byte_order(camera)
    settings = {name: struct.unpack_from(f"{order}f", camera, at)[0] for name, at in _SETTINGS.items()}
    (offset,) = struct.unpack_from(f"{order}i", camera, _PLANCK_O)

    def signal(kelvin: float) -> float:
        return settings["R1"] / (settings["R2"] * (exp(settings["B"] / kelvin) - settings["F"])) - offset

    # The sensor sees the object, what it reflects, the air, and any window in front of the lens.
    air = _transmission(settings)
    window = settings["through_window"] or 1.0
    emissivity = settings["emissivity"]
    seen = _counts(records[_RAW_PICTURE])
    if window < 1:
        seen = (seen - (1 - window) * signal(settings["window"])) / window
    leaving = (seen - (1 - air) * signal(settings["air"])) / air
    own = (leaving - (1 - emissivity) * signal(settings["reflected"])) / emissivity
    with np.errstate(all="ignore"):
        kelvin = settings["B"] / np.log(settings["R1"] / (settings["R2"] * (own + offset)) + settings["F"])
    return np.where(kelvin > 0, kelvin - _ZERO_CELSIUS, np.nan)


def _transmission(settings: dict[str, float]) -> float:
    """Gives the share of the radiation that gets through the air to the camera, by FLIR's own fit."""
    t = settings["air"] - _ZERO_CELSIUS
    humidity = settings["humidity"] / (100 if settings["humidity"] > _MOST_HUMIDITY else 1)
    water = sqrt(humidity * exp(1.5587 + 0.06939 * t - 2.7816e-4 * t**2 + 6.8455e-7 * t**3))
    dampings = (settings[f"alpha{i}"] + settings[f"beta{i}"] * water for i in (1, 2))
    first, second = (exp(-sqrt(settings["distance"]) * damping) for damping in dampings)
    return settings["X"] * first + (1 - settings["X"]) * second


def _payload(jpeg: bytes) -> bytes:
    """Puts together the pieces in the APP1 segments."""
    pieces = []
    at = 2
    while jpeg.startswith(b"\xff\xd8") and jpeg[at : at + 1] == b"\xff" and jpeg[at + 1 : at + 2] != b"\xda":
        end = at + 2 + int.from_bytes(jpeg[at + 2 : at + 4])
        if jpeg[at + 4 : at + 9] == b"FLIR\0":
            pieces.append(jpeg[at + 12 : end])
        at = end
    return b"".join(pieces)


def _records(payload: bytes) -> dict[int, bytes]:
    if not payload.startswith((b"FFF\0", b"AFF\0")):
        return {}
    order = ">" if int.from_bytes(payload[20:24]) in _VERSIONS else "<"
    start, count = struct.unpack_from(f"{order}II", payload, 24)
    entries = struct.iter_unpack(f"{order}H10xII12x", payload[start : start + _INDEX_ENTRY * count])
    return {kind: payload[at : at + size] for kind, at, size in reversed(list(entries))}


def _byte_order(record: bytes) -> str:
    return "<" if record[0] else ">"


def _counts(record: bytes) -> Reals:
    order = _byte_order(record)
    columns, rows = struct.unpack_from(f"{order}HH", record, 2)
    check_pixels(rows * columns)
    data = record[_PICTURE_HEADER:]
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        import imagecodecs

        counts = imagecodecs.png_decode(data) if data[0] == 0x89 else imagecodecs.jpegls_decode(data)
        # Most cameras, but not all, swap the bytes in the PNG. The right order gives the smoother picture.
        both = (counts.astype(float), counts.byteswap().astype(float))
        return min(both, key=lambda picture: float(abs(np.diff(picture)).mean()))
    if len(data) < 2 * rows * columns:
        template = "has thermal data that are cut short; copy it from the camera again, or export it as CSV"
        raise refused("damaged_file", template)
    return np.frombuffer(data, f"{order}u2", rows * columns).reshape(rows, columns).astype(float)
