"""The plate: its outline, its material and what it loses through its faces."""

from math import sqrt
from typing import Annotated, Self

from pydantic import Discriminator, Tag, model_validator

from heatgui.design.value import Number, Positive, Span, Value, parameter
from heatgui.geometry.box import Box

MOST_SLENDER = 200  # the Green's function overflows past this
MOST_FACE_LOSS = 1e4  # h × area / K; the solver's work grows with it

# Typical conductivities in the plane of the plate, W/(m·K).
MATERIALS = {
    "Aluminium 1050": 229.0,
    "Aluminium 3003": 160.0,
    "Aluminium 6061": 167.0,
    "Aluminium 6063": 200.0,
    "Copper": 390.0,
    "Stainless steel 304": 16.0,
    "Graphite sheet": 400.0,
    "Pouch cell, in plane": 28.0,
    "Carbon composite": 2.7,
}

Conductivity = Annotated[
    Annotated[Positive, Tag("<one>")] | Annotated[tuple[Positive, Positive], Tag("<two>")],
    Discriminator(lambda k: "<two>" if isinstance(k, list | tuple) else "<one>"),
]


class FaceLoss(Value):
    h: Number = parameter(
        "Face loss",
        "Heat transfer coefficient of both faces together. More pulls the plate towards ambient.",
        symbol="h",
        unit="W/(m²·K)",
        ge=0,
    )
    ambient: Number = parameter("Ambient", "Temperature of what the faces lose heat to.", 20.0, unit="°C")


class Plate(Value):
    x: Span = parameter("Extent in x", "The left and right edges.", unit="m")
    y: Span = parameter("Extent in y", "The bottom and top edges.", unit="m")
    k: Conductivity = parameter(
        "Conductivity", "One number, or [kx, ky]. More evens the temperature out.", symbol="k", unit="W/(m·K)"
    )
    thickness: Positive = parameter("Thickness", "A thicker plate spreads heat better.", 1.0, unit="m")
    face_loss: FaceLoss | None = parameter("Face loss", "Left out, the faces are insulated.", None)

    @property
    def box(self) -> Box:
        return Box(*self.x, *self.y)

    @property
    def conductance(self) -> tuple[float, float]:
        """k × thickness along x and along y, in W/K."""
        kx, ky = self.k if isinstance(self.k, tuple) else (self.k, self.k)
        return kx * self.thickness, ky * self.thickness

    @model_validator(mode="after")
    def _within_the_solvers_reach(self) -> Self:
        Kx, Ky = self.conductance
        aspect = self.box.width / self.box.height * sqrt(Ky / Kx)
        if max(aspect, 1 / aspect) > MOST_SLENDER * (1 + 1e-9):
            raise ValueError(
                f"is {max(aspect, 1 / aspect):.0f} times as long as wide (counting √(kx/ky)), and the limit is "
                f"{MOST_SLENDER}; check x, y and k, or model a shorter part"
            )
        if self.face_loss and self.face_loss.h * self.box.area / sqrt(Kx * Ky) > MOST_FACE_LOSS:
            raise ValueError(
                f"loses heat so fast that h × area / (k × thickness) is over the limit of {MOST_FACE_LOSS:g}; "
                "check face_loss.h, and that lengths are in metres"
            )
        return self
