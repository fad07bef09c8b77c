"""Radiometric JPEGs. ExifTool 12.57 reads the same settings and counts from the files that `radiometric` makes."""

import io
import struct

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from scipy.optimize import brentq

from heatgui.formats.maps import MapFile, flir

# The calibration of a FLIR SC660, from "Thermimage: Calculation Checks" by G. J. Tattersall.
R1, R2, B, OFFSET = 21106.77, 0.012545258, 1501.0, -7340
COUNTS = np.array([[17500, 18109, 19852], [21000, 23000, 26000]], "<u2")


def radiometric(counts, emissivity=1.0, distance=0.0, around=20.0, window=1.0, as_png=False, orientation=1):
    kelvin = around + 273.15
    floats = {0x20: emissivity, 0x24: distance, 0x28: kelvin, 0x2C: kelvin, 0x30: kelvin, 0x34: window, 0x3C: 0.5}
    floats |= {0x58: R1, 0x5C: B, 0x60: 1, 0x30C: R2}
    floats |= {0x70: 0.006569, 0x74: 0.01262, 0x78: -0.002276, 0x7C: -0.00667, 0x80: 1.9}
    camera = bytearray(b"\x02" + bytes(0x470))
    for at, value in floats.items():
        struct.pack_into("<f", camera, at, value)
    struct.pack_into("<i", camera, 0x308, OFFSET)
    raw = struct.pack("<3H26x", 2, *counts.shape[::-1])
    raw += imagecodecs.png_encode(counts.byteswap()) if as_png else counts.tobytes()
    index = struct.pack(">" + "H10xII12x" * 2, 0x20, 128, len(camera), 1, 128 + len(camera), len(raw))
    payload = b"FFF\0" + struct.pack(">16xIII32x", 100, 64, 2) + index + camera + raw
    pieces = [payload[:700], payload[700:]]
    segments = [b"\xff\xe1" + struct.pack(">H6sBB", len(p) + 10, b"FLIR\0\1", i, 1) + p for i, p in enumerate(pieces)]
    exif = Image.Exif()
    exif[0x0112] = orientation
    Image.new("RGB", counts.shape[::-1]).save(shown := io.BytesIO(), "JPEG", exif=exif)
    return b"\xff\xd8" + b"".join(segments) + shown.getvalue()[2:]


@pytest.mark.parametrize("as_png", [False, True])
def test_a_black_body_has_the_temperatures_of_plancks_law(write, as_png):
    field = MapFile(write(radiometric(COUNTS, as_png=as_png), "a.jpg")).read()
    assert field.unit == "°C"
    np.testing.assert_allclose(field.values, B / np.log(R1 / (R2 * (COUNTS + float(OFFSET))) + 1) - 273.15, atol=1e-3)


def test_the_settings_shift_the_temperature_as_in_flirs_own_program():
    """The same source gives the mean shifts in ThermaCAM Researcher over a photograph, but not its mean count.

    One shift settles that count, and the other three must follow. The source's own formula is up to 0.09 K off them.
    """

    def shift(count, **changes):
        counts = np.full((2, 2), round(count), "<u2")
        usual = {"emissivity": 0.96, "distance": 1.0}
        changed, unchanged = (flir.temperatures(radiometric(counts, **usual | each))[0, 0] for each in (changes, {}))
        return changed - unchanged

    count = brentq(lambda count: shift(count, emissivity=0.9) - 0.881, 18000, 24000, xtol=1)
    shifts = [shift(count, window=0.9), shift(count, window=0.7), shift(count, around=40)]
    assert shifts == pytest.approx([1.549, 5.527, -0.953], abs=0.1)


@pytest.mark.parametrize(("orientation", "turns"), [(3, 2), (6, -1), (8, 1)])
def test_the_temperatures_are_turned_as_a_viewer_shows_the_picture(write, orientation, turns):
    stored = MapFile(write(radiometric(COUNTS), "a.jpg")).read().values
    turned = MapFile(write(radiometric(COUNTS, orientation=orientation), "b.jpg")).read().values
    np.testing.assert_array_equal(turned, np.rot90(stored, turns))
