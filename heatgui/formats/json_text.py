"""JSON as people type it, and as they like to read it."""

import json
import re
from collections import Counter
from typing import Any

from heatgui.errors import InputError
from heatgui.messages import Complaint

_CONTEXT = 25  # characters that are quoted on each side of an error
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_COMMENT = re.compile(rf"({_STRING})|//.*|#.*|/\*[\s\S]*?(?:\*/|\Z)|```\w*")
_CURLY = re.compile(rf"({_STRING})|[“”„]([^“”\n]*)[“”]|'([^'\n]*)'")
_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*[\]}}])")
_LOOKALIKE = re.compile(rf"({_STRING})|([−–])|[\xa0\u2000-\u200b\u202f\u3000]")


def parse(text: str) -> Any:
    """Forgives comments, a comma before a bracket, and what a word processor does to quotes and spaces."""
    try:
        try:
            return json.loads(text, object_pairs_hook=_without_repeats, strict=False)
        except json.JSONDecodeError:
            return json.loads(_tidy(text), object_pairs_hook=_without_repeats, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(_syntax_complaint(error)) from None
    except (RecursionError, ValueError):
        message = Complaint("oversized_json", "has brackets nested too deeply, or a number that is too long; mend it")
        raise InputError(message) from None


def _syntax_complaint(error: json.JSONDecodeError) -> Complaint:
    near = error.doc[max(error.pos - _CONTEXT, 0) : error.pos + _CONTEXT]
    if "\\" in error.doc[max(error.pos - 1, 0) : error.pos + 1]:
        cure = "write a path with / between folders"
    else:
        cure = "check the commas, quotes and brackets there, and write decimals with a point"
    return Complaint(
        "bad_json",
        "is not valid JSON at line {line}, column {column}, near '{near}' ({reason}); {cure}",
        line=error.lineno,
        column=error.colno,
        near=" ".join(near.split()),
        reason=error.msg.lower(),
        cure=cure,
    )


def write(value: Any, indent: str = "") -> str:
    """Gives the JSON with one key a line, and one point or one row of a map a line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{json.dumps(key)}: {write(part, inner)}" for key, part in value.items()]
    elif isinstance(value, list) and value and isinstance(value[0], list | dict):
        lines = [write(part, inner) for part in value]
    else:
        return json.dumps(value, ensure_ascii=False)
    ends = "{}" if isinstance(value, dict) else "[]"
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{ends[1]}"


def _tidy(text: str) -> str:
    """Makes strict JSON of what people type. Every line stays where it was, so that an error's place is still right."""
    text = _CURLY.sub(lambda found: found[1] or f'"{found[2] or found[3] or ""}"', text)
    text = _COMMENT.sub(lambda found: found[1] or re.sub(r".", " ", found[0]), text)
    text = _LOOKALIKE.sub(lambda found: found[1] or ("-" if found[2] else " "), text)
    return _LAST_COMMA.sub(lambda found: found[1] or " ", text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    merged = dict(pairs)
    if len(merged) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(Complaint("repeated_key", "has the key '{key}' twice in one object; keep one", key=key[:40]))
    return merged
