"""Reading and replacing one value deep inside an immutable design."""

from typing import Any

from heatgui.design.value import Value

Path = tuple[str | int, ...]  # such as ("channels", 0, "duct", "width")


def get(value: Any, path: Path) -> Any:
    """Gives the value at a path, or None where the design has no such part."""
    for step in path:
        if isinstance(step, str):
            value = getattr(value, step, None)
        else:
            value = value[step] if isinstance(value, tuple) and step < len(value) else None
    return value


def put(value: Any, path: Path, new: Any) -> Any:
    """Gives a checked copy with a new value at a path. An index just past the end of a tuple appends to it."""
    if not path:
        return new
    step = path[0]
    inner = put(get(value, path[:1]), path[1:], new)
    if isinstance(step, str):
        assert isinstance(value, Value)
        return value.replace(**{step: inner})
    return (*value[:step], inner, *value[step + 1 :])


def put_unchecked(value: Any, path: Path, new: Any) -> Any:
    """The same as `put`, but the copy may be faulty. `new` must be of the field's exact type."""
    if not path:
        return new
    step = path[0]
    inner = put_unchecked(get(value, path[:1]), path[1:], new)
    if isinstance(step, str):
        return value.replace_unchecked(**{step: inner})
    return (*value[:step], inner, *value[step + 1 :])


def as_text(path: Path) -> str:
    """The path as a fault gives it, such as "channels[0].duct"."""
    return "".join(f".{step}" if isinstance(step, str) else f"[{step}]" for step in path).removeprefix(".")


def fields_of(value: Value) -> dict[str, Any]:
    """The fields by name. Iterating over a value would also give what it has cached."""
    return {name: getattr(value, name) for name in type(value).model_fields}
