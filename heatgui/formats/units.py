"""The units that files come in, and how they are spelt there."""

import re
import unicodedata

METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "pt": 0.0254 / 72, "px": 0.0254 / 96}
RARE_METRES = {"µm": 1e-6, "mil": 2.54e-5, "dm": 0.1, "ft": 0.3048}
CELSIUS = {"°C": (1.0, 0.0), "K": (1.0, -273.15), "°F": (5 / 9, -160 / 9)}  # a factor, then an offset
PER_AREA = {"W/m²": 1.0, "kW/m²": 1e3, "W/cm²": 1e4, "mW/cm²": 10.0, "W/mm²": 1e6, "W/in²": 0.0254**-2}
PER_VOLUME = {"W/m³": 1.0, "kW/m³": 1e3, "MW/m³": 1e6, "W/cm³": 1e6, "W/mm³": 1e9}
PER_PIXEL = {"W": 1.0, "mW": 1e-3}
HEAT = PER_AREA | PER_VOLUME | PER_PIXEL

_LENGTH_WORDS = {
    "mm": r"mm|millimet(?:er|re)s?",
    "cm": r"cm|centimet(?:er|re)s?",
    "µm": r"[μu]m|microns?|micromet(?:er|re)s?",
    "mil": r"mils?|thou",
    "in": r"in|inch(?:es)?|zoll",
    "ft": r"ft|f[eo]{2}t",
    "px": r"px|pixels?",
    "pt": r"pt",
    "m": r"m|met(?:er|re)s?",
}
_OPENS, _CLOSES = r"(?:[\[({_=:,;\t]|(?<![WJ])/|\bin |\bunits? )\s*", r"\s*(?:[\])};,]|$)"
_TEMPERATURES = {
    "°C": rf"(?:[°˚]|\bdeg(?:rees?)?|_deg|\bgrad)[ _.]?C(?![a-z])|cel[sc]ius|{_OPENS}[o?]?C{_CLOSES}",
    "°F": rf"(?:[°˚]|\bdeg(?:rees?)?|_deg)[ _.]?F(?![a-z])|fahrenheit|{_OPENS}[o?]?F{_CLOSES}",
    "K": rf"kelvin|degK|°K|{_OPENS}K{_CLOSES}",
}
_HEAT = re.compile(
    r"(?<![A-Za-z])([kmM]?)[Ww](?:atts?)?(?:[ _]?(?:/|per|[ _*·.])?[ _(]?(mm|cm|m|in)[ ^*(]*[-−]?([23])"
    r"(?![ )*·/]*K)|(?=\s*(?:[\])]|$)))"
)


def metres(unit: str) -> float:
    return (METRES | RARE_METRES)[unit]


def length_unit(label: str) -> str | None:
    """The unit in a label such as "x (mm)", "x_mm" or "Length unit: mm"."""
    label = _plain(label)
    for unit, words in _LENGTH_WORDS.items():
        if re.search(rf"(?:{_OPENS}|^|^[xyz] )(?:{words}){_CLOSES}", label, re.IGNORECASE):
            return unit
    return None


def value_unit(label: str) -> str | None:
    """The unit of temperature or heat in a label such as "T (degC)" or "Heat flux [ W m^-2 ]"."""
    label = _plain(label)
    found = _HEAT.search(label)  # a lone W is a unit only where one is expected: it also names a velocity
    if found and (found[2] or re.search(r"[\[(/:=,;] ?$|(?:power|heat|q)_$", label[: found.start()], re.I)):
        prefix, length, power = found.groups()
        unit = f"{prefix}W/{length}{'²³'[int(power) - 2]}" if length else f"{prefix}W"
        if unit in HEAT:
            return unit
    return next((unit for unit, form in _TEMPERATURES.items() if re.search(form, label, re.IGNORECASE)), None)


def _plain(label: str) -> str:
    return unicodedata.normalize("NFKC", label[:200].replace("º", "°").replace("˚", "°")).strip(" \t\"'")
