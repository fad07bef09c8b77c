"""What a project keeps of the work that led to its design: the start, the pinned designs and the objective's curve.

It is saved under the key `run`. Its designs are written whole, so that they stay what they were when the project's
own keys are edited by hand. Only a map is not repeated: {"same_as": PATH} names where it first stands in the file.
"""

from collections.abc import Iterable, Iterator
from math import isfinite
from typing import Any, NamedTuple

from heatgui.design import Design
from heatgui.errors import InputError
from heatgui.formats.migrations import Data
from heatgui.messages import Complaint, Message

KEY = "run"


class Pin(NamedTuple):
    name: str
    design: Design


class Step(NamedTuple):
    """The figures of one iterate, without its design."""

    index: int  # type: ignore[assignment]  # hides tuple.index, to read like an Iterate
    objective: float
    J: float
    length: float
    evaluations: int
    stop: str | None = None  # on the last step, why the run ended


class RunRecord(NamedTuple):
    start: Design | None = None  # the design before it was optimized
    pins: tuple[Pin, ...] = ()
    history: tuple[Step, ...] = ()
    outcome: str = ""  # why the run ended, as a sentence


NO_RUN = RunRecord()

_COLUMNS = {"index": int, "objective": float, "J": float, "length": float, "evaluations": int}


def steps_of(iterates: Iterable[Any]) -> tuple[Step, ...]:
    """Takes the figures from iterates, or from anything else that has them under the same names."""
    return tuple(
        Step(each.index, each.objective, each.J, each.length, each.evaluations, getattr(each, "stop", None))
        for each in iterates
    )


def design_data(design: Design) -> Data:
    """Gives a design's keys as a file holds them, without an empty name or description."""
    return {key: value for key, value in design.to_data().items() if value != ""}


def to_data(run: RunRecord, own: Data) -> Data:
    """Gives what is saved of the run, beside `own`, the keys of the project's design. It may be empty."""
    maps = {path: holder["values"] for path, holder in _with_values(own, "")}

    def written(design: Design, path: str) -> Data:
        data = design_data(design)
        for map_path, holder in _with_values(data, f"{path}."):
            if first := next((known for known, rows in maps.items() if rows == holder["values"]), None):
                holder["values"] = {"same_as": first}
            else:
                maps[map_path] = holder["values"]
        return data

    start = run.start and written(run.start, f"{KEY}.start")
    pins = [
        {"name": pin.name, "design": written(pin.design, f"{KEY}.pins[{i}].design")} for i, pin in enumerate(run.pins)
    ]
    steps = [step for step in run.history if isfinite(step.objective + step.J)]
    history = {name: [kind(getattr(step, name)) for step in steps] for name, kind in _COLUMNS.items() if steps}
    parts = {"start": start, "pins": pins, "history": history, "outcome": str(run.outcome)}
    return {key: part for key, part in parts.items() if part}


def from_data(data: object, own: Data) -> tuple[RunRecord, list[str]]:
    """Reads what `to_data` gave. A damaged part is left out with a note, since the design is good without it."""
    reader = _Reader(own)
    return reader.record(data), reader.notes


def map_holders(design: Data) -> Iterator[tuple[str, Data]]:
    """Yields each object in a design's keys that may have a map, with its path."""
    target = design.get("target")
    temperature = target.get("temperature") if isinstance(target, dict) else None
    for path, holder in (("source", design.get("source")), ("target.temperature", temperature)):
        if isinstance(holder, dict):
            yield path, holder


def _with_values(design: Data, prefix: str) -> Iterator[tuple[str, Data]]:
    """Yields each object in a design's keys that has a map's `values`, with the path of these in the file."""
    for path, holder in map_holders(design):
        if holder.get("values") is not None:
            yield f"{prefix}{path}.values", holder


class _Reader:
    def __init__(self, own: Data) -> None:
        self.notes: list[str] = []
        self._maps = {path: holder["values"] for path, holder in _with_values(own, "")}

    def record(self, data: object) -> RunRecord:
        if not isinstance(data, dict):
            self._leave_out(KEY, "it must be an object")
            return NO_RUN
        for key in sorted(data.keys() - set(RunRecord._fields)):
            self._leave_out(f"{KEY}.{key[:40]}", "it is not a key that belongs there")
        start = None if data.get("start") is None else self._design(data["start"], f"{KEY}.start")
        pins = tuple(self._pins(data.get("pins") or []))
        outcome = str(data.get("outcome") or "")
        history = self._history(data["history"], outcome) if data.get("history") else ()
        return RunRecord(start, pins, history, outcome)

    def _pins(self, entries: object) -> Iterator[Pin]:
        for i, entry in enumerate(entries if isinstance(entries, list) else [entries]):
            path = f"{KEY}.pins[{i}]"
            if not isinstance(entry, dict):
                self._leave_out(path, "it must be an object with a name and a design")
            elif design := self._design(entry.get("design"), f"{path}.design"):
                yield Pin(str(entry.get("name") or f"Pin {i + 1}"), design)

    def _design(self, data: object, path: str) -> Design | None:
        try:
            if isinstance(data, dict):
                self._fill_in_maps(data, path)
            return Design.from_data(data)
        except InputError as error:
            self._leave_out(path, str(error.faults[0]))
            return None

    def _fill_in_maps(self, data: Data, path: str) -> None:
        for map_path, holder in _with_values(data, f"{path}."):
            if isinstance(holder["values"], dict):
                first = str(holder["values"].get("same_as"))
                if first not in self._maps:
                    raise InputError(Complaint("lost_map", "shares the map {path}, which is gone", path=first[:80]))
                holder["values"] = self._maps[first]
            self._maps[map_path] = holder["values"]

    def _history(self, data: Any, outcome: str) -> tuple[Step, ...]:
        try:
            columns: list[list[Any]] = [list(map(kind, data[name])) for name, kind in _COLUMNS.items()]
            *earlier, last = (Step(*row) for row in zip(*columns, strict=True))
            is_sound = all(isfinite(value) for column in columns for value in column)
        except (KeyError, TypeError, ValueError, OverflowError):
            is_sound = False
        if not is_sound:
            self._leave_out(f"{KEY}.history", f"it needs lists of numbers, all of one length, as {', '.join(_COLUMNS)}")
            return ()
        return (*earlier, last._replace(stop=outcome or None))

    def _leave_out(self, path: str, reason: str) -> None:
        template = "{path} was left out, and will not be saved again: {reason}."
        self.notes.append(Message("damaged_run", template, path=path, reason=reason))
