"""The day and the time that a text names."""

import datetime as dt
import re

from ingest.sms.keywords import Role
from ingest.sms.tokens import Kind, Token
from records.month import YEARS

# A date without a year that would be further back than this is a slip, or a day still to come.
FURTHEST_BACK = dt.timedelta(days=183)


def names_a_day(token: Token) -> bool:
    return token.kind is Kind.DATE or token.has(Role.DAYS_AGO) or token.has(Role.WEEKDAY)


def day_of(token: Token, today: dt.date, month_first: bool) -> dt.date | None:
    """None if there is no such day. The day may be in the future."""
    if token.has(Role.DAYS_AGO):
        return today - dt.timedelta(days=int(token.value))
    if token.has(Role.WEEKDAY):
        return today - dt.timedelta(days=(today.weekday() - int(token.value)) % 7)
    numbers = [int(part) for part in re.findall(r"[0-9]+", token.text)]
    if numbers[0] in YEARS:
        return _date(*numbers)
    day, month = numbers[1::-1] if month_first and "M" not in token.text else numbers[:2]
    if len(numbers) == 3:
        return _date(2000 + numbers[2] % 100, month, day)
    candidates = (_date(year, month, day) for year in (today.year - 1, today.year, today.year + 1))
    return next((date for date in candidates if date and today - date <= FURTHEST_BACK), None)


def time_of(token: Token) -> dt.time | None:
    hour, minute = [*map(int, re.findall(r"[0-9]+", token.text)), 0][:2]
    if token.text.endswith("M") and hour <= 12:
        hour = hour % 12 + (12 if token.text.endswith("PM") else 0)
    return dt.time(hour, minute) if hour < 24 and minute < 60 else None


def _date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day)
    except ValueError:
        return None
