"""What the operator is reminded of. Each reminder is due for a while, so a server that was off catches up."""

import datetime as dt
from collections.abc import Iterator

from ingest.evaluating import month_evaluation
from ingest.watching.visit import Visit
from messaging import reminders
from messaging.advice import month_summary, weekly_note
from messaging.notices import ELECTRICIANS, OPERATORS, SUPERVISORS, Notice
from records.db.entries import held_entries
from records.month import Month
from records.site import Site

USUAL_READING_TIME = dt.time(6)
GRACE = dt.timedelta(hours=2)  # after the usual time
REMINDER_HOLDS = dt.timedelta(hours=8)
NAGGING_DAYS = 7  # after so many silent days, only Mondays get a reminder
CATCH_UP_DAYS = 3


def reminder_time(site: Site, day: dt.date, zone: dt.tzinfo | None) -> dt.datetime:
    """Never past the day's end, which is when the reading would be for another day."""
    usual = dt.datetime.combine(day, site.usual_time or USUAL_READING_TIME, zone)
    return min(usual + GRACE, dt.datetime.combine(day, dt.time(23, 30), zone))


def due_reminders(visit: Visit) -> Iterator[Notice]:
    """The most useful first, in case the daily cap is reached."""
    waited = visit.local_time - reminder_time(visit.site, visit.today, visit.local_time.tzinfo)
    if waited < dt.timedelta(0) or not visit.site.reminders:
        return
    if waited < REMINDER_HOLDS and visit.local_time.time() not in visit.site.quiet_hours:
        yield from _missing_reading(visit)
    if visit.today.day <= CATCH_UP_DAYS:
        yield from _new_month(visit)
    if visit.today.weekday() < CATCH_UP_DAYS:
        yield from _new_week(visit)


def _missing_reading(visit: Visit) -> Iterator[Notice]:
    site, today = visit.site, visit.today
    if not visit.silent_days or (visit.silent_days > NAGGING_DAYS and today.weekday() != 0):
        return
    if not any(
        entry.field in site.columns for entry in held_entries(visit.connection, site.id, today, today)
    ):
        yield Notice(
            "reminder", str(today), OPERATORS, lambda language: reminders.reading_missing(language, site)
        )


def _new_week(visit: Visit) -> Iterator[Notice]:
    monday = visit.today - dt.timedelta(days=visit.today.weekday())
    if visit.site.meters and sum((visit.today - day).days <= 7 for day in visit.mornings) >= 3:
        yield Notice(
            "weekly",
            str(monday),
            OPERATORS,
            lambda language: weekly_note(language, visit.site, visit.evaluation(visit.mornings[0])),
            parts=2,
        )


def _new_month(visit: Visit) -> Iterator[Notice]:
    site, month = visit.site, Month.of(visit.today)
    past = month.plus(-1)
    fuel_field = _fuel_to_ask_for(visit)
    yield Notice(
        "monthly", str(month), OPERATORS, lambda words: reminders.monthly_tasks(words, site, fuel_field), 2
    )
    if any(Month.of(day) == past for day in visit.mornings):
        yield Notice(
            "summary",
            str(past),
            OPERATORS,
            lambda language: month_summary(language, site, month_evaluation(visit.connection, site, past)),
            parts=2,
        )
    start = site.batteries_installed or visit.watched_since
    if month.number == start.month and month.year > start.year:
        yield Notice(
            "yearly", str(month.year), (*OPERATORS, *SUPERVISORS, *ELECTRICIANS), reminders.yearly_visit
        )


def _fuel_to_ask_for(visit: Visit) -> str | None:
    """The guide wants the fuel meter, or else the tank's level, on the first of each month (6.1)."""
    if not visit.site.has_generator:
        return None
    field = "fuel_meter" if any("fuel_meter" in each.values for each in visit.readings) else "tank"
    this_month = (each for each in visit.readings if Month.of(each.day) == Month.of(visit.today))
    return None if any(field in each.values for each in this_month) else field
