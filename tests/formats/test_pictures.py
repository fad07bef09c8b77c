import io
import struct
import zlib

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageDraw, ImageFont

from heatgui.errors import InputError
from heatgui.formats.maps import MapChoices, MapFile, meaning, palettes

_y, _x = np.mgrid[0:1:120j, 0:1:160j]
SHARES = np.exp(-((_x - 0.7) ** 2 + (_y - 0.3) ** 2) / 0.08) + 0.4 * _x
SHARES = (SHARES - SHARES.min()) / np.ptp(SHARES)
COMMON = ("jet", "turbo", "viridis", "inferno", "magma", "plasma", "parula", "iron", "hot", "coolwarm", "rainbow")


def encoded(image, form="PNG", **options):
    image.save(stream := io.BytesIO(), form, **options)
    return stream.getvalue()


def painted(name, shares=SHARES):
    return Image.fromarray(palettes.named(name).paint(shares))


def laid(path, **choices):
    choices = MapChoices(**choices)
    return meaning.lay(MapFile(path).read(choices), choices).values


def figure(name, level=False):
    """As a plotting program draws it: framed axes with ticks, a title and a colour bar."""
    page = Image.new("RGB", (290, 230), "white")
    ramp = np.linspace(0, 1, 120)[None].repeat(12, 0)
    pen = ImageDraw.Draw(page)
    for image, (x, y) in (
        (painted(name), (40, 30)),
        (painted(name, ramp if level else ramp.T[::-1]), (60, 190) if level else (225, 30)),
    ):
        page.paste(image, (x, y))
        pen.rectangle((x - 1, y - 1, x + image.width, y + image.height), outline="black")
    for y in range(30, 151, 30):
        pen.line((35, y, 39, y), "black")
        pen.text((12, y - 6), str(y), "black")
    pen.text((90, 10), "Temperature", "black")
    return page


@pytest.mark.parametrize("name", [*COMMON, "blue-red rainbow", "cividis", "RdYlBu_r", "blackbody", "YlOrRd"])
def test_a_colour_map_is_recognized_and_read_within_two_percent(write, name):
    path = write(encoded(painted(name)), "a.png")
    assert MapFile(path).read().used["colours"] == name
    assert abs(laid(path, ends=(20, 70)) - (20 + 50 * SHARES)).max() < 1


@pytest.mark.parametrize("name", COMMON)
def test_a_jpeg_is_read_within_two_percent_but_for_a_few_pixels(write, name):
    error = abs(laid(write(encoded(painted(name), "JPEG", quality=90), "a.jpg")) - SHARES)
    assert np.percentile(error, 95) < 0.02


@pytest.mark.parametrize("level", [False, True])
@pytest.mark.parametrize("name", ["jet", "hot", "gray", "viridis_r", "cmasher:amber"])
def test_a_figure_is_cropped_and_read_by_its_own_colour_bar(write, name, level):
    values = laid(write(encoded(figure(name, level)), "a.png"))
    assert values.shape == SHARES.shape
    assert abs(values - SHARES).max() < 0.02


@pytest.mark.parametrize(("name", "ink"), [("jet", "white"), ("iron", "white"), ("inferno", "black"), ("hot", "lime")])
def test_text_and_crosshairs_are_filled_in(write, name, ink):
    image = painted(name)
    pen = ImageDraw.Draw(image)
    pen.line((60, 60, 100, 60), ink)
    pen.line((80, 40, 80, 80), ink)
    pen.text((90, 90), "34.5", ink, ImageFont.load_default(13))
    assert abs(laid(write(encoded(image), "a.png")) - SHARES).max() < 0.04


def test_unknown_colours_are_refused_until_the_bar_is_marked(write):
    ramp = np.linspace(0, 1, 160)[None].repeat(10, 0)
    path = write(encoded(painted("cmasher:neon", np.vstack([SHARES, ramp]))), "a.png")
    with pytest.raises(InputError, match="mark its colour bar"):
        laid(path)
    assert abs(laid(path, colour_bar=(0, 1, 0, 1 / 13), crop=(0, 1, 1 / 13, 1)) - SHARES).max() < 0.02


@pytest.mark.parametrize("name", ["gray", "hot"])
def test_a_hot_patch_on_black_is_not_cropped(write, name):
    shares = np.pad(SHARES * 0.5 + 0.5, 30)
    assert abs(laid(write(encoded(painted(name, shares)), "a.png"), ends=(0, 1)) - shares).max() < 0.02


@pytest.mark.parametrize("kind", ["u1", "u2", "i2", "f4", "f8"])
@pytest.mark.parametrize("compression", [None, "lzw", "zlib", "packbits"])
def test_a_tiff_keeps_its_full_depth(tmp_path, kind, compression):
    values = (SHARES * (250 if kind == "u1" else 30000)).astype(kind)
    predictor = compression in ("lzw", "zlib")
    tifffile.imwrite(tmp_path / "a.tif", [values // 2, values], compression=compression, predictor=predictor)
    np.testing.assert_array_equal(MapFile(tmp_path / "a.tif").read().values, values)


@pytest.mark.parametrize("channels", [1, 3])
def test_a_png_keeps_sixteen_bits(write, channels):
    values = (29315 + SHARES * 2000).astype("u2")
    path = write(imagecodecs.png_encode(np.dstack([values] * channels)), "a.png")
    np.testing.assert_array_equal(MapFile(path).read().values, values)
    np.testing.assert_allclose(laid(path, ends=(0, 655.35)), values / 100)


def test_a_picture_is_turned_as_a_viewer_shows_it(write):
    grey, exif = Image.fromarray((SHARES * 255).astype("u1")), Image.Exif()
    exif[0x0112] = 6
    np.testing.assert_array_equal(laid(write(encoded(grey, exif=exif), "a.png")), np.rot90(np.asarray(grey), -1))


def test_too_many_pixels_are_refused_before_they_are_decoded(write):
    content = bytearray(encoded(Image.new("L", (4, 4))))
    content[16:24] = struct.pack(">II", 9000, 9000)
    content[29:33] = struct.pack(">I", zlib.crc32(content[12:29]))
    with pytest.raises(InputError, match="limit is 50,000,000"):
        MapFile(write(bytes(content), "a.png"))


def test_a_cut_off_picture_is_refused(write):
    with pytest.raises(InputError, match=r"a\.png cannot be read as a picture"):
        MapFile(write(encoded(painted("jet"))[:900], "a.png"))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("imagej", [False, True])
def test_a_stack_behind_one_directory_has_all_its_frames(tmp_path, imagej, order):
    stack = (SHARES * np.array([1000, 2000, 3000])[:, None, None]).astype("u2")
    path = tmp_path / "a.tif"
    tifffile.imwrite(path, stack, imagej=imagej, truncate=True, byteorder=order, photometric="minisblack")
    for frame in (1, 2, 3):
        np.testing.assert_array_equal(MapFile(path).read(MapChoices(frame=frame)).values, stack[frame - 1])
    path.write_bytes(path.read_bytes()[:-40000])
    with pytest.raises(InputError, match=r"announces 3 frames|cannot be read as a picture"):
        MapFile(path)


@pytest.mark.parametrize(
    "options",
    [
        {"imagej": True, "metadata": {"cf": 0, "c0": -50, "c1": 0.01}},
        {"extratags": [(42112, "s", 0, '<Item role="offset">-50</Item><Item role="scale">0.01</Item>')]},
    ],
    ids=["ImageJ", "GDAL"],
)
def test_a_tiffs_calibration_is_applied(tmp_path, options):
    tifffile.imwrite(tmp_path / "a.tif", np.array([[7000, 7500], [8000, 9000]], "u2"), **options)
    field = MapFile(tmp_path / "a.tif").read()
    assert (field.values.tolist(), field.relative) == ([[20, 25], [30, 40]], False)


def test_a_tiffs_bands_are_frames_and_other_colour_spaces_are_refused(tmp_path):
    bands = np.arange(24, dtype="u1").reshape(2, 4, 3)
    tifffile.imwrite(tmp_path / "a.tif", bands, photometric="minisblack", planarconfig="contig", extrasamples=[0, 0])
    np.testing.assert_array_equal(MapFile(tmp_path / "a.tif").read(MapChoices(frame=2)).values, bands[..., 1])
    tifffile.imwrite(tmp_path / "a.tif", bands, photometric="cielab")
    with pytest.raises(InputError, match="CIELAB"):
        MapFile(tmp_path / "a.tif").read()
