"""Channels that lie where they should, but have faults that the user can mend on the plate."""

from collections.abc import Sequence
from typing import Any

from heatgui.design import Branch, Channel, Design
from heatgui.errors import InputError
from heatgui.messages import kind_of

_FLAWS = ("dead_end", "through_hole", "lines_cross", "channels_cross", "crosses_itself")


class FlawedChannels(InputError):
    """The channels have faults at places on the plate. `design` holds them unchecked, for the window to mend."""

    design: Design


def with_channels(design: Design, drawn: Sequence[dict[str, Any]]) -> Design:
    """The design with channels of these fields. Raises FlawedChannels if moving them would not mend their faults."""
    try:
        return design.replace(channels=drawn)
    except InputError as error:
        if not all(kind_of(fault.message) in _FLAWS for fault in error.faults):
            raise
        flawed = FlawedChannels(*error.faults)
        flawed.design = design.replace_unchecked(channels=tuple(_unchecked(Channel, fields) for fields in drawn))
        raise flawed from None


def _unchecked(kind: Any, fields: dict[str, Any]) -> Any:
    exact = {"points": tuple(map(tuple, fields["points"])), "corners": tuple(fields.get("corners", ()))}
    if "branches" in fields:
        exact["branches"] = tuple(_unchecked(Branch, branch) for branch in fields["branches"])
    return kind.model_construct(**fields | exact)
