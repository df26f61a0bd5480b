"""A site's stored readings, loaded and evaluated."""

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
from records.db.readings import load_readings
from records.errors import JualogError
from records.month import YEARS, Month
from records.reading import Reading
from records.site import Site


def period_readings(connection: sa.Connection, site: Site, period: Month | int) -> list[Reading]:
    """All that the evaluation of a month or a year looks at."""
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
    return evaluate_month(site, period_readings(connection, site, month), month)


def year_evaluation(connection: sa.Connection, site: Site, year: int) -> YearEvaluation:
    return evaluate_year(site, period_readings(connection, site, year), year)
