"""The console's names for things. It speaks English only, so none of this is translated."""

import datetime as dt
from collections.abc import Iterable
from typing import Final

from records.doubt import Doubt
from records.entry import Entry
from records.fields import base_field

FIELD_NAMES: Final = {
    "time": "Time",
    "volts": "Battery (V)",
    "soc": "Battery (%)",
    "pv": "Solar meter",
    "gen": "Generator meter",
    "ac": "AC meter",
    "dc": "DC meter",
    "gen_hours": "Generator hours",
    "fuel_fill": "Fuel added (litres)",
    "tank": "Tank (litres)",
    "fuel_meter": "Fuel meter",
    "weather": "Yesterday's weather",
    "note": "Note",
}
# A letter for a table's cell, and a name.
CHANNELS: Final = {
    "sms": ("T", "Text"),
    "whatsapp": ("W", "WhatsApp"),
    "ussd": ("U", "USSD"),
    "photo": ("P", "Photo"),
    "import": ("F", "File"),
    "console": ("C", "Console"),
    "api": ("A", "API"),
}
# A name, and a kind of badge.
ZONES: Final = {
    "white": ("Good", "good"),
    "grey": ("Low", "warning"),
    "black": ("Very low", "danger"),
    "below": ("Below the scale", "danger"),
    "above": ("Above the scale", "info"),
}
SEVERITIES: Final = (("Fine", "good"), ("Note", "info"), ("Warning", "warning"), ("Danger", "danger"))

_DOUBTS: Final[dict[str, str]] = {
    Doubt.BACKWARDS: "It is less than {other} of {other_day}, and a meter only counts up.",
    Doubt.JUMP: "It is far above {other} of {other_day}.",
    Doubt.AHEAD: "It does not fit {other} of {other_day}, which comes after it.",
    Doubt.TOO_LONG: "It has more digits than the meter.",
    Doubt.NO_SUCH_METER: "This site has no such meter.",
    Doubt.MISSING_POINT: "It may be meant as {suggestion}.",
    Doubt.UNLIKELY: "It is far from anything usual here.",
    Doubt.IMPOSSIBLE: "It cannot be right.",
    Doubt.FUTURE: "That day had not come yet.",
    Doubt.AMBIGUOUS: "Its point or comma can be read in two ways.",
    Doubt.UNSURE: "Nothing in the site's history vouches for it.",
    Doubt.SECOND_FILL: "The same amount of fuel was already recorded that day.",
    Doubt.HANDWRITING: "The handwriting is unclear.",
    Doubt.OUT_OF_LINE: "It is at odds with the rest of its column.",
    Doubt.DISAGREES: "It differs from the recorded {other}.",
}


def field_name(field: str) -> str:
    name = FIELD_NAMES[base_field(field)]
    return name if base_field(field) == field else f"{name}, replaced: first value"


def doubt_text(entry: Entry) -> str:
    evidence = {"other": "the value", "suggestion": "another number", **entry.detail}
    day = entry.detail.get("other_day")
    evidence["other_day"] = day_text(dt.date.fromisoformat(day)) if day else "another day"
    return _DOUBTS.get(entry.doubt or "", "It is doubtful.").format_map(evidence)


def day_text(day: dt.date) -> str:
    return f"{day.day} {day:%b %Y}"


def days_ago(days: int) -> str:
    return "Today" if days <= 0 else "Yesterday" if days == 1 else f"{days:,} days ago"


def choices(names: Iterable[str]) -> list[tuple[str, str]]:
    return [(name, name.capitalize()) for name in names]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
