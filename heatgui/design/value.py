"""The base of every part of a design: immutable, checked when made, its parameters declared once."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Any, NamedTuple, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic._internal._model_construction import ModelMetaclass
from pydantic_core import ErrorDetails, PydanticUndefined

from heatgui.errors import Fault, InputError

LARGEST = 1e15  # with SMALLEST, far outside any real plate, and far enough inside floating point
SMALLEST = 1e-15


class FaultsFound(ValueError):
    """Raised by a validator: faults whose paths start at the value under test."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults


def _not_a_flag(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _in_reach(value: float) -> float:
    if not abs(value) <= LARGEST:
        raise ValueError(f"must be a finite number under {LARGEST:g} in size, not {value:g}")
    return value


def _positive(value: float) -> float:
    if value < SMALLEST:
        raise ValueError(f"must be greater than {SMALLEST if value > 0 else 0:g}, not {value:g}")
    return value


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if not span[1] - span[0] > max(1e-9 * abs(span[0]), 1e-9):
        raise ValueError(f"must be [low, high] with low under high, not [{span[0]:g}, {span[1]:g}]")
    return span


Number = Annotated[float, BeforeValidator(_not_a_flag), AfterValidator(_in_reach)]
Positive = Annotated[Number, AfterValidator(_positive)]
Count = Annotated[int, BeforeValidator(_not_a_flag)]
Span = Annotated[tuple[Number, Number], AfterValidator(_rising)]
Point = tuple[Number, Number]


class Parameter(NamedTuple):
    """What a panel or a reference page says about one field."""

    label: str
    symbol: str
    unit: str  # as in the project file
    help: str
    required: bool
    default: Any


def parameter(
    label: str, help: str, default: Any = PydanticUndefined, *, symbol: str = "", unit: str = "", **bounds: Any
) -> Any:
    """Declares a field of a Value. `bounds` are pydantic's, such as ge=0."""
    extra = {"symbol": symbol, "unit": unit}
    return Field(default, title=label, description=help, json_schema_extra=dict(extra), **bounds)


class _ReportsFaults(ModelMetaclass):
    """Turns pydantic's error into ours. An __init__ would not do: it also runs for each nested value."""

    def __call__(cls: Any, **fields: Any) -> Any:
        return cls.from_data(fields)


class Value(BaseModel, metaclass=_ReportsFaults):
    """Making one with bad fields raises InputError, with all the faults."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def from_data(cls, data: object) -> Self:
        """From dictionaries and lists, as in the project file."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            faults = (fault for details in error.errors() for fault in _faults(details))
            raise InputError(*dict.fromkeys(faults)) from None

    def to_data(self) -> dict[str, Any]:
        """The inverse of from_data. Fields that are not set are left out."""
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        return self.from_data(self._fields() | changes)

    def replace_unchecked(self, **changes: Any) -> Self:
        """The same, for changes that are known to be valid and of the fields' exact types."""
        return self.model_construct(**self._fields() | changes)

    def _fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in type(self).model_fields}

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        described = {}
        for name, field in cls.model_fields.items():
            extra: Any = field.json_schema_extra
            required = field.is_required()
            words = (field.title or name, extra["symbol"], extra["unit"], field.description or "")
            described[name] = Parameter(*words, required, None if required else field.default)
        return described


_PLAIN_WORDS = {
    "missing": "is missing",
    "model_type": "must be an object, in { }",
    "tuple_type": "must be a list, in [ ]",
    "float_parsing": "must be a number",
    "float_type": "must be a number",
}


@cache
def _all_keys() -> list[str]:
    return sorted({name for kind in Value.__subclasses__() for name in kind.model_fields})


def _faults(error: ErrorDetails) -> Iterator[Fault]:
    # A step in <angle brackets> is the tag of one form of a value, and no key of the file.
    steps = [f"[{step}]" if isinstance(step, int) else f".{step}" for step in error["loc"]]
    path = "".join(step for step in steps if not step.startswith(".<"))
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, FaultsFound):
        for fault in cause.faults:
            inner = fault.path if fault.path[:1] in ("", "[") else f".{fault.path}"
            yield fault._replace(path=(path + inner).removeprefix("."))
        return
    if cause is not None:
        message = str(cause)
    elif error["type"] == "extra_forbidden":
        key = str(error["loc"][-1])
        close = get_close_matches(key, [known for known in _all_keys() if known != key], 1)
        message = "is not a key that belongs here; " + (f"did you mean '{close[0]}'?" if close else "remove it")
    else:
        message = _PLAIN_WORDS.get(error["type"]) or error["msg"].replace("Input should", "must")
        message = message.replace("Tuple should", "must").replace(" after validation", "")
        if isinstance(error["input"], str | int | float | None):
            message += f", not {repr(error['input'])[:40]}"
    yield Fault(message, path.removeprefix("."))
