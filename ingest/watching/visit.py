"""One look at one site."""

import datetime as dt
from dataclasses import dataclass, field
from functools import cached_property

import sqlalchemy as sa

from evaluation.short_term import HISTORY_DAYS, DayEvaluation, evaluate_day
from records.db.readings import last_day, load_readings
from records.reading import Reading
from records.site import Site

FRESH = dt.timedelta(days=3)  # an older reading says too little about today to raise anybody


@dataclass
class Visit:
    connection: sa.Connection
    site: Site
    now: dt.datetime
    watched_since: dt.date
    _evaluations: dict[dt.date, DayEvaluation] = field(default_factory=dict, init=False)

    @cached_property
    def local_time(self) -> dt.datetime:
        return self.site.local(self.now)

    @property
    def today(self) -> dt.date:
        return self.local_time.date()

    @cached_property
    def readings(self) -> list[Reading]:
        """The weeks up to the last day with any record."""
        last = last_day(self.connection, self.site.id, self.today) or self.today
        first = last - dt.timedelta(days=HISTORY_DAYS + 7)
        return load_readings(self.connection, self.site.id, first, last, before=self.site.meters)

    @cached_property
    def mornings(self) -> list[dt.date]:
        """The days that have a value in one of the site's columns, newest first."""
        return [each.day for each in reversed(self.readings) if each.has_any(self.site.columns)]

    @cached_property
    def battery_days(self) -> list[dt.date]:
        """Newest first."""
        return [each.day for each in reversed(self.readings) if self.site.gauge in each.values]

    @property
    def silent_days(self) -> int:
        return (self.today - (self.mornings[0] if self.mornings else self.watched_since)).days

    def evaluation(self, day: dt.date) -> DayEvaluation:
        if day not in self._evaluations:
            self._evaluations[day] = evaluate_day(self.site, self.readings, day)
        return self._evaluations[day]
