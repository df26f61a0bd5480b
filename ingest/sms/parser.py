"""From a text to what it says of each day. It never raises, and knows nothing of the site's history."""

import datetime as dt
from dataclasses import dataclass, field
from enum import Enum, auto

from ingest.sms.keywords import Role, vocabulary
from ingest.sms.tokens import Kind, Token, split_note, tokenise
from ingest.sms.values import Values, read_values
from ingest.sms.when import day_of, names_a_day, time_of
from messaging.language import Language
from records.fields import GAUGES
from records.site import Site

PROSE_WORDS = 4  # so many unknown words make a sentence, in which a keyword may be just a word


class Problem(Enum):
    """Why nothing of a text can be saved."""

    NO_SUCH_DAY = auto()
    FUTURE_DAY = auto()
    WHICH_DAY = auto()  # values on both sides of a date


@dataclass(slots=True)
class DayText:
    day: dt.date
    values: Values
    time: dt.time | None = None
    weather: str | None = None
    note: str | None = None
    day_in_doubt: bool = False  # something that we could not read may have named another day

    @property
    def is_prose(self) -> bool:
        return len(self.values.unknown_words) >= PROSE_WORDS


@dataclass(slots=True)
class Parsed:
    days: list[DayText] = field(default_factory=list)  # with a problem, only so that a danger can be answered
    problem: Problem | None = None


@dataclass(slots=True)
class _Part:
    """A date and the tokens up to the next one."""

    date: Token | None
    tokens: list[Token] = field(default_factory=list)

    @property
    def has_numbers(self) -> bool:
        return any(token.kind is Kind.NUMBER for token in self.tokens)


def parse(text: str, site: Site, language: Language, today: dt.date) -> Parsed:
    known_words = vocabulary(language)
    text, note = split_note(text, known_words)
    tokens = tokenise(text, known_words)
    opening, *parts = _split_at_dates(tokens)
    parsed = Parsed()
    if len(parts) == 1 and opening.has_numbers and _describes_the_day_before(parts[0]):
        parts[0].date = None
    days = [day_of(part.date, today, site.month_first) if part.date else today for part in parts] or [today]
    if None in days:
        parsed.problem = Problem.NO_SUCH_DAY
    elif any(day and day > today for day in days):
        parsed.problem = Problem.FUTURE_DAY
    elif len(set(days)) < len(days) or _is_torn(opening, parts, days == [today]):
        parsed.problem = Problem.WHICH_DAY
    parts = parts or [_Part(None)]
    parts[0].tokens[:0] = opening.tokens
    for day, part in zip(days, parts, strict=True):
        end = tokens[-1] if part is parts[-1] else Token(Kind.END, "", "")
        parsed.days.append(_read_day(day or today, [*part.tokens, end], site, is_dated=part.date is not None))
    parsed.days[-1].note = note or None
    if _is_just_talk(parsed.days, tokens[0]):
        return Parsed([DayText(today, Values(), note=note or None)])
    return parsed


def _split_at_dates(tokens: list[Token]) -> list[_Part]:
    parts = [_Part(None)]
    for token in tokens[:-1]:
        current = parts[-1].tokens
        if names_a_day(token) and not (token.kind is Kind.DATE and _awaits_number(current)):
            parts.append(_Part(token))
        elif not token.has(Role.FILLER):
            current.append(token)
    return parts


def _awaits_number(tokens: list[Token]) -> bool:
    """In V 12/6 the date is a mistyped voltage. In 12.6V 5/6 it is a date."""
    if not tokens or not tokens[-1].has(Role.FIELD):
        return False
    follows_number = len(tokens) > 1 and tokens[-2].kind is Kind.NUMBER
    is_claimed = len(tokens) > 2 and tokens[-3].has(Role.FIELD) and tokens[-3].value != "volts"
    return not (tokens[-1].value == "volts" and follows_number and not is_claimed)


def _describes_the_day_before(part: _Part) -> bool:
    """V 12.6 YESTERDAY WAS SUNNY is today's reading."""
    has_words = any(token.has(Role.WEATHER) or token.is_unknown_word for token in part.tokens)
    return part.date is not None and part.date.kind is Kind.WORD and has_words and not part.has_numbers


def _is_torn(opening: _Part, parts: list[_Part], only_today: bool) -> bool:
    if only_today or not opening.has_numbers:
        return len(parts) > 1 and not all(part.tokens for part in parts)
    return len(parts) > 1 or parts[0].has_numbers


def _read_day(day: dt.date, tokens: list[Token], site: Site, *, is_dated: bool) -> DayText:
    times: list[Token] = []
    weathers: set[str] = set()
    rest: list[Token] = []
    for token in tokens:
        if token.kind is Kind.TIME and not _awaits_number(rest):
            times.append(token)
        elif token.has(Role.WEATHER):
            is_denied = bool(rest) and rest[-1].is_unknown_word  # NO RAIN
            weathers |= set() if is_denied else {token.value}
        else:
            rest.append(token)
    values = read_values(rest, site.columns)
    time = time_of(times[0]) if len(times) == 1 else None
    if time is None:
        values.strays += [token.text for token in times]
    weather = "mixed" if len(weathers) > 1 else next(iter(weathers), None)
    names_month = any(token.has(Role.MONTH) and token.text != "MAY" for token in rest)
    names_day = any(word[0].isdigit() for word in values.unknown_words)  # 4TH
    has_gauge = any(gauge in values.given for gauge in GAUGES)
    in_doubt = not is_dated and (names_month or names_day or (values.leading_stray and has_gauge))
    return DayText(day, values, time, weather, day_in_doubt=in_doubt)


def _is_just_talk(days: list[DayText], first: Token) -> bool:
    """A carrier's notice may well hold AC or SUN and a number."""
    has_voltage = any("volts" in day.values.given for day in days)
    return any(day.is_prose for day in days) and first.is_unknown_word and not has_voltage
