"""A column of dates. Whether the day or the month comes first is settled for the whole column."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ingest.sms.plain_text import plain
from ingest.tables.table import Cell, FileQuestion, cell_text, shown
from ingest.tables.times import read_time, time_of_day
from records.errors import JualogError
from records.month import YEARS, Month

ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
NOT_A_DATE = f"It is not a date from {YEARS[0]} to {YEARS[-1]}. Write it like 2026-06-05."
_LANGUAGES = ("en", "fr", "sw", "es", "pt", "de")
_SERIAL_ZERO = dt.date(1899, 12, 30)
_CLOCK = re.compile(
    r"(?:T|[ ,]+(?:AT )?)(?P<time>[0-9]{1,2}[:H][0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?(?: ?[AP]\.?M\.?)?)"
    r" ?(?P<zone>(?:Z|UTC|GMT)|(?:UTC|GMT)?(?P<sign>[+-])(?P<hours>[01][0-9]):?(?P<minutes>[0-5][0-9])?)?$"
)
_PIECE = re.compile(r"([0-9]+)(?:(?:ST|ND|RD|TH|ER)\b)?|([^\W\d_]+)")


class Moment(NamedTuple):
    day: dt.date
    time: dt.time | None = None  # None at midnight too: that is how many programs write a plain date


def read_dates(cells: Sequence[Cell], zone: dt.tzinfo, order: str | None = None) -> list[Moment | None]:
    """None for a cell that is no date. A time with an offset is moved to `zone`."""
    if order and order not in ORDERS:
        raise JualogError(f"{order!r} is not a date order. Use {', '.join(ORDERS)}.")
    ways = [_ways(cell, zone) for cell in cells]
    order = order or _settle(cells, ways)
    _refuse_half_converted(cells, ways, order)
    return [way.get("") or way.get(order) for way in ways]


def month_in(text: str) -> Month | None:
    """The one month that a title names: `June 2026`, `2026-06`, `Year: 2026  Month: 6`."""
    text = plain(text[:300].replace("_", " "))
    years = set(re.findall(r"(?<![0-9])20[0-9]{2}(?![0-9])", text))
    numbers = {_month_names()[word] for word in re.findall("[A-Z]+", text) if word in _month_names()}
    if found := re.findall(r"(?:MONTH|MOIS|MWEZI)\W*([0-9]{1,2})\b", text):
        numbers = set(map(int, found))
    for before, after in re.findall(
        r"(?<![0-9/.-])(?:([0-9]{1,2})[/.-]20[0-9]{2}|20[0-9]{2}[/.-]([0-9]{1,2}))(?![/.-]?[0-9])", text
    ):
        numbers.add(int(before or after))
    if len(years) != 1 or len(numbers) != 1 or not 1 <= (number := numbers.pop()) <= 12:
        return None
    return Month(int(years.pop()), number)


def _settle(cells: Sequence[Cell], ways: Sequence[dict[str, Moment]]) -> str:
    open_ways = [(cell, way) for cell, way in zip(cells, ways, strict=True) if way and "" not in way]
    fits = {order: [way[order].day for _, way in open_ways if order in way] for order in ORDERS}
    orders = [order for order in ("dmy", "mdy") if fits[order]]
    # One order wins by reading all that the other reads, and more.
    complete = [o for o in orders if all(o in way for _, way in open_ways if way.keys() - {"ymd"})]
    orders = complete or orders
    # 26-06-05 is rare, so the year is thought to lead only if that draws the days closer together.
    if fits["ymd"] and all(
        len(fits["ymd"]) >= len(fits[order]) and _span(fits["ymd"]) < _span(fits[order]) for order in orders
    ):
        orders.append("ymd")
    disputed = [(cell, way) for cell, way in open_ways if len({way.get(order) for order in orders}) > 1]
    if not disputed:
        return orders[0] if orders else "dmy"
    cell, way = max(disputed, key=lambda pair: len(pair[1].keys() & orders))
    choices = {order: f"{ORDERS[order]}: {_spelt(way.get(order))}" for order in orders}
    problem = "can be read in more than one way" if complete else "are not all in the same order"
    raise FileQuestion(f"The dates {problem}. Which day is {shown(cell_text(cell))}?", "date_order", choices)


def _refuse_half_converted(cells: Sequence[Cell], ways: Sequence[dict[str, Moment]], order: str) -> None:
    """A spreadsheet set to the other order turns 05/06 into 6 May, and leaves 13/06 as text."""
    as_text = [way[order].day for way in ways if order in way]
    typed = [cell.date() for cell in cells if isinstance(cell, dt.datetime)]
    if not as_text or not typed or max(day.day for day in typed) > 12 or min(d.day for d in as_text) <= 12:
        return
    swapped = [day.replace(month=day.day, day=day.month) for day in typed]
    if _span(swapped + as_text) < _span(typed + as_text):
        raise JualogError(
            "Some dates are text, and in the others the spreadsheet seems to have swapped day and month. "
            "Write them all like 2026-06-05."
        )


def _span(days: Iterable[dt.date]) -> dt.timedelta:
    ordered = sorted(days)
    return ordered[-1] - ordered[0]


def _spelt(moment: Moment | None) -> str:
    return f"{moment.day.day} {moment.day:%B %Y}" if moment else "no date"


def _ways(cell: Cell, zone: dt.tzinfo) -> dict[str, Moment]:
    """By order; under "" if the order does not matter."""
    text = plain(cell_text(cell)).strip()
    if len(text) > 60:
        return {}
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?|[0-9]{10}|[0-9]{13}", text):
        moment = _counted(Decimal(text.replace(",", ".")), zone)
        return {"": moment} if moment.day.year in YEARS else {}
    if not (clock := _CLOCK.search(text)):
        return {order: Moment(day) for order, day in _days(text).items()}
    if (time := read_time(clock["time"])) is None:
        return {}
    offset = None
    if clock["zone"]:
        minutes = int(clock["hours"] or 0) * 60 + int(clock["minutes"] or 0)
        offset = dt.timezone(dt.timedelta(minutes=-minutes if clock["sign"] == "-" else minutes))
    days = _days(text[: clock.start()])
    return {order: _local(dt.datetime.combine(day, time, offset), zone) for order, day in days.items()}


def _counted(number: Decimal, zone: dt.tzinfo) -> Moment:
    """A spreadsheet's count of days, or Unix seconds or milliseconds."""
    if number < 100_000:
        day = _SERIAL_ZERO + dt.timedelta(days=int(number))
        return _local(dt.datetime.combine(day, time_of_day(number % 1)), zone)
    seconds = int(number) if number < 10**10 else int(number) // 1000
    return _local(dt.datetime.fromtimestamp(seconds, dt.UTC), zone)


def _local(moment: dt.datetime, zone: dt.tzinfo) -> Moment:
    if moment.time() == dt.time():
        return Moment(moment.date())
    moment = moment.astimezone(zone) if moment.tzinfo else moment
    return Moment(moment.date(), dt.time(moment.hour, moment.minute))


def _days(text: str) -> dict[str, dt.date]:
    if re.fullmatch("20[0-9]{6}", text):
        return _valid({"": (text[:4], text[4:6], text[6:])})
    pieces = _PIECE.findall(text)
    numbers = [number for number, _ in pieces if number]
    words = [word for _, word in pieces if word and word not in ("OF", "DE")]
    months = [str(_month_names()[word]) for word in words if word in _month_names()]
    if any(word not in _month_names() and word not in _weekday_names() for word in words):
        return {}
    if len(numbers) == 2 and months:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _valid({"": (year, months[-1], day)})  # the last: "mar." before it is a French Tuesday
    if len(numbers) != 3:
        return {}
    first, second, third = numbers
    if len(first) == 4:
        return _valid({"": (first, second, third)})
    return _valid(
        {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
    )


def _valid(spellings: dict[str, tuple[str, str, str]]) -> dict[str, dt.date]:
    days = {}
    for order, (year, month, day) in spellings.items():
        number = int(year) + (2000 if len(year) == 2 else 0)
        if number in YEARS and 1 <= int(month) <= 12 and 1 <= int(day) <= Month(number, int(month)).length:
            days[order] = dt.date(number, int(month), int(day))
    return days


@cache
def _month_names() -> dict[str, int]:
    from babel.dates import get_month_names

    lists = [get_month_names("wide", locale=code) for code in _LANGUAGES]
    # Not the Portuguese: "set" and "out" in a title are no months.
    lists += [get_month_names("abbreviated", locale=code) for code in _LANGUAGES if code != "pt"]
    return {plain(name).rstrip("."): number for names in lists for number, name in names.items()}


@cache
def _weekday_names() -> frozenset[str]:
    from babel.dates import get_day_names

    lists = [get_day_names("wide", locale=code) for code in _LANGUAGES]
    lists += [get_day_names("abbreviated", locale=code) for code in _LANGUAGES]
    return frozenset(
        word for names in lists for n in names.values() for word in re.findall("[A-Z]+", plain(n))
    )
