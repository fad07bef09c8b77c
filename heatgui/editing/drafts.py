"""A drawing with a fault in it, kept beside the last sound design until it is mended."""

from typing import Any, NamedTuple

from heatgui.design import Design
from heatgui.design.value import Value
from heatgui.editing import paths
from heatgui.editing.finding import item_with_path
from heatgui.errors import Fault, InputError
from heatgui.messages import Complaint, Message, kind_of

_MENDED_IN_THE_SETTINGS = ("needs_duct", "branched_ramp")  # these have no place on the plate


class Draft(NamedTuple):
    design: Design  # unchecked: good for drawing and for editing shapes, and for nothing else
    error: InputError


def judged(drawn: Design, sound: Design) -> Design | Draft:
    """The drawing as a checked design, or else as a draft. A fault that cannot be shown and mended is raised."""
    try:
        return checked(drawn, sound)
    except InputError as error:
        if all(map(_can_be_mended, error.faults)):
            return Draft(drawn, error)
        raise


def checked(drawn: Design, sound: Design) -> Design:
    """The drawing as a checked design. The parts that it shares with the sound design are not checked again."""
    faults: list[Fault] = []
    design = _checked(drawn, sound, (), faults)
    if faults:
        raise InputError(*(_with_subject(fault, drawn) for fault in faults))
    return design


def carried(draft: Draft, before: Design, after: Design) -> Design | Draft:
    """The draft, with the change that turned `before` into `after`. That change may have mended it."""
    merged = _merged(before, draft.design, after)
    try:
        return checked(merged, after)
    except InputError as error:
        return Draft(merged, error)


def _can_be_mended(fault: Fault) -> bool:
    return fault.place is not None or kind_of(fault.message) in _MENDED_IN_THE_SETTINGS


def _checked(part: Any, sound: Any, path: paths.Path, faults: list[Fault]) -> Any:
    """Checks from the innermost values outwards, and adds what it finds to `faults`."""
    if part is sound:
        return part
    if _holds_values(part):
        known = {id(entry) for entry in sound or ()}
        return tuple(
            entry if id(entry) in known else _checked(entry, paths.get(sound, (i,)), (*path, i), faults)
            for i, entry in enumerate(part)
        )
    if not isinstance(part, Value):
        return part
    found = len(faults)
    fields = paths.fields_of(part)
    fields = {name: _checked(fields[name], getattr(sound, name, None), (*path, name), faults) for name in fields}
    if len(faults) == found:
        try:
            return part.from_data(fields)
        except InputError as error:
            faults += [fault.within(paths.as_text(path)) for fault in error.faults]
    return part


def _holds_values(part: Any) -> bool:
    return isinstance(part, tuple) and any(isinstance(entry, Value) for entry in part)


def _with_subject(fault: Fault, drawn: Design) -> Fault:
    """A complaint about a shape begins with that shape's noun."""
    item = item_with_path(drawn, fault.path)
    if item is None or fault.place is None or not isinstance(fault.message, Complaint):
        return fault
    return fault._replace(message=Message(fault.message.kind, "the {noun} {rest}", noun=item.noun, rest=fault.message))


def _merged(base: Any, drawn: Any, changed: Any) -> Any:
    """Both changes to `base`. Where they contradict each other, the drawing holds."""
    if drawn == base:
        return changed
    if changed == base:
        return drawn
    if isinstance(base, Value) and type(base) is type(drawn) is type(changed):
        fields = {
            name: _merged(*(getattr(each, name) for each in (base, drawn, changed))) for name in paths.fields_of(base)
        }
        return drawn.replace_unchecked(**fields)
    if _holds_values(base) and len(drawn) >= len(base) == len(changed):
        return (*map(_merged, base, drawn, changed), *drawn[len(base) :])
    return drawn
