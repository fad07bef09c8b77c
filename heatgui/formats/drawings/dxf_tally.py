"""The size of a DXF file, told from its bytes: parsing a large one takes a hundred times as long."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise

from heatgui.formats.drawings import tally
from heatgui.formats.drawings.tally import POINTS_OF_A_CIRCLE, POINTS_OF_A_CURVE, Tally

BINARY = b"AutoCAD Binary DXF"

_RECORD = re.compile(rb"\n *0\r?\n(3?[A-Z][A-Z0-9_]*)(?= *\r?\n)")
_BINARY_RECORD = re.compile(rb"\0(LINE|ARC|CIRCLE|ELLIPSE|LWPOLYLINE|POLYLINE|VERTEX|SPLINE|MLINE|INSERT|M?TEXT)\0")
_POINTS = {b"LINE": 2, b"ARC": POINTS_OF_A_CURVE, b"CIRCLE": POINTS_OF_A_CIRCLE, b"ELLIPSE": POINTS_OF_A_CIRCLE}
_LISTS_POINTS = (b"LWPOLYLINE", b"MLINE", b"SPLINE")
_NO_ENTITIES = (b"VERTEX", b"SEQEND", b"ATTRIB")
_POINTS_OF_A_CONTROL = POINTS_OF_A_CURVE // 3  # a cubic piece takes up to three control points


def check(content: bytes) -> None:
    """Raises InputError if the drawing is over the limits, with its blocks counted as often as they are inserted."""
    is_binary = content.startswith(BINARY)
    tally.check_size(0, content.count(b"\nVERTEX"))  # millions of records would take seconds to go through
    blocks: dict[object, Tally] = defaultdict(Tally)
    block = blocks[None]
    in_all = Tally()
    is_drawn = is_binary
    for kind, body in _records(content, _BINARY_RECORD if is_binary else _RECORD):
        if kind == b"SECTION":
            is_drawn = _value(body, 2) in (b"BLOCKS", b"ENTITIES")
        elif kind in (b"BLOCK", b"ENDBLK"):
            block = blocks[_value(body, 2) if kind == b"BLOCK" else None]
        elif is_drawn and kind != b"ENDSEC":
            points = _points(kind, body, is_binary)
            for count in (block, in_all):
                count.entities += kind not in _NO_ENTITIES
                count.points += points
            tally.check_size(in_all.entities, in_all.points)
            if kind == b"INSERT" and not is_binary:
                block.uses[_value(body, 2)] += _count(body, 70) * _count(body, 71)
    tally.check_with_uses(None, blocks.__getitem__)


def _records(content: bytes, start: re.Pattern[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The kind and the tags of each record."""
    content = b"\n" + content.removeprefix(b"\xef\xbb\xbf")
    for found, following in pairwise(chain(start.finditer(content), [None])):
        assert found
        yield found[1], content[found.end() : following.start() if following else None]


def _points(kind: bytes, body: bytes, is_binary: bool) -> int:
    if kind not in _LISTS_POINTS:
        return _POINTS.get(kind, 1)

    def tags(code: int) -> int:
        if is_binary:
            return body.count(code.to_bytes(2, "little"))
        return sum(body.count(form % code) for form in (b"\n %d\n", b"\n %d\r", b"\n%d\n", b"\n%d\r"))

    if kind == b"LWPOLYLINE":
        straight = len(re.findall(rb"\n ?42\r?\n0(?:\.0*)?(?=\r?\n)", body)) if tags(42) else 0
        return tags(10) + POINTS_OF_A_CURVE * (tags(42) - straight)
    return tags(11) if kind == b"MLINE" else _POINTS_OF_A_CONTROL * max(tags(10), tags(11))


def _value(body: bytes, code: int) -> bytes:
    """The first value with this group code, in capitals, or nothing."""
    lines = body[:2000].split(b"\n")[1:]
    pairs = zip(lines[::2], lines[1::2], strict=False)
    return next((value.strip().upper() for given, value in pairs if given.strip() == b"%d" % code), b"")


def _count(body: bytes, code: int) -> int:
    """The columns (70) or the rows (71) in which a block is inserted."""
    value = _value(body, code)
    return max(int(value), 1) if value.isdigit() else 1
