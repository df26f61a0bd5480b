"""The words of the readings language. Each message lists a keyword's spellings, separated by commas."""

import re
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from ingest.sms.plain_text import plain
from messaging.labels import LABELS, WEATHER_WORDS
from messaging.language import N_, Language
from messaging.language import language as language_by_code


class Role(Enum):
    FIELD = auto()
    NEW = auto()
    NOTE = auto()
    WEATHER = auto()
    DAYS_AGO = auto()
    WEEKDAY = auto()
    MONTH = auto()
    UNIT = auto()
    FILLER = auto()


class Meaning(NamedTuple):
    role: Role
    value: str


_KEYWORDS = {
    Meaning(Role.FIELD, "volts"): N_("V, VOLT, VOLTS, VOLTAGE, VBATT, BATT, BAT, BATTERY"),
    Meaning(Role.FIELD, "soc"): N_("SOC, CHARGE"),
    Meaning(Role.FIELD, "pv"): N_("PV, SOLAR, EPV"),
    Meaning(Role.FIELD, "gen"): N_("GEN, GENERATOR, GENSET, EGEN"),
    Meaning(Role.FIELD, "ac"): N_("AC, AC LOAD, LOAD AC"),
    Meaning(Role.FIELD, "dc"): N_("DC, DC LOAD, LOAD DC"),
    Meaning(Role.FIELD, "gen_hours"): N_("HRS, HOURS, HR, GEN HRS, GEN HOURS, HOUR METER"),
    Meaning(Role.FIELD, "fuel_fill"): N_("FUEL, DIESEL, PETROL"),
    Meaning(Role.FIELD, "tank"): N_("TANK, FUEL TANK, FUEL LEFT"),
    Meaning(Role.FIELD, "fuel_meter"): N_("FUELMETER, FUEL METER"),
    Meaning(Role.NEW, ""): N_("NEW"),
    Meaning(Role.NOTE, ""): N_("NOTE, NOTES"),
    Meaning(Role.WEATHER, "sunny"): N_("SUNNY, SUN"),
    Meaning(Role.WEATHER, "mixed"): N_("MIXED, PARTLY CLOUDY"),
    Meaning(Role.WEATHER, "cloudy"): N_("CLOUDY, CLOUD, CLOUDS"),
    Meaning(Role.WEATHER, "rain"): N_("RAIN, RAINY"),
    Meaning(Role.DAYS_AGO, "0"): N_("TODAY"),
    Meaning(Role.DAYS_AGO, "1"): N_("YESTERDAY, YDAY, YESTRDAY, YESTADAY"),
    Meaning(Role.DAYS_AGO, "2"): N_("DAY BEFORE, DAY BEFORE YESTERDAY"),
    Meaning(Role.UNIT, "kwh"): N_("KWH, UNITS"),
    Meaning(Role.UNIT, "litres"): N_("L, LT, LTR, LTRS, LITRE, LITRES, LITER, LITERS"),
    Meaning(Role.UNIT, "hours"): N_("H"),
    Meaning(Role.UNIT, "percent"): N_("PERCENT"),
    # A number before one of these is not what it seems.
    Meaning(Role.UNIT, "other"): N_(
        "W, WH, KW, MWH, MV, AH, AMPS, K, GAL, GALLON, GALLONS, POINT, DOT, COMMA, HUNDRED, THOUSAND, HALF"
    ),
    Meaning(Role.FILLER, ""): N_(
        "HELLO, HI, GOOD, MORNING, EVENING, THANKS, THANK YOU, PLEASE, OK, AND, IS, WAS, AT, ON, THE, "
        "METER, READING, READINGS, TIME, DATE, WEATHER"
    ),
}
_WEEKDAYS = N_("MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY")


def spellings(language: Language, listed: str) -> list[str]:
    """A keyword's forms in English and in the sender's language, without their spaces."""
    return [*_split(listed), *_split(language.say(listed))]


@cache
def vocabulary(language: Language) -> dict[str, Meaning]:
    """Where two meanings share a spelling, English wins, so a text that worked in English always does."""
    meanings = {"%": Meaning(Role.UNIT, "percent"), "SEPT": Meaning(Role.MONTH, "9")}
    for tongue in (language_by_code("en"), language):
        pairs = [(word, meaning) for written, meaning in own_words(tongue) for word in _split(written)]
        meanings = dict(reversed(pairs)) | meanings
    return meanings


def own_words(language: Language) -> list[tuple[str, Meaning]]:
    """One language's words, as its catalogue writes them."""
    say = language.say
    pairs = [(word, meaning) for meaning, listed in _KEYWORDS.items() for word in say(listed).split(",")]
    pairs += [(say(text), Meaning(Role.FIELD, field)) for field, text in LABELS.items()]
    pairs += [(say(text), Meaning(Role.WEATHER, kind)) for kind, text in WEATHER_WORDS.items()]
    for index, word in enumerate(say(_WEEKDAYS).split(",")[:7]):
        pairs.append((word, Meaning(Role.WEEKDAY, str(index))))
    for index, name in enumerate(language.month_names() + language.month_names(short=True)):
        pairs.append((name.rstrip("."), Meaning(Role.MONTH, str(index % 12 + 1))))
    return [(word.strip(), meaning) for word, meaning in pairs if word.strip()]


def _split(listed: str) -> list[str]:
    return [word for part in plain(listed).split(",") if (word := re.sub(r"[\s'-]", "", part))]
