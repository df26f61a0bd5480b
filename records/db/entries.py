"""Every value ever given. Rows are added and change status; no value is overwritten or deleted."""

import datetime as dt
import json
from collections.abc import Iterable, Sequence
from typing import Any

import sqlalchemy as sa

from records.db import messages, people, photos  # noqa: F401  (the tables that entries refer to)
from records.db.prepared import Prepared, parameters_for
from records.db.schema import FreeText, Moment, id_column, metadata, reference
from records.entry import Entry, Source, Status, value_from_text, value_text

table = sa.Table(
    "entries",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False),
    sa.Column("day", sa.Date, nullable=False),
    sa.Column("field", sa.Text, nullable=False),
    sa.Column("value", FreeText, nullable=False),  # text keeps a decimal exact on both databases
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    reference("person_id", "people"),
    reference("message_id", "messages", index=True),
    sa.Column("author", FreeText),
    sa.Column("original", FreeText, nullable=False),
    sa.Column("doubt", sa.Text),
    sa.Column("detail", sa.Text),
    reference("crop_id", "crops"),
    # Who settled or withdrew it.
    sa.Column("closed_at", Moment),
    reference("closing_message_id", "messages"),
    sa.Column("closing_author", FreeText),
    sa.Index(None, "site_id", "status", "day"),
    sa.Index(None, "site_id", "field", "day"),
)

_LATER = ("id", "closed_at", "closing_message_id", "closing_author")
_INSERT = Prepared(
    table.insert().values(parameters_for(*(c for c in table.c if c.name not in _LATER))).inline()
)
_HELD = Prepared(
    table.select()
    .where(table.c.site_id == sa.bindparam("site"), table.c.status == Status.HELD.value)
    .where(table.c.day.between(sa.bindparam("first"), sa.bindparam("last")))
    .order_by(table.c.day, table.c.id)
)


def add_entries(connection: sa.Connection, site_id: int, entries: Sequence[Entry]) -> None:
    """Write without checking. Values from people go through `ingest.recording.record`."""
    _INSERT.run(connection, *(_row(site_id, entry) for entry in entries))


def set_status(connection: sa.Connection, entry_ids: Iterable[int], status: Status, by: Source) -> None:
    if ids := list(entry_ids):
        closing = {"closed_at": by.at, "closing_message_id": by.message_id, "closing_author": by.author}
        connection.execute(table.update().where(table.c.id.in_(ids)), {"status": status.value, **closing})


def reopen_settled_by(connection: sa.Connection, site_id: int, message_id: int) -> None:
    """Hold again what a message had settled, because that message was taken back."""
    settled = (table.c.site_id == site_id) & (table.c.status == Status.SETTLED.value)
    reopened = {"status": Status.HELD.value, "closed_at": None, "closing_message_id": None}
    connection.execute(table.update().where(settled, table.c.closing_message_id == message_id), reopened)


def get_entry(connection: sa.Connection, entry_id: int) -> Entry | None:
    row = connection.execute(table.select().where(table.c.id == entry_id)).first()
    return entry_from_row(row) if row else None


def held_entries(
    connection: sa.Connection, site_id: int, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> list[Entry]:
    rows = _HELD.rows(connection, {"site": site_id, "first": first, "last": last})
    return [entry_from_row(row) for row in rows]


def entries_between(connection: sa.Connection, site_id: int, first: dt.date, last: dt.date) -> list[Entry]:
    """The whole history of these days, oldest first within a day."""
    query = table.select().where(
        table.c.site_id == site_id,
        table.c.status.in_([status.value for status in Status]),  # lets the index reach the days
        table.c.day.between(first, last),
    )
    return [entry_from_row(row) for row in connection.execute(query.order_by(table.c.day, table.c.id))]


def entries_of_messages(connection: sa.Connection, message_ids: Sequence[int]) -> list[Entry]:
    query = table.select().where(table.c.message_id.in_(message_ids)).order_by(table.c.id)
    return [entry_from_row(row) for row in connection.execute(query)]


def entry_from_row(row: sa.Row[*tuple[Any, ...]]) -> Entry:
    return Entry(
        day=row.day,
        field=row.field,
        value=value_from_text(row.field, row.value),
        source=Source(row.channel, row.created_at, row.person_id, row.message_id, row.author),
        status=Status(row.status),
        original=row.original,
        doubt=row.doubt,
        detail=json.loads(row.detail) if row.detail else {},
        crop_id=row.crop_id,
        site_id=row.site_id,
        id=row.id,
        closing_author=row.closing_author,
    )


def _row(site_id: int, entry: Entry) -> dict[str, Any]:
    return {
        "site_id": site_id,
        "day": entry.day,
        "field": entry.field,
        "value": value_text(entry.value),
        "status": entry.status.value,
        "channel": entry.source.channel,
        "created_at": entry.source.at,
        "person_id": entry.source.person_id,
        "message_id": entry.source.message_id,
        "author": entry.source.author,
        "original": entry.original,
        "doubt": entry.doubt,
        "detail": json.dumps(entry.detail) if entry.detail else None,
        "crop_id": entry.crop_id,
    }
