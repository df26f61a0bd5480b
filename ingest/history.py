"""The readings that a value is checked against."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Collection
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

import sqlalchemy as sa

from evaluation.short_term import HISTORY_DAYS
from records.db.readings import load_readings
from records.entry import Value, get_value, set_value
from records.fields import COUNTERS, base_field
from records.reading import Reading
from records.site import Site

RECENT_READINGS = 21


class Neighbour(NamedTuple):
    day: dt.date
    value: Decimal


class History:
    def __init__(self, readings: list[Reading]) -> None:
        self.readings = readings

    @classmethod
    def around(
        cls,
        connection: sa.Connection,
        site: Site,
        first: dt.date,
        last: dt.date,
        today: dt.date,
        fields: Collection[str] = COUNTERS,
    ) -> "History":
        """Enough to check these fields and to evaluate the days from `first` to `last`."""
        start = first - dt.timedelta(days=HISTORY_DAYS)
        after = COUNTERS if last < today else ()
        readings = load_readings(connection, site.id, start, last, after=after)
        # Nothing older matters to a counter that was read on the first day, unless the days since are few.
        is_full = sum(each.day < first for each in readings) >= RECENT_READINGS and readings[0].day == start
        needed = {*site.meters, *map(base_field, fields)}.intersection(COUNTERS)
        if not (is_full and needed <= readings[0].values.keys()):
            eve = start - dt.timedelta(days=1)
            readings[:0] = load_readings(connection, site.id, start, eve, before=COUNTERS)
        return cls(readings)

    def on(self, day: dt.date) -> Reading | None:
        index = self._index(day)
        return (
            self.readings[index] if index < len(self.readings) and self.readings[index].day == day else None
        )

    def get(self, day: dt.date, field: str) -> Value | None:
        reading = self.on(day)
        return get_value(reading, field) if reading else None

    def set(self, day: dt.date, field: str, value: Value) -> None:
        if (reading := self.on(day)) is None:
            reading = Reading(day)
            self.readings.insert(self._index(day), reading)
        set_value(reading, field, value)

    def recent(self, day: dt.date) -> list[Reading]:
        index = self._index(day)
        return self.readings[max(0, index - RECENT_READINGS) : index]

    def before(self, day: dt.date, counter: str) -> Neighbour | None:
        for index in reversed(range(self._index(day))):
            if (value := self.readings[index].carried(counter)) is not None:
                return Neighbour(self.readings[index].day, value)
        return None

    def after(self, day: dt.date, counter: str) -> Neighbour | None:
        """The next value of the same meter: none, if it was replaced first."""
        for index in range(self._index(day + dt.timedelta(days=1)), len(self.readings)):
            reading = self.readings[index]
            if counter in reading.values:
                return Neighbour(reading.day, reading.values[counter])
            if counter in reading.new_meters:
                break
        return None

    def _index(self, day: dt.date) -> int:
        return bisect_left(self.readings, day, key=attrgetter("day"))
