"""A long column of times. It holds few different days, so each is read once, as other imports read it."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Final, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from evaluation.logger.series import DAY, Floats
from ingest.logger.options import MAX_DAYS
from ingest.sms.plain_text import plain
from ingest.tables.dates import read_dates
from ingest.tables.table import shown
from records.errors import JualogError
from records.month import YEARS

_EPOCH: Final = dt.date(1970, 1, 1)
_FIRST, _LAST = ((dt.date(year, 1, 1) - _EPOCH).days * DAY for year in (YEARS[0], YEARS[-1] + 1))
_SERIAL_1970: Final = 25_569  # in a spreadsheet's count of days
_TIME = (
    r"([0-9]{1,2}[:.H][0-9]{2}(?:[:.][0-9]{2})?)(?:(?<=:..:..)[.,][0-9]+)?"
    r"((?: ?[AP]\.?M\.?)? ?(?:Z|UTC|GMT)?(?:[+-][0-9]{1,2}(?::?[0-9]{2})?)?)"
)
_DAY_AND_TIME = re.compile(rf"(.{{5,40}}?[0-9])(?:T|[ ,_]+(?:AT )?){_TIME}")
_ONLY_TIME = re.compile(_TIME)
_SUFFIX = re.compile(r" ?(?:([AP])\.?M\.?)? ?(Z|UTC|GMT)?(?:([+-])([0-9]{1,2}):?([0-9]{2})?)?")
_COUNT = re.compile(r"[3-6][0-9]{4}[.,][0-9]+|[1-3][0-9]{9}(?:[0-9]{3}){0,3}(?:[.,][0-9]+)?")
_PACKED = re.compile(r"(20[0-9]{6})[T _]?([0-9]{2})([0-9]{2})([0-9]{2})?(Z?)")


class Stamps(NamedTuple):
    seconds: Floats  # NaN for a cell that is no time
    clock: Floats
    zone: str  # empty if the times stand as written


def is_day(cell: str) -> bool:
    """Whether it is a written date, with or without a time."""
    day = _split(cell)[0]
    orders = ("dmy", "mdy") if len(day) > 5 else ()
    return not _COUNT.fullmatch(day) and any(read_dates([day], dt.UTC, order)[0] for order in orders)


def is_count(cell: str) -> bool:
    """Whether it could be Unix time, or a spreadsheet's count of days."""
    return _COUNT.fullmatch(cell) is not None


def is_time_of_day(cell: str) -> bool:
    return _ONLY_TIME.fullmatch(plain(cell)) is not None


def has_time(cell: str) -> bool:
    return bool(_split(cell)[1])


def read_counts(cells: Sequence[str], zone: str | None) -> Stamps:
    numbers = pd.to_numeric(pd.Series(cells).str.replace(",", "."), errors="coerce").to_numpy(float)
    if (usual := np.nanmedian(numbers)) < 100_000:
        seconds = _possible(np.round((numbers - _SERIAL_1970) * DAY))
        return Stamps(seconds, seconds, "")
    return _in_zone(_possible(np.floor(numbers / 1000 ** ((np.log10(usual) - 8) // 3))), zone or "UTC")


def read_stamps(cells: Sequence[str], heading: str, order: str | None, zone: str | None) -> Stamps:
    """Raises FileQuestion if the day and the month could be either way round."""
    parts = [_split(cell) for cell in cells]
    (day_codes, days), (time_codes, times), (suffix_codes, suffixes) = (
        pd.factorize(np.array([part[index] for part in parts], dtype=object)) for index in range(3)
    )
    if len(days) > 3 * MAX_DAYS:
        raise JualogError(f"The column {shown(heading)} does not hold times like 2026-06-05 14:30.")
    moments = read_dates(list(days), dt.UTC, order or _order_in(heading))
    midnights = np.array([(each.day - _EPOCH).days * DAY if each else np.nan for each in moments])
    since = np.array([_since_midnight(time) for time in times])[time_codes]
    half, offsets = np.array([_suffix(suffix) for suffix in suffixes])[suffix_codes].T
    clock = midnights[day_codes] + np.where(np.isnan(half) | (since >= 46_800), since, since % 43_200 + half)
    if np.isnan(offsets).all():
        if not re.search(r"(?<![A-Z])(UTC|GMT)(?! ?[+-])", heading.upper()):
            return Stamps(clock, clock, "")
        offsets = np.zeros(len(clock))
    seconds = clock - pd.Series(offsets).ffill().bfill().to_numpy()
    return _in_zone(seconds, zone) if zone else Stamps(seconds, clock, "")


def _split(cell: str) -> tuple[str, str, str]:
    if match := _DAY_AND_TIME.fullmatch(cell):
        return match[1], match[2], match[3]
    cell = " ".join(plain(cell[:80]).split()).lstrip("'")
    if match := _DAY_AND_TIME.fullmatch(cell):
        return match[1], match[2], match[3]
    if match := _PACKED.fullmatch(cell):
        return match[1], f"{match[2]}:{match[3]}:{match[4] or '00'}", match[5]
    return "" if cell.isdigit() and len(cell) != 8 else cell, "", ""  # a bare day is its midnight


def _since_midnight(time: str) -> float:
    hour, minute, second, *_ = [*map(int, re.findall("[0-9]+", time)), 0, 0, 0]
    seconds = hour * 3600 + minute * 60 + second
    return seconds if seconds <= DAY and minute < 60 and second <= 60 else np.nan


def _suffix(text: str) -> tuple[float, float]:
    """The seconds that AM or PM adds, and the offset from UTC."""
    if not (match := _SUFFIX.fullmatch(text)):
        return np.nan, np.nan
    half, named, sign, hours, minutes = match.groups()
    offset = (int(hours or 0) * 3600 + int(minutes or 0) * 60) * (-1 if sign == "-" else 1)
    return {"A": 0, "P": 43_200}.get(half, np.nan), offset if named or sign else np.nan


def _order_in(heading: str) -> str | None:
    match = re.search(r"(dd|mm|yy)\W(?:mm|dd)\W(?:yy|dd)", heading.lower())
    return {"dd": "dmy", "mm": "mdy", "yy": "ymd"}[match[1]] if match else None


def _possible(seconds: Floats) -> Floats:
    return np.where((seconds >= _FIRST) & (seconds < _LAST), seconds, np.nan)


def _in_zone(seconds: Floats, zone: str) -> Stamps:
    try:
        place = ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise JualogError(f"{shown(zone)} is not a time zone like Africa/Kigali.") from None
    local = pd.to_datetime(seconds, unit="s", utc=True).tz_convert(place).tz_localize(None)
    return Stamps(seconds, (local - pd.Timestamp(0)).total_seconds().to_numpy(), zone)
