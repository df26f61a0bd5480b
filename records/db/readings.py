"""A site's readings as they now stand, folded from its recorded entries."""

import datetime as dt
from collections.abc import Iterable
from functools import cache
from typing import Any

import sqlalchemy as sa

from records.db.entries import table as entries
from records.entry import Status, set_value, value_from_text
from records.fields import new_meter_field
from records.reading import Reading

_RECORDED = sa.select(entries.c.day, entries.c.id, entries.c.field, entries.c.value).where(
    entries.c.site_id == sa.bindparam("site"), entries.c.status == Status.RECORDED.value
)
_BETWEEN = _RECORDED.where(entries.c.day.between(sa.bindparam("first"), sa.bindparam("last")))
_LAST_DAY = _RECORDED.where(entries.c.day <= sa.bindparam("last")).order_by(entries.c.day.desc()).limit(1)


def load_readings(
    connection: sa.Connection,
    site_id: int,
    first: dt.date = dt.date.min,
    last: dt.date = dt.date.max,
    *,
    before: tuple[str, ...] = (),
    after: tuple[str, ...] = (),
) -> list[Reading]:
    """The days from `first` to `last`.

    For the counters named in `before` and `after`, the nearest value outside those days comes too,
    however far away, so that a rise across a long gap can be worked out.
    """
    rows = connection.execute(_query(before, after), {"site": site_id, "first": first, "last": last})
    return _fold(rows.all())


def last_day(connection: sa.Connection, site_id: int, until: dt.date = dt.date.max) -> dt.date | None:
    """The latest day on which anything is recorded."""
    day: dt.date | None = connection.scalar(_LAST_DAY, {"site": site_id, "last": until})
    return day


@cache
def _query(before: tuple[str, ...], after: tuple[str, ...]) -> sa.Executable:
    sides = (
        (before, entries.c.day < sa.bindparam("first"), entries.c.day.desc()),
        (after, entries.c.day > sa.bindparam("last"), entries.c.day.asc()),
    )
    nearest = [
        # `|| ''` keeps the planner on the field's index, where the nearest value is one step away.
        sa.select(*_RECORDED.selected_columns)
        .where(entries.c.site_id == sa.bindparam("site"), entries.c.field == field, outside)
        .where(entries.c.status.concat("") == Status.RECORDED.value)
        .order_by(closest_first, entries.c.id.desc())
        .limit(1)
        .subquery()
        .select()
        for counters, outside, closest_first in sides
        for counter in counters
        for field in (counter, new_meter_field(counter))
    ]
    return sa.union_all(_BETWEEN, *nearest) if nearest else _BETWEEN


def _fold(rows: Iterable[Any]) -> list[Reading]:
    readings: list[Reading] = []
    for day, _, field, text in sorted(map(tuple, rows)):
        if not readings or readings[-1].day != day:
            readings.append(Reading(day))
        set_value(readings[-1], field, value_from_text(field, text))
    return readings
