"""The units that files come in, and how they are spelt there."""

import re
import unicodedata

METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "pt": 0.0254 / 72, "px": 0.0254 / 96}
RARE_METRES = {"µm": 1e-6, "mil": 2.54e-5, "dm": 0.1, "ft": 0.3048}
CELSIUS = {"°C": (1.0, 0.0), "K": (1.0, -273.15), "°F": (5 / 9, -160 / 9)}  # a factor, then an offset
PER_PIXEL = {"W": 1.0, "kW": 1e3, "mW": 1e-3, "MW": 1e6, "µW": 1e-6, "Btu/h": 0.29307107}
PER_AREA, PER_VOLUME = (
    {
        f"{name}/{side}{mark}": watts / (METRES | RARE_METRES)[side] ** power
        for name, watts in PER_PIXEL.items()
        for side in ("m", "cm", "mm", "in", "ft")
    }
    for power, mark in ((2, "²"), (3, "³"))
)
HEAT = PER_AREA | PER_VOLUME | PER_PIXEL
USUAL_HEAT = (
    "W/m²",
    "kW/m²",
    "W/cm²",
    "mW/cm²",
    "W/mm²",
    "W/in²",
    "W/m³",
    "kW/m³",
    "MW/m³",
    "W/cm³",
    "W/mm³",
    "W",
    "mW",
)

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
    r"(?<![a-z])(?:(?P<prefix>[kmμu]?)w(?:atts?)?|(?P<btu>btu[ /(]*hr?(?:\^?-1)?))"
    r"(?:[ _]?(?:/|per|[ _*·.-])?[ _(]?(?P<side>mm|cm|m|in|ft)[ ^*(]*[-−]?(?P<power>[23])"
    r"(?![ )*·/°-]*(?:deg)?[KCF](?![a-z]))|(?=\s*(?:[\])]|$)))",
    re.IGNORECASE | re.ASCII,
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
    if found and (found["side"] or re.search(r"[\[(/:=,;] ?$|(?:power|heat|q)_$", label[: found.start()], re.I)):
        return _heat_unit(found)
    if re.search(r"\b[kmM]?W ?/", label):  # such as a heat transfer coefficient, per °C
        return None
    return next((unit for unit, form in _TEMPERATURES.items() if re.search(form, label, re.IGNORECASE)), None)


def _heat_unit(found: re.Match[str]) -> str:
    per = f"/{found['side'].lower()}{'²³'[int(found['power']) - 2]}" if found["side"] else ""
    if found["btu"]:
        return f"Btu/h{per}"
    prefix = found["prefix"]
    if found[0].isupper() and found["side"] and prefix == "M":  # capitals hide whether it is milli or mega
        prefix = "M" if per.startswith("/m") and not per.startswith("/mm") else "m"
    return {"K": "k", "μ": "µ", "u": "µ", "U": "µ"}.get(prefix, prefix) + f"W{per}"


def _plain(label: str) -> str:
    return unicodedata.normalize("NFKC", label[:200].replace("º", "°").replace("˚", "°")).strip(" \t\"'")
