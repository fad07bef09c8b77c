"""What the name of a column says about a cell."""

import re

from heatgui.formats import units
from heatgui.formats.tables import headers

SIZES = ("width", "length", "height", "depth", "thickness")
"""These name a size without saying along which axis it lies."""

_QUALIFIERS = {
    "centre": r"c|cent(?:re|er|roid)|mid(?:dle)?|m|mitte(?:lpunkt)?|zentrum",
    "start": r"s|start|begin|min|left|bottom|lower|corner|origin|from|ll|ecke|links|unten",
    "end": r"e|end|max|right|top|upper|to|ur|rechts|oben",
    "size": r"d|δ|delta|size|dim(?:ension)?|l|len(?:gth)?|span|extent|width|height|größe|länge",
    "": r"pos(?:ition)?|[ck]oord\w*|loc(?:ation)?|offset|\d",
}
_QUALIFIER = "|".join(_QUALIFIERS.values())
_COMPOUND = re.compile(rf"([xy])({_QUALIFIER})|({_QUALIFIER})([xy])")  # such as xmin, or dx
_FILLERS = re.compile(r"cells?|zellen?|block|battery|of|the|in|along|per|[cµμum]?m|inch(?:es)?|mils?|ft|deg(?:rees)?")
_ALONE = {
    "x start": r"left|links",
    "x end": r"right|rechts",
    "y start": r"bottom|unten",
    "y end": r"top|oben",
    "width": r"width|w|b|breadth|breite|largeur",
    "length": r"length|len|l|länge|laenge|longueur",
    "height": r"height|h|höhe|hoehe|hauteur",
    "depth": r"depth|tiefe",
    "thickness": r"thickness|dicke",
    "diameter": r"(?:outer )?(?:diameter|diam?|d|od|durchmesser|diamètre)",
    "radius": r"radius|r",
    "angle": r"angle|rotation|rot|orientation|winkel|drehung",
}
_POWER = re.compile(r"power|heat\w*|watts?|p|q[a-z]{0,3}|loss(?:es)?|dissipation|\w*leistung|w.rme\w*|puissance")
_NOT_POWER = {"capacity", "coefficient", "specific", "electric", "electrical", "rated", "conductivity"}
_RESISTANCE = re.compile(r"r ?th(?:ermal)?|.*resistance|.*widerstand|r contact|r tim")
_ELECTRIC = re.compile(r"ohm|[ΩΩ]|internal|electric|innen|dc ?i?r", re.IGNORECASE)
_NAME = re.compile(r"name|label|tag|bezeichnung|nom|ref(?:des|erence)?")
_NUMBER = re.compile(r"(?:id|no|nr|number|index|unit)?")  # or just "Cell", or "#"


def meaning(label: str) -> str | None:
    """Gives "x" or "y" with any of " centre", " start", " end" and " size", one of SIZES, or another role."""
    label = re.sub("[Øø⌀Φ]", "diameter ", label)
    if units.resistance_unit(label):
        return "resistance"
    if units.value_unit(label) in units.HEAT:
        return "power"
    words = [word for word in headers.words(label) if not _FILLERS.fullmatch(word)]
    phrase = " ".join(words)
    if placed := _along_an_axis(words):
        return placed
    if alone := next((role for role, pattern in _ALONE.items() if re.fullmatch(pattern, phrase)), None):
        return alone
    if _RESISTANCE.fullmatch(phrase):
        return None if _ELECTRIC.search(label) else "resistance"
    if says_power(label):
        return "power"
    if _NAME.fullmatch(phrase):
        return "name"
    return "number" if label and not units.unit_in(label) and _NUMBER.fullmatch(phrase) else None


def says_power(label: str) -> bool:
    """Tells whether the words of a name, and not only its unit, are those of a heat."""
    words = headers.words(label)
    return any(map(_POWER.fullmatch, words)) and not _NOT_POWER & set(words)


def _along_an_axis(words: list[str]) -> str | None:
    parts = [part for word in words for part in _split(word)]
    axes = [part for part in parts if part in ("x", "y")]
    others = [part for part in parts if part not in axes]
    kinds = [next((kind for kind, form in _QUALIFIERS.items() if re.fullmatch(form, part)), None) for part in others]
    if len(axes) != 1 or None in kinds:
        return None
    return " ".join([axes[0], *filter(None, kinds)][:2])


def _split(word: str) -> list[str]:
    found = _COMPOUND.fullmatch(word)
    return [part for part in found.groups() if part] if found else [word]
