"""What a curve can be in a design, and what the name of its layer says about that."""

import re
from functools import lru_cache
from typing import Literal

Role = Literal["plate", "hole", "channel", "keep-out", "region", "cell", "none"]

ROLES: dict[Role, str] = {
    "plate": "Plate",
    "hole": "Hole",
    "channel": "Channel",
    "keep-out": "Keep-out",
    "region": "Region",
    "cell": "Cell",
    "none": "Not used",
}

# The first that fits counts, so that "plate holes" are holes, and "channel walls" are no channel.
_NAMES: dict[Role, str] = {
    "none": r"walls?|dim(ension)?s?|annot\w*|notes?|texts?|title( ?block)?|border|construction|cent(re|er) ?marks?",
    "keep-out": r"keep ?outs?|no ?go",
    "hole": r"\w*holes?|bolts?|cut ?outs?|interior profiles",
    "channel": r"\w*channels?|cent(re|er) ?lines?|tub(es?|ing)|pipes?|ducts?|branch(es)?|headers?|manifolds?",
    "region": r"regions?|roi",
    "cell": r"cells?|batteries|^battery$",
    "plate": r"\w*plate|outline|outer profile",
}


@lru_cache(maxsize=1024)
def role_of(layer: str) -> Role | None:
    """The role that a layer's name tells, if any. Its words may be parted by signs, digits or capitals."""
    words = " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", layer[:200])).lower()
    return next((role for role, names in _NAMES.items() if re.search(rf"\b(?:{names})\b", words)), None)
