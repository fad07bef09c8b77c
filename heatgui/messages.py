"""What heatgui tells its user, as typed values whose sentence is made last.

A Message is a string, so that the public `message`, `notes` and `warnings` are strings. Code never reads that string:
it asks for the `kind` and the `fields`, and the window words the same message again in the units that it shows.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, Self


class Quantity(NamedTuple):
    """A value in a unit of the project file, such as "m" or "Pa"."""

    value: float
    unit: str


class Place(NamedTuple):
    """A place on the plate, as x + iy in metres."""

    z: complex


class Given(NamedTuple):
    """The value that was refused. It reads ", not 5", and is left out where the user typed it in other units."""

    text: str


Measured = Quantity | Place | Given


def in_file_units(field: Measured) -> str:
    if isinstance(field, Quantity):
        return f"{field.value:.4g} {field.unit}".strip()
    if isinstance(field, Place):
        return f"({field.z.real:.4g}, {field.z.imag:.4g}) m"
    return f", not {field.text}"


class Message(str):
    """A `kind` names what happened. The `template` words it, with the `fields` in braces as for str.format.

    The template is always a literal of ours. Text from a user or a file goes into a field.
    """

    kind: str
    template: str
    fields: Mapping[str, Any]

    def __new__(cls, kind: str, template: str, /, **fields: Any) -> Self:
        message = super().__new__(cls, _filled(template, fields, in_file_units))
        message.kind = kind
        message.template = template
        message.fields = fields
        return message

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[str, str]]:
        return partial(type(self), **self.fields), (self.kind, self.template)


class Complaint(Message):
    """A message whose subject is the thing at fault, so that it begins with a verb: "must be a number"."""


def kind_of(text: str) -> str:
    """The kind of a message. Plain text has none."""
    return text.kind if isinstance(text, Message) else ""


def worded(text: str, show: Callable[[Measured], str]) -> str:
    """The text of a message, with its quantities and places written by `show`. Plain text stays as it is."""
    return _filled(text.template, text.fields, show) if isinstance(text, Message) else text


def _filled(template: str, fields: Mapping[str, Any], show: Callable[[Measured], str]) -> str:
    def written(field: Any) -> Any:
        if isinstance(field, Measured):
            return show(field)
        return worded(field, show) if isinstance(field, Message) else field

    return template.format(**{name: written(field) for name, field in fields.items()})
