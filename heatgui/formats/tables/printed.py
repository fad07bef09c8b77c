"""Arrays as Python, NumPy, JSON, R, Mathematica and MATLAB print them, put with one row on each line."""

import re

_START = re.compile(r"\s*(?:[\w.]+\s*=\s*)?(?:[\w.]*(?:array|matrix|tensor)\()?(?=[\[{(][\s\[{('\"]*(?:[-+.\d]|n[pa]))")
_SCALAR = re.compile(r"(?:np|numpy)\.(?:float|u?int)\d+\(([^()]*)\)")
_TRAILER = re.compile(r"(?:,\s*(?:dtype=[\w.]+|shape=\([\d, ]+\)))+\s*\)")
_NESTED = re.compile(r"[\[{(]\s*[\[{(]")
_ROW = re.compile(r"[\[{(][^\[\]{}()]*[\]})]")
_BETWEEN_ROWS = re.compile(r"(?<=[\]})])[ ,]*(?=[\[{(])")
_R_HEADER = re.compile(r"\s*\[,1\]")
_R_LABEL = re.compile(r"\[(?:,(\d+)|(\d+),)\]")
_MATLAB = re.compile(r"\[([^\[\]\n]*;[^\[\]\n]*)\];?\s*")


def in_rows(text: str) -> str:
    """Gives a printed array with a line for each row. Any other text stays as it is."""
    if _R_HEADER.match(text):
        return _R_LABEL.sub(lambda label: f"C{label[1]}" if label[1] else f"R{label[2]}", text)
    start = _START.match(text)
    if start is None:
        return text
    body = _TRAILER.sub("", _SCALAR.sub(r"\1", text[start.end() :]))
    if on_one_line := _MATLAB.fullmatch(body):
        return on_one_line[1].replace(";", "\n")
    is_nested = bool(_NESTED.match(body))
    if not is_nested and len(_ROW.findall(body)) < 2:
        return text
    body = _ROW.sub(lambda row: row[0].replace("\n", " "), body)
    if is_nested:
        body = _BETWEEN_ROWS.sub("\n", body.replace("(", "[").replace(")", "]"))
    return "\n" * start[0].count("\n") + body
