"""A time of day in a cell."""

import datetime as dt
import re
from decimal import Decimal

from ingest.sms.plain_text import plain
from ingest.tables.table import Cell, cell_text

_CLOCK = re.compile(
    r"(?P<hour>[0-9]{1,2})"
    r"(?: ?[:.,H] ?(?P<minute>[0-9]{2})(?::[0-9]{2}(?:[.,][0-9]+)?)?|(?P<packed>[0-9]{2}))?"
    r" ?(?:(?P<half>[AP])\.? ?M\.?|H|HRS?)?"
)
_PART_OF_A_DAY = re.compile(r"0[.,]([0-9]{3,20}|25|75)")
_WITH_A_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ]")


def read_time(cell: Cell) -> dt.time | None:
    """To the minute. None if it is no time."""
    if isinstance(cell, dt.datetime | dt.time):
        return dt.time(cell.hour, cell.minute)
    text = plain(cell_text(cell)).strip()
    if _PART_OF_A_DAY.fullmatch(text) or (isinstance(cell, Decimal) and 0 < cell < 1):
        return time_of_day(Decimal(text.replace(",", ".")))
    if isinstance(cell, Decimal) and re.fullmatch(r"[0-9]+\.[0-9]", text):
        text += "0"  # 5.10 was typed
    if not (match := _CLOCK.fullmatch(_WITH_A_DATE.sub("", text))):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or match["packed"] or 0)
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "P" else 0)
    return dt.time(hour, minute) if hour < 24 and minute < 60 else None


def time_of_day(fraction: Decimal) -> dt.time:
    """Spreadsheets count time in days."""
    return dt.time(*divmod(min(round(fraction * 1440), 1439), 60))
