"""What a logger's column measures, and in which unit, as its heading tells."""

import re
from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple

from anyascii import anyascii

from ingest.tables.table import shown
from records.errors import JualogError
from records.fields import METERS

# Each role's own unit. A meter's name is its counter.
ROLES: Final = {
    "volts": "V",
    **dict.fromkeys(("amps", "charge_amps", "discharge_amps"), "A"),
    "soc": "%",
    "temperature": "°C",
    **dict.fromkeys(("battery_power", "charge_power", "discharge_power"), "W"),
    **{f"{meter}_power": "W" for meter in METERS},
    **dict.fromkeys(METERS, "kWh"),
}
TIME_ROLES: Final = ("date", "time")
_ALIASES: Final = {"voltage": "volts", "current": "amps", "temp": "temperature", "timestamp": "time"}
_ALIASES.update(load="ac", load_power="ac_power", charge="charge_power", discharge="discharge_power")

# A unit as written: ours, and the factor and offset that lead to it.
UNITS: Final = {
    **dict.fromkeys(("v", "vdc", "volt", "volts"), ("V", 1.0, 0.0)),
    **dict.fromkeys(("a", "adc", "amp", "amps"), ("A", 1.0, 0.0)),
    **dict.fromkeys(("w", "watt", "watts"), ("W", 1.0, 0.0)),
    **dict.fromkeys(("%", "pct", "percent"), ("%", 1.0, 0.0)),
    **dict.fromkeys(("c", "degc", "celsius", "oc"), ("°C", 1.0, 0.0)),
    **dict.fromkeys(("f", "degf", "fahrenheit"), ("°C", 5 / 9, -160 / 9)),
    "k": ("°C", 1.0, -273.15),
    "mv": ("V", 0.001, 0.0),
    "ma": ("A", 0.001, 0.0),
    "kw": ("W", 1000.0, 0.0),
    "wh": ("kWh", 0.001, 0.0),
    "kwh": ("kWh", 1.0, 0.0),
    "mwh": ("kWh", 1000.0, 0.0),
}
_BATTERY = "(?:battery|batterie|bateria|betri|batt|bat|bank)"
_FILLER = re.compile(r"\b(of|de|du|la|the|in|avg|average|mean|total|actual|measured|overall|value)\b")
_QUANTITIES: Final = {
    "volts": "voltage|volts?|tension|spannung|u|v",
    "amps": "current|amps?|courant|strom|i",
    "temperature": "temperature?|temp|t",
    "soc": "soc|statecharge|etatcharge|ladezustand",
    "power": "power|puissance|p",
}
_PLACES: Final = {
    "pv": "pv|solar|solaire|pvarray|array",
    "gen": "gen|generator|genset|diesel|groupe",
    "ac": "ac|load|acload|loadac|consumption|acconsumption|loadconsumption|acout|acoutput|output",
    "dc": "dcload|loaddc|dcconsumption",
    "charge": f"{_BATTERY}?charg(?:e|ed|ing)",
    "discharge": f"{_BATTERY}?discharg(?:e|ed|ing)",
}
_MEASURES: Final = {"W": "power|puissance|p", "kWh": "energy|yield|counter|meter|e", "A": "current|i"}
_ANY_MEASURE = "|".join(_MEASURES.values())
_BRACKETS = re.compile(r"[\[(]([^\[\]()]*)[\])]\s*$")


class Meaning(NamedTuple):
    role: str  # empty if it is not known
    unit: str  # as written, in small letters


def unit_key(text: str) -> str:
    return re.sub("[^a-z%/0-9]", "", anyascii(text).lower())


def recognise(heading: str) -> Meaning:
    """Only a heading that can mean one thing: `Pot_PV_power_W` and `Ambient temp` stay unknown."""
    name, unit = _split(heading)
    ours = UNITS[unit][0] if unit in UNITS else unit
    for quantity, words in _QUANTITIES.items():
        role = "battery_power" if quantity == "power" else quantity
        named = re.fullmatch(f"{_BATTERY}?(?:{words}){_BATTERY}?", name)
        if quantity == "power" and not re.search(_BATTERY, name):
            continue
        if (named and ours in ("", ROLES[role])) or (re.fullmatch(_BATTERY, name) and ours == ROLES[role]):
            return Meaning(role, unit)
    for place, words in _PLACES.items():
        if match := re.fullmatch(f"({_ANY_MEASURE})??(?:{words})({_ANY_MEASURE})?", name):
            measure = match[1] or match[2] or ""
            kind = ours or next(
                (each for each, names in _MEASURES.items() if measure in names.split("|")), ""
            )
            role = {"W": f"{place}_power", "A": f"{place}_amps", "kWh": place}.get(kind, "")
            return Meaning(role if role in ROLES else "", unit)
    return Meaning("", unit)


def chosen_columns(choices: Iterable[str], headings: Sequence[str]) -> dict[int, Meaning]:
    """`soc=State_of_charge`, by the column's index. `pv_power=P1[kW]` adds a unit that the file lacks."""
    chosen = {}
    for choice in choices:
        role, _, heading = (part.strip() for part in choice.partition("="))
        role = _ALIASES.get(role.lower(), role.lower())
        if role not in (*ROLES, *TIME_ROLES) or not heading:
            raise JualogError(
                f"{shown(choice)} does not name a column. Write it like soc=State_of_charge, "
                f"with one of {', '.join((*TIME_ROLES, *ROLES))}."
            )
        index = _find(heading, headings)
        unit = _split(heading)[1] or _split(headings[index])[1]
        if role in METERS and UNITS.get(unit, "?")[0] == "W":
            role += "_power"
        if role in ROLES and unit in UNITS and UNITS[unit][0] != ROLES[role]:
            raise JualogError(f"{shown(headings[index])} is in {UNITS[unit][0]}, so it cannot be {role}.")
        chosen[index] = Meaning(role, unit if unit in UNITS else "")
    return chosen


def _find(wanted: str, headings: Sequence[str]) -> int:
    for key in (str.strip, unit_key, lambda text: unit_key(_BRACKETS.sub("", text))):
        if key(wanted) and key(wanted) in (keys := [key(heading) for heading in headings]):
            return keys.index(key(wanted))
    raise JualogError(f"The file has no column {shown(wanted)}. It has {', '.join(map(shown, headings))}.")


def _split(heading: str) -> tuple[str, str]:
    text, unit = anyascii(heading[:100].replace("°", " ").replace("º", " ")).lower(), ""
    if match := _BRACKETS.search(text):
        text, unit = text[: match.start()], unit_key(match[1])
    words = re.findall("[a-z0-9]+|%", text)
    if len(words) > 1 and words[-1] in UNITS and (unit not in UNITS or unit == words[-1]):
        unit = words.pop()
    return _FILLER.sub("", " ".join(words)).replace(" ", ""), unit
