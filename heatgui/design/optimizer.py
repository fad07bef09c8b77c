"""The optimizer's settings."""

from typing import Literal, Self

from pydantic import model_validator

from heatgui.design.value import Count, FaultsFound, Number, Positive, Value, parameter
from heatgui.errors import Fault
from heatgui.messages import Complaint


class Optimizer(Value):
    method: Literal["sqp", "cg", "steepest", "balance"] = parameter(
        "Method",
        "sqp holds the limits. cg and steepest are the paper's algorithm, and ignore them. "
        "balance keeps the shape, and sizes each stretch.",
        "sqp",
    )
    ell: Number | None = parameter(
        "Smoothing length",
        "Of the Sobolev gradient. Longer gives smoother steps. Left out, it follows the plate's size.",
        None,
        symbol="ℓ",
        unit="m",
        ge=0,
    )
    alpha: Number = parameter(
        "Length penalty", "Adds α/2 (L − L₀)² to the objective, which pulls the length to L₀.", 0.0, symbol="α", ge=0
    )
    L0: Number | None = parameter(
        "Wanted length", "What the length penalty pulls towards.", None, symbol="L₀", unit="m", ge=0
    )
    tol_J: Positive | None = parameter(
        "Objective tolerance",
        "Stop when an iteration gains less than this fraction. Left out, 1e-3 for cg and steepest. For sqp 1e-4, "
        "or from 4e-4 to 2e-3 with a hottest place, a build or a computed γ.",
        None,
        symbol="εJ",
    )
    tol_step: Positive = parameter(
        "Step tolerance", "Stop when the channel moves less than this fraction of the plate's size.", 1e-8, symbol="ετ"
    )
    max_iterations: Count = parameter("Iterations at most", "Stop after so many.", 400, ge=0, le=100_000)
    starts: Count = parameter(
        "Starts", "Over 1, generated layouts are tried besides yours, and the best wins.", 1, ge=1, le=1000
    )
    seed: Count = parameter("Seed", "The same seed gives the same generated starts.", 0, ge=0)

    @property
    def holds_limits(self) -> bool:
        return self.method in ("sqp", "balance")

    @property
    def keeps_shape(self) -> bool:
        return self.method == "balance"

    def penalty(self, length: float) -> tuple[float, float]:
        """α/2 (L − L0)², and its derivative by L."""
        excess = length - (self.L0 or 0.0)
        return self.alpha / 2 * excess**2, self.alpha * excess

    @model_validator(mode="after")
    def _penalty_has_a_length(self) -> Self:
        if self.alpha and self.L0 is None:
            message = Complaint("missing", "is missing; the penalty alpha needs a length to pull towards")
            raise FaultsFound(Fault(message, "L0"))
        return self
