"""A site's stored readings, printed. The command line and the console both come here."""

import sqlalchemy as sa

from ingest.evaluating import period_readings
from messaging.language import language
from records.db.generator_services import services_of_site
from records.errors import JualogError
from records.month import YEARS, Month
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


def report(
    connection: sa.Connection, site: Site, period: Month | int, language_code: str | None = None
) -> Report:
    """Call `.pdf(paper)` on the result after giving the connection back: printing takes a second."""
    readings, words = period_readings(connection, site, period), language(language_code or site.language)
    if isinstance(period, Month):
        return month_report(words, site, readings, period, services_of_site(connection, site.id, period.last))
    return year_report(words, site, readings, period)
