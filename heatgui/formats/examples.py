"""The projects that ship with heatgui."""

import json

from heatgui.bundled import bundled
from heatgui.design import Design
from heatgui.errors import InputError

FIRST = "pouch"

_FOLDER = bundled("resources") / "examples"


def names() -> list[str]:
    """The realistic plates, and then the paper's cases."""
    found = (path.stem for path in _FOLDER.glob("*.json"))
    return sorted(found, key=lambda name: (name != FIRST, name.startswith("paper"), name))


def load(name: str) -> Design:
    if name not in names():
        raise InputError(f"There is no example '{name}'; choose one of {', '.join(names())}")
    data = json.loads((_FOLDER / f"{name}.json").read_bytes())
    del data["format"]
    return Design.from_data(data)
