"""A site's readings as they now stand, folded from its recorded entries."""

import datetime as dt
import json
from collections.abc import Iterable
from decimal import Decimal
from functools import cache

import sqlalchemy as sa

from records.db.entries import table as entries
from records.db.prepared import Prepared
from records.entry import Status, set_value, value_from_text
from records.fields import NUMBERS, new_meter_field
from records.reading import Reading

_RECORDED = sa.select(entries.c.day, entries.c.id, entries.c.field, entries.c.value).where(
    entries.c.site_id == sa.bindparam("site"), entries.c.status == Status.RECORDED.value
)
_BETWEEN = _RECORDED.where(entries.c.day.between(sa.bindparam("first"), sa.bindparam("last")))
_LAST_DAY = Prepared(
    _RECORDED.where(entries.c.day <= sa.bindparam("last")).order_by(entries.c.day.desc()).limit(1)
)
_ON_THE_DAY = Prepared(
    _RECORDED.where(entries.c.day == sa.bindparam("day"), entries.c.field == sa.bindparam("field")).limit(1)
)
_NUMBERS = frozenset(NUMBERS)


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
    query = _query(connection.dialect.name, before, after)
    columns = query.first(connection, {"site": site_id, "first": first, "last": last})
    return _fold(zip(*(json.loads(column or "[]") for column in columns), strict=True))


def is_recorded(connection: sa.Connection, site_id: int, day: dt.date, field: str) -> bool:
    return _ON_THE_DAY.first(connection, {"site": site_id, "day": day, "field": field}) is not None


def last_day(connection: sa.Connection, site_id: int, until: dt.date = dt.date.max) -> dt.date | None:
    """The latest day on which anything is recorded."""
    day: dt.date | None = _LAST_DAY.scalar(connection, {"site": site_id, "last": until})
    return day


@cache
def _query(dialect: str, before: tuple[str, ...], after: tuple[str, ...]) -> Prepared:
    """One row, with each column as a JSON list: a driver takes far longer over hundreds of rows."""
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
    rows = (sa.union_all(_BETWEEN, *nearest) if nearest else _BETWEEN).subquery()
    as_list = sa.func.json_group_array if dialect == "sqlite" else sa.func.json_agg
    return Prepared(sa.select(*(sa.cast(as_list(column), sa.Text).label(column.name) for column in rows.c)))


def _fold(rows: Iterable[tuple[str, int, str, str]]) -> list[Reading]:
    readings: list[Reading] = []
    current_day = ""
    for day, _, field, text in sorted(rows):
        if day != current_day:
            current_day, reading = day, Reading(dt.date.fromisoformat(day), {}, {})
            readings.append(reading)
        if field in _NUMBERS:  # most are, and need no more than this
            reading.values[field] = Decimal(text)
        else:
            set_value(reading, field, value_from_text(field, text))
    return readings
