"""The projects that ship with heatgui."""

import json
from functools import cache
from typing import Any

from heatgui.bundled import bundled
from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats.migrations import migrate
from heatgui.messages import Message

FIRST = "pouch"

_FOLDER = bundled("resources") / "examples"


def names() -> list[str]:
    """Lists the realistic plates, and then the paper's cases."""
    found = (path.stem for path in _FOLDER.glob("*.json"))
    return sorted(found, key=lambda name: (name != FIRST, name.startswith("paper"), name))


def load(name: str) -> Design:
    if name not in names():
        template = "There is no example '{name}'; choose one of {names}"
        raise InputError(Message("no_example", template, name=name, names=", ".join(names())))
    data, _ = migrate(_data(name))
    return Design.from_data(data)


@cache
def descriptions() -> frozenset[str]:
    return frozenset(_data(name)["description"] for name in names())


def _data(name: str) -> Any:
    return json.loads((_FOLDER / f"{name}.json").read_bytes())
