"""Appliances as people write them: `Lights 20x18W 4h night`. The list and the text ADD share this form."""

import re
from dataclasses import dataclass

from records.rating import figure_text
from records.site_settings import BadSetting

MOST_APPLIANCES = 200
LONGEST_LINE = 120
MOST_WATTS = 1_000_000

_NUMBER = r"(?<![0-9.,-])([0-9]{0,7}[.,]?[0-9]{1,7})"
_END = r"(?![^\W\d_])"
_POWER = re.compile(
    rf"(?:(?<![0-9.,])([0-9]{{1,4}})\s*[x*×]\s*)?{_NUMBER}\s*(k|kilo)?(?:w|watts?|wati)"
    rf"(?:{_END}|(?=x\s*[0-9]))",
    re.I,
)
_HOURS = re.compile(rf"{_NUMBER}\s*(?:h|hrs?|hours?|heures?){_END}(?:([0-5][0-9])(?![0-9]|\s*m))?", re.I)
_HOURS_FIRST = re.compile(rf"\b(?:ma)?saa\s*{_NUMBER}()", re.I)  # Swahili puts the unit first
_MINUTES = re.compile(rf"{_NUMBER}\s*(?:m|mn|mins?|minutes?){_END}", re.I)
_MINUTES_FIRST = re.compile(rf"\bdakika\s*{_NUMBER}", re.I)
_COUNT = re.compile(r"^\s*([0-9]{1,4})\s*(?:x\s|\s(?=[^\W\d]{3}))|(?<!\w)[x*×]\s*([0-9]{1,4})\s*$", re.I)
_RATED_VOLTS = re.compile(r"[0-9]{2,3}\s*v(?:olts?)?\b", re.I)
_FLAG = re.compile(r"(?<!\S)(day|night|dc)\s*$", re.I)
_COMMA_AFTER_UNIT = re.compile(r"(?<=[^\W\d]),")


@dataclass(frozen=True, slots=True)
class Appliance:
    name: str
    count: int
    watts: float  # of one
    hours: float  # a day
    when: str = ""  # "day", "night", or nothing for both
    is_dc: bool = False

    @property
    def total_watts(self) -> float:
        return self.count * self.watts

    @property
    def daily_wh(self) -> float:
        return self.total_watts * self.hours

    def __str__(self) -> str:
        use = f"{self.count}x{figure_text(self.watts)}W {figure_text(self.hours)}h"
        named = f"{self.name}:" if self.name else ""
        return " ".join(filter(None, [named, use, self.when, "dc" if self.is_dc else ""]))


def parse_appliance(text: str) -> Appliance | None:
    """None unless it holds one power and one time a day, and no number that could change them."""
    if len(text) > 2 * LONGEST_LINE:
        return None
    name, _, rest = text.rpartition(": ")
    power, rest = _take(_POWER, _COMMA_AFTER_UNIT.sub(" ", rest))
    hours, rest = _take_hours(rest)
    if power is None or not 0.01 <= hours <= 24:
        return None
    flags = set()
    while flag := _FLAG.search(rest):
        flags.add(flag[1].lower())
        rest = rest[: flag.start()]
    counted, rest = _take(_COUNT, _RATED_VOLTS.sub(" ", rest))
    if re.search(r"[0-9]", rest) or (counted and power[1]):
        return None
    count = int(power[1] or (counted and (counted[1] or counted[2])) or 1)
    watts = round(_number(power[2], thousands=not power[3]) * (1000 if power[3] else 1), 2)
    if not (watts >= 0.1 and 0 < count * watts <= MOST_WATTS):
        return None
    # "5h a day" tells no time of day.
    per_day = re.search(r"(\b(a|per|each|every)|/)\s*$", rest, re.I)
    times = set() if per_day else flags - {"dc"}
    name = " ".join((name or rest[: per_day.start() if per_day else None]).split()).strip(" ,;:")
    return Appliance(name[:60], count, watts, hours, times.pop() if len(times) == 1 else "", "dc" in flags)


def parse_appliances(text: str) -> list[Appliance]:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if len(lines) > MOST_APPLIANCES:
        raise BadSetting("appliances", f"the list takes at most {MOST_APPLIANCES} lines.")
    appliances = []
    for line in lines:
        if (appliance := parse_appliance(line)) is None:
            like = "'Lights: 20x18W 4h night', with at most 24 hours"
            raise BadSetting("appliances", f"{line[:LONGEST_LINE]!r} is not like {like}.")
        appliances.append(appliance)
    return appliances


def _take_hours(text: str) -> tuple[float, str]:
    hours, text = _take(_HOURS if _HOURS.search(text) else _HOURS_FIRST, text)
    minutes, text = _take(_MINUTES if _MINUTES.search(text) else _MINUTES_FIRST, text)
    whole = _number(hours[1]) + int(hours[2] or 0) / 60 if hours else 0
    return whole + (_number(minutes[1]) / 60 if minutes else 0), text


def _take(pattern: re.Pattern[str], text: str) -> tuple[re.Match[str] | None, str]:
    match = pattern.search(text)
    return match, f"{text[: match.start()]} {text[match.end() :]}" if match else text


def _number(text: str, *, thousands: bool = False) -> float:
    """No appliance is rated to a thousandth of a watt, so 1,500W and 1.500W are both 1500."""
    if thousands and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text):
        return float(re.sub("[.,]", "", text))
    return float(text.replace(",", "."))
