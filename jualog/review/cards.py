"""All that a reviewer needs beside one value."""

import dataclasses
import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from typing import Final, NamedTuple

import sqlalchemy as sa

from evaluation.daily import rise
from ingest.checking import check
from ingest.history import History
from ingest.numbers import ways_to_read
from ingest.recording import asked_value
from records.db import entries, messages, photos
from records.db.sites import site_by_id
from records.doubt import OF_SEQUENCE, Doubt
from records.entry import Entry, Value, get_value, value_text
from records.fields import COUNTERS, base_field
from records.site import Site

DAYS_BEFORE: Final = 3
DAYS_AFTER: Final = 2
MOST_ALTERNATIVES: Final = 3
_LOOK_AHEAD: Final = dt.timedelta(days=14)


class Day(NamedTuple):
    day: dt.date
    value: Value
    is_held: bool = False
    is_new_meter: bool = False
    rise: Decimal | None = None  # a day, since the row before that counts; negative if it goes back


@dataclass(frozen=True, slots=True)
class Card:
    entry: Entry
    site: Site
    shown: Value  # what Enter accepts
    alternatives: list[tuple[str, float | None]]  # with the reader's probability
    recorded: Value | None
    objection: Entry | None  # the shown value with what the checks say of it now, if anything
    days: list[Day]
    message: str | None  # the text that brought it
    page_id: int | None

    @property
    def is_counter(self) -> bool:
        return base_field(self.entry.field) in COUNTERS

    @property
    def may_be_new_meter(self) -> bool:
        return (
            self.entry.field in COUNTERS
            and self.objection is not None
            and self.objection.doubt in OF_SEQUENCE
        )


def card_of(connection: sa.Connection, entry: Entry) -> Card:
    site, shown = site_by_id(connection, entry.site_id), asked_value(entry)
    history = History.around(connection, site, entry.day, entry.day + _LOOK_AHEAD, dt.date.max)
    found = check(site, history, entry.day, entry.field, shown) if isinstance(shown, Decimal) else None
    text = sa.select(messages.table.c.text).where(messages.table.c.id == entry.source.message_id)
    page = sa.select(photos.crops.c.page_id).where(photos.crops.c.id == entry.crop_id)
    return Card(
        entry,
        site,
        shown,
        _alternatives(entry, shown),
        history.get(entry.day, entry.field),
        dataclasses.replace(entry, doubt=found.doubt, detail=found.evidence) if found else None,
        _with_rises(site, entry, _days_around(connection, history, entry, shown)),
        connection.scalar(text) if entry.source.message_id else None,
        connection.scalar(page) if entry.crop_id else None,
    )


def _alternatives(entry: Entry, shown: Value) -> list[tuple[str, float | None]]:
    others: dict[str, float | None] = dict(entry.detail.get("alternatives", ()))
    if entry.doubt == Doubt.AMBIGUOUS:
        others |= dict.fromkeys(map(value_text, ways_to_read(entry.original)))
    others.pop(value_text(shown), None)
    return list(others.items())[:MOST_ALTERNATIVES]


def _days_around(connection: sa.Connection, history: History, entry: Entry, shown: Value) -> list[Day]:
    field = base_field(entry.field)
    waiting = entries.held_entries(
        connection, entry.site_id, entry.day - _LOOK_AHEAD, entry.day + _LOOK_AHEAD
    )
    days = {each.day: Day(each.day, each.value, is_held=True) for each in waiting if each.field == field}
    for reading in history.readings:
        if field in reading.new_meters:
            days[reading.day] = Day(reading.day, reading.new_meters[field], is_new_meter=True)
        elif (value := get_value(reading, field)) is not None:
            days[reading.day] = Day(reading.day, value)
    earlier = [days[day] for day in sorted(days) if day < entry.day]
    later = [days[day] for day in sorted(days) if day > entry.day]
    return [*earlier, Day(entry.day, shown, is_new_meter=field != entry.field), *later[:DAYS_AFTER]]


def _with_rises(site: Site, entry: Entry, days: list[Day]) -> list[Day]:
    """As they would be with the shown value accepted. Other held values count for nothing."""
    rows, last = [], None
    for row in days:
        if base_field(entry.field) in COUNTERS and last and not row.is_new_meter:
            before, now = Decimal(value_text(last.value)), Decimal(value_text(row.value))
            moved = rise(site, before, now)
            row = row._replace(rise=(now - before if moved is None else moved) / (row.day - last.day).days)
        rows.append(row)
        last = last if row.is_held else row
    return rows[max(0, sum(row.day < entry.day for row in rows) - DAYS_BEFORE) :]
