"""SI values in the units that engineers read, and round numbers for axes."""

import math
import re
from typing import NamedTuple

import numpy as np

from heatgui.geometry.arrays import Reals

LENGTHS = {"mm": 1e-3, "m": 1.0, "in": 0.0254}
_OTHERS = {"Pa": ("kPa", 1e3), "m³/s": ("L/min", 1e-3 / 60), "Pa·s": ("mPa·s", 1e-3), "share": ("%", 0.01)}
_PLACE = re.compile(r"\(([-+\d.e]+), ([-+\d.e]+)\) m\b")


class Units(NamedTuple):
    length: str = "mm"

    @property
    def scale(self) -> float:
        """Metres in one unit of length."""
        return LENGTHS[self.length]

    def shown(self, unit: str) -> tuple[str, float]:
        """What to show in place of an SI unit, and how much one of those is."""
        return (self.length, self.scale) if unit == "m" else _OTHERS.get(unit, (unit, 1.0))

    def number(self, value: float, unit: str, digits: int = 0) -> str:
        if unit in ("°C", "K") and (abs(value) < 1e5 if unit == "°C" else 1 <= abs(value) < 1e5):
            return f"{value:z.1f}".replace("-", "−")
        return figure(value / self.shown(unit)[1], digits or (4 if unit in ("m", "") else 3))

    def text(self, value: float, unit: str) -> str:
        return f"{self.number(value, unit)} {self.shown(unit)[0]}".strip()

    def place(self, z: complex) -> str:
        return f"({self.number(z.real, 'm')}, {self.number(z.imag, 'm')}) {self.length}"

    def sentence(self, message: str) -> str:
        """A fault's message as a sentence, with its places in these units."""
        message = _PLACE.sub(lambda found: self.place(complex(*map(float, found.groups()))), message)
        first = message[:1].upper() if message[:1].isascii() else message[:1]
        return first + message[1:] + ("" if message.endswith((".", "?")) else ".")


def figure(value: float, digits: int = 4) -> str:
    """To so many significant digits, with an exponent only where that is much shorter."""
    text = f"{value:.0f}" if 10**digits - 1 <= abs(value) < 1e6 else f"{value:z.{digits}g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text).replace("-", "−")


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least so large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9))


def multiples(step: float, low: float, high: float) -> Reals:
    return np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1) * step
