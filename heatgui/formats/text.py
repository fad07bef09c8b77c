"""Bytes into text, however the program that saved them encoded it."""

import codecs
import re

from heatgui.errors import InputError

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


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("heatgui-western", _as_western)


def decode(content: bytes, exactly: bool = False) -> str:
    """The text, with \\n between lines.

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
                raise InputError(f"has text in an unknown code page in line {line}; save it as UTF-8") from None
            text = _CELSIUS.sub("°C", _DEGREES.sub("°", content.decode("utf-8", "heatgui-western")))
    text = text.rstrip("\x00\x1a")
    if len(_CONTROLS.findall(text[:4096])) > 4 + len(text[:4096]) // 50:
        raise InputError("is neither text nor of a binary kind that heatgui reads; export it as CSV")
    for old, new in (("\ufeff", ""), ("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n")):
        text = text.replace(old, new)
    return text


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:4096:2], content[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.6 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding
    return None
