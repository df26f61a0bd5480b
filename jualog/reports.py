"""A site's stored readings, evaluated or printed. The command line and the console both come here."""

import datetime as dt

import sqlalchemy as sa

from evaluation.fuel import NEAR_DAYS
from evaluation.long_term import (
    HISTORY_MONTHS,
    HISTORY_YEARS,
    MonthEvaluation,
    YearEvaluation,
    evaluate_month,
    evaluate_year,
)
from evaluation.short_term import HISTORY_DAYS, DayEvaluation, evaluate_day
from messaging.language import language
from records.db.readings import load_readings
from records.errors import JualogError
from records.month import YEARS, Month
from records.reading import Reading
from records.site import Site
from templates.reports import Report, month_report, year_report


def parse_year(text: str) -> int:
    year = text.strip()
    if len(year) != 4 or not (year.isascii() and year.isdigit()) or int(year) not in YEARS:
        raise JualogError(f"{text!r} is not a year. Write it like 2026.")
    return int(year)


def parse_period(text: str) -> Month | int:
    """`2026-06` is a month and `2026` a year."""
    try:
        return Month.parse(text) if "-" in text else parse_year(text)
    except JualogError:
        raise JualogError(f"{text!r} is not a month or a year. Write it like 2026-06 or 2026.") from None


def _readings(connection: sa.Connection, site: Site, period: Month | int) -> list[Reading]:
    if isinstance(period, Month):
        first, after = period.plus(-HISTORY_MONTHS), period.plus(1)
    else:
        first, after = Month(period - HISTORY_YEARS, 1), Month(period + 1, 1)
    return load_readings(
        connection, site.id, first.plus(-1).first, after.day(1 + NEAR_DAYS), before=site.meters
    )


def day_evaluation(connection: sa.Connection, site: Site, day: dt.date) -> DayEvaluation:
    if day.year not in YEARS:
        raise JualogError(f"{day} is outside the years {YEARS[0]} to {YEARS[-1]}.")
    readings = load_readings(connection, site.id, day - dt.timedelta(HISTORY_DAYS), day, before=site.meters)
    return evaluate_day(site, readings, day)


def month_evaluation(connection: sa.Connection, site: Site, month: Month) -> MonthEvaluation:
    return evaluate_month(site, _readings(connection, site, month), month)


def year_evaluation(connection: sa.Connection, site: Site, year: int) -> YearEvaluation:
    return evaluate_year(site, _readings(connection, site, year), year)


def report(
    connection: sa.Connection, site: Site, period: Month | int, language_code: str | None = None
) -> Report:
    """Call `.pdf(paper)` on the result after giving the connection back: printing takes a second."""
    readings, words = _readings(connection, site, period), language(language_code or site.language)
    if isinstance(period, Month):
        return month_report(words, site, readings, period)
    return year_report(words, site, readings, period)
