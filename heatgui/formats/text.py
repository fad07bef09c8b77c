"""Bytes into text, however the program that saved them encoded it."""

import codecs
import re

from heatgui.formats.refusals import refused

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# The degree sign in the code pages of DOS, the old Mac, Japan, China and Korea, as Windows-1252 shows it.
_DEGREES = re.compile(r"(?:¡ã|¡Æ|\ufffd‹|ø|¡)(?=[CF]\b)")
_CELSIUS = re.compile(r"¡æ|¡É|\ufffdŽ")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x80-\xff].[\x80-\xff].[\x80-\xff]")
_START = 4096  # bytes or characters, which show what a file is
_STRAY_CONTROLS = 4  # text may have so many control characters, and this share more
_STRAY_SHARE = 0.02
_MOSTLY_ZEROS = 0.6  # of the high bytes of UTF-16 text, even with Asian labels
_HARDLY_ZEROS = 0.1  # of its low bytes


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("heatgui-western", _as_western)


def decode(content: bytes, exactly: bool = False) -> str:
    """Gives the text, with \\n between lines.

    What is not Unicode is read as Windows-1252. Digits and separators are the same in every code page, so a
    wrong guess can garble a label but never a number. Where the words matter, `exactly` refuses what does not look
    Western.
    """
    if encoding := _wide_encoding(content):
        text = content.decode(encoding, "replace")
    else:
        try:
            text = content.decode()
        except UnicodeDecodeError:
            if exactly and (run := _NOT_WESTERN.search(content)):
                line = content.count(b"\n", 0, run.start()) + 1
                template = "has text in an unknown code page in line {line}; save it as UTF-8"
                raise refused("unknown_encoding", template, line=line) from None
            text = _CELSIUS.sub("°C", _DEGREES.sub("°", content.decode("utf-8", "heatgui-western")))
    text = text.rstrip("\x00\x1a")
    if _is_binary(text[:_START]):
        raise refused("unknown_binary", "is neither text nor of a binary kind that heatgui reads; export it as CSV")
    for old, new in (("\ufeff", ""), ("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n")):
        text = text.replace(old, new)
    return text


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:_START:2], content[1:_START:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > _MOSTLY_ZEROS * len(high) and low.count(0) < _HARDLY_ZEROS * len(low):
            return encoding
    return None


def _is_binary(start: str) -> bool:
    return len(_CONTROLS.findall(start)) > _STRAY_CONTROLS + _STRAY_SHARE * len(start)
