"""The frames of a TIFF file, with the meaning that its tags give their numbers."""

import io
import logging
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import tifffile
from tifffile import PHOTOMETRIC

from heatgui.formats.maps import orientation
from heatgui.formats.maps.bitmap import Bitmap
from heatgui.formats.maps.field import check_pixels
from heatgui.formats.refusals import refused
from heatgui.geometry.arrays import Reals
from heatgui.messages import Message

_GREYS = (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MINISWHITE)
_STRAIGHT_LINE = 0  # ImageJ's number for a linear calibration
_MOST_PLANES_AT_ONCE = 5  # of the largest picture: four inks and transparency


class _Place(NamedTuple):
    page: Any
    in_stack: int = 0  # among the frames that follow each other behind one page's tags
    plane: int | None = None  # among the page's slices and samples, where each of those is a frame


class Tiff(Sequence[Bitmap]):
    """Decodes a frame when it is asked for."""

    def __init__(self, content: bytes) -> None:
        logging.getLogger("tifffile").disabled = True  # it would print its doubts about a file's tags
        self._content = content
        self._file = tifffile.TiffFile(io.BytesIO(content))
        pages: list[Any] = [page.aspage() for page in self._file.pages]
        pages = [page for page in pages if not page.is_reduced] or pages[:1]
        largest = max(pages, key=lambda page: page.size)
        check_pixels(largest.imagelength * largest.imagewidth)
        check_pixels(largest.size // _MOST_PLANES_AT_ONCE)
        alike = [page for page in pages if page.shape == largest.shape]
        stacked = self._stacked_frames() if len(pages) == 1 else 1
        planes = _planes(largest)
        self._places = [_Place(page, i, plane) for page in alike for i in range(stacked) for plane in planes]
        self.notes: list[Message] = []
        if len(alike) < len(pages):
            template = "Passed over for their smaller size: {count} of the file's pages."
            self.notes.append(Message("pages_passed_over", template, count=len(pages) - len(alike)))

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, index: Any) -> Any:
        page, in_stack, plane = self._places[index]
        pixels = self._stored(page, in_stack)
        if plane is not None:
            pixels = np.moveaxis(pixels, [page.axes.index("Y"), page.axes.index("X")], [-2, -1])
            pixels = pixels.reshape(-1, *pixels.shape[-2:])[plane]
        elif page.axes.startswith("S"):
            pixels = np.moveaxis(pixels, 0, -1)
        pixels = orientation.upright(pixels, int(page.tags.valueof("Orientation", 1)))
        if page.photometric in _GREYS or plane is not None:
            return self._grey(page, pixels)
        return _coloured(page, pixels)

    def _stacked_frames(self) -> int:
        """Counts the frames behind a single page, as ImageJ, MetaMorph and tifffile write large stacks."""
        page: Any = self._file.pages[0]
        declared = (self._file.imagej_metadata or {}).get("images") or self._file.series[0].size // page.size
        if declared > 1 and not (
            page.is_contiguous and page.dataoffsets[0] + declared * page.nbytes <= len(self._content)
        ):
            template = "announces {count} frames, and does not hold them all; save the stack again"
            raise refused("stack_cut_short", template, count=declared)
        return max(declared, 1)

    def _stored(self, page: Any, in_stack: int) -> Reals:
        if not in_stack:
            return page.asarray()
        stored = np.dtype(self._file.byteorder + page.dtype.char)
        start = page.dataoffsets[0] + in_stack * page.nbytes
        return np.frombuffer(self._content, stored, page.size, start).reshape(page.shape).astype(page.dtype)

    def _grey(self, page: Any, pixels: Reals) -> Bitmap:
        if pixels.dtype == bool:
            return Bitmap(~pixels if page.photometric == PHOTOMETRIC.MINISWHITE else pixels)
        scale, offset = self._calibration(page)
        absent = page.tags.valueof("GDAL_NODATA")
        if pixels.ndim == 2 and (absent or (scale, offset) != (1, 0)):
            return Bitmap(np.where(pixels == float(absent or "nan"), np.nan, pixels * scale + offset))
        if pixels.dtype.kind != "u":
            return Bitmap(pixels)
        white = _largest_sample(page)
        if page.photometric == PHOTOMETRIC.MINISWHITE:
            pixels = np.atleast_3d(pixels).copy()
            pixels[..., 0] = white - pixels[..., 0]
        return Bitmap(pixels, white)

    def _calibration(self, page: Any) -> tuple[float, float]:
        """Gives the scale and offset that ImageJ or GDAL has recorded for the stored numbers."""
        imagej = self._file.imagej_metadata or {}
        if imagej.get("cf") == _STRAIGHT_LINE:
            return float(imagej.get("c1", 1)), float(imagej.get("c0", 0))
        gdal = dict(re.findall(r'role="(scale|offset)"[^>]*>([^<]+)<', page.tags.valueof("GDAL_METADATA", "")))
        return float(gdal.get("scale", 1)), float(gdal.get("offset", 0))


def _planes(page: Any) -> Sequence[int | None]:
    """Lists the frames within a page: its slices, or its samples unless they are colours or transparency."""
    has_alpha = any(page.extrasamples)
    # Three or four frames of floats are often saved as if they were the planes of a colour picture.
    are_frames = (page.photometric in _GREYS and not has_alpha) or (page.axes == "SYX" and page.dtype.kind == "f")
    count = page.size // (page.imagelength * page.imagewidth)
    return range(count) if are_frames and count > 1 else [None]


def _largest_sample(page: Any) -> int:
    return 2 ** int(np.max(page.bitspersample)) - 1


def _coloured(page: Any, pixels: Reals) -> Bitmap:
    if page.photometric == PHOTOMETRIC.PALETTE:
        table = page.colormap.T
        return Bitmap((table >> 8 if table.max() > 255 else table).astype(np.uint8)[pixels.astype(int)])
    full = _largest_sample(page) if pixels.dtype.kind == "u" else 1
    if page.photometric == PHOTOMETRIC.SEPARATED and pixels.ndim == 3 and pixels.shape[2] >= 4:
        clear = 1 - pixels[..., :4].astype(np.float32) / full  # the light that each of C, M, Y and K lets through
        return Bitmap(np.rint(255 * clear[..., :3] * clear[..., 3:]).astype(np.uint8))
    is_jpeg = page.photometric == PHOTOMETRIC.YCBCR and page.compression in (6, 7)  # which is decoded to RGB
    if page.photometric == PHOTOMETRIC.RGB or is_jpeg:
        return Bitmap(pixels, full if pixels.dtype.kind == "u" else None)
    template = "has its colours in the space {space}, which heatgui does not read; save it as RGB or grey"
    raise refused("colour_space", template, space=getattr(page.photometric, "name", page.photometric))
