"""Where each person's dialogue stands, and what each USSD session last saw."""

import datetime as dt
import json
from typing import Any, NamedTuple

import sqlalchemy as sa

from records.db import people
from records.db.prepared import Prepared
from records.db.schema import FreeText, Moment, metadata, reference

table = sa.Table(
    "dialogues",
    metadata,
    reference("person_id", "people", primary_key=True),
    sa.Column("channel", sa.Text, primary_key=True),  # "sms", which covers WhatsApp, or "ussd"
    reference("site_id", "sites", nullable=False),
    sa.Column("state", sa.Text, nullable=False),  # JSON
    sa.Column("updated_at", Moment, nullable=False),
)

ussd_sessions = sa.Table(
    "ussd_sessions",
    metadata,
    reference("person_id", "people", primary_key=True),
    sa.Column("session_id", FreeText, primary_key=True),
    sa.Column("text", FreeText, nullable=False),  # all inputs so far, as the gateway joins them
    sa.Column("screen", FreeText, nullable=False),  # our answer to that text
    sa.Column("state", sa.Text, nullable=False),  # JSON
    sa.Column("updated_at", Moment, nullable=False),
)


class SavedDialogue(NamedTuple):
    site_id: int
    state: dict[str, Any]
    updated_at: dt.datetime


class SavedSession(NamedTuple):
    text: str
    screen: str
    state: dict[str, Any]
    updated_at: dt.datetime


_OWN = (table.c.person_id == sa.bindparam("person")) & (table.c.channel == sa.bindparam("way"))
_LOCK = Prepared(
    sa.select(people.table.c.id)
    .where(people.table.c.id == sa.bindparam("person"))
    .with_for_update(key_share=True)
)
_LOAD = Prepared(sa.select(table.c.site_id, table.c.state, table.c.updated_at).where(_OWN))


def lock_person(connection: sa.Connection, person_id: int) -> None:
    """Until the transaction ends, so that two deliveries of one input take turns."""
    if connection.dialect.name == "sqlite":  # it has one writer at a time
        return
    _LOCK.run(connection, {"person": person_id})


def load_dialogue(connection: sa.Connection, person_id: int, channel: str) -> SavedDialogue | None:
    row = _LOAD.first(connection, {"person": person_id, "way": channel})
    return SavedDialogue(row.site_id, json.loads(row.state), row.updated_at) if row else None


def save_dialogue(
    connection: sa.Connection, person_id: int, channel: str, saved: SavedDialogue | None
) -> None:
    """None ends it."""
    lock_person(connection, person_id)
    connection.execute(table.delete().where(_OWN), {"person": person_id, "way": channel})
    if saved:
        row = saved._asdict() | {"person_id": person_id, "channel": channel, "state": json.dumps(saved.state)}
        connection.execute(table.insert(), row)


def load_session(connection: sa.Connection, person_id: int, session_id: str) -> SavedSession | None:
    columns = ussd_sessions.c
    query = ussd_sessions.select().where(columns.person_id == person_id, columns.session_id == session_id)
    row = connection.execute(query).first()
    return SavedSession(row.text, row.screen, json.loads(row.state), row.updated_at) if row else None


def save_session(connection: sa.Connection, person_id: int, session_id: str, saved: SavedSession) -> None:
    """The person's sessions of earlier days go, so the table never grows."""
    columns = ussd_sessions.c
    stale = (columns.session_id == session_id) | (
        columns.updated_at < saved.updated_at - dt.timedelta(days=1)
    )
    connection.execute(ussd_sessions.delete().where(columns.person_id == person_id, stale))
    row = saved._asdict() | {"person_id": person_id, "session_id": session_id}
    connection.execute(ussd_sessions.insert(), row | {"state": json.dumps(saved.state)})
