"""How a field and its value are written in a text. What we write, an operator can send back."""

from decimal import Decimal

from messaging.language import N_, Language
from records.entry import Value, value_text
from records.fields import base_field
from records.site import Site

LABELS = {
    "volts": N_("V"),
    "soc": N_("SOC"),
    "pv": N_("PV"),
    "gen": N_("GEN"),
    "ac": N_("AC"),
    "dc": N_("DC"),
    "gen_hours": N_("HRS"),
    "fuel_fill": N_("FUEL"),
    "tank": N_("TANK"),
    "fuel_meter": N_("FUELMETER"),
}
WEATHER_WORDS = {"sunny": N_("sunny"), "mixed": N_("mixed"), "cloudy": N_("cloudy"), "rain": N_("rain")}
_OTHER_LABELS = {"time": N_("time"), "weather": N_("weather"), "note": N_("note")}
_EXAMPLES = {"soc": "85", "pv": "854", "gen": "120.5", "ac": "700", "dc": "80", "gen_hours": "431"}
_EXAMPLES |= {"fuel_fill": "20", "tank": "10", "fuel_meter": "2675"}


def label(language: Language, field: str) -> str:
    name = base_field(field)
    text = language.say(LABELS.get(name) or _OTHER_LABELS[name])
    return text if name == field else language.say("NEW {label}", label=text)


def spelt(language: Language, field: str, value: Value) -> str:
    return language.say(WEATHER_WORDS[str(value)]) if field == "weather" else value_text(value)


def as_sent(language: Language, field: str, value: Value) -> str:
    """PV 854"""
    text = spelt(language, field, value)
    return text if field in ("time", "weather") else f"{label(language, field)} {text}"


def compact(language: Language, field: str, value: Value) -> str:
    """PV854, 12.6V"""
    if field == "note":
        return label(language, field)
    if field in ("volts", "soc"):
        return value_text(value) + ("V" if field == "volts" else "%")
    text = spelt(language, field, value)
    return text if field in ("time", "weather") else label(language, field) + text


def example(language: Language, site: Site, *fields: str) -> str:
    """A text to copy, for these fields or for the site's whole morning reading."""
    values = _EXAMPLES | {"volts": f"{Decimal('1.05') * site.volts:.1f}"}
    return " ".join(
        f"{label(language, field)} {values[base_field(field)]}" for field in fields or site.columns
    )
