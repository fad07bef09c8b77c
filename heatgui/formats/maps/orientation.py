"""The orientation tag of EXIF and TIFF, which says how a viewer turns a picture."""

from heatgui.geometry.arrays import Reals

TAG = 0x0112

_TRANSPOSED = (5, 6, 7, 8)
_UPSIDE_DOWN = (3, 4, 7, 8)
_MIRRORED = (2, 3, 6, 7)


def upright(pixels: Reals, orientation: int) -> Reals:
    """Turns stored pixels as a viewer shows them."""
    if orientation in _TRANSPOSED:
        pixels = pixels.swapaxes(0, 1)
    if orientation in _UPSIDE_DOWN:
        pixels = pixels[::-1]
    return pixels[:, ::-1] if orientation in _MIRRORED else pixels
