"""What the user can say about a drawing."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from heatgui.formats.drawings.layers import Role

_ONLY_ONE: tuple[Role, ...] = ("plate", "region")


@dataclass(frozen=True)
class CurveChoices:
    roles: tuple[Role, ...]  # of each of the drawing's strokes
    unit: str
    place: Literal["drawn", "centred", "fit"] = "drawn"
    corners: Literal["auto", "smooth", "straight"] = "auto"  # between the points of a polyline
    reverse: bool = False  # whether the inlet is the next port
    close: bool = False  # whether an open channel is made a loop
    ports: Literal["edge", "face"] = "edge"  # where an end that is not on an edge belongs
    inlet: complex | None = None  # in the drawing's coordinates: the port that is to be its channel's inlet

    def with_role(self, indices: Iterable[int], role: Role) -> "CurveChoices":
        """The choices with this role for these strokes. There is one plate and one region, which goes to the first."""
        chosen = set(list(indices)[: 1 if role in _ONLY_ONE else None])
        kept = ("none" if old == role and role in _ONLY_ONE else old for old in self.roles)
        return replace(self, roles=tuple(role if i in chosen else old for i, old in enumerate(kept)))
