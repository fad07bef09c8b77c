"""Reading and replacing one value deep inside an immutable design."""

from typing import Any

from heatgui.design.value import Value

Path = tuple[str | int, ...]  # such as ("channels", 0, "duct", "width")


def get(value: Any, path: Path) -> Any:
    """None where the design has no such part."""
    for step in path:
        if isinstance(step, str):
            value = getattr(value, step, None)
        else:
            value = value[step] if isinstance(value, tuple) and step < len(value) else None
    return value


def put(value: Any, path: Path, new: Any) -> Any:
    """A checked copy. An index just past the end of a tuple appends to it."""
    if not path:
        return new
    step, inner = path[0], put(get(value, path[:1]), path[1:], new)
    if isinstance(step, str):
        assert isinstance(value, Value)
        return value.replace(**{step: inner})
    return (*value[:step], inner, *value[step + 1 :])


def without(value: Any, path: Path) -> Any:
    """A copy that lacks this entry of a tuple, or has None for this field."""
    if isinstance(last := path[-1], str):
        return put(value, path, None)
    entries = get(value, path[:-1])
    return put(value, path[:-1], entries[:last] + entries[last + 1 :])
