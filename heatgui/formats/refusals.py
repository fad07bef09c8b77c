"""How a reader refuses a file."""

from typing import Any

from heatgui.errors import InputError
from heatgui.messages import Complaint

QUOTED = 40  # characters of a file's own text that a message repeats


def refused(kind: str, template: str, /, **fields: Any) -> InputError:
    """Makes the error for a complaint whose subject is the file, such as "has no numbers"."""
    return InputError(Complaint(kind, template, **fields))
