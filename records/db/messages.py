"""Every message that arrived, kept as received."""

import datetime as dt
import json
from typing import Any

import sqlalchemy as sa

from records.db.prepared import Prepared, parameters_for
from records.db.schema import FreeText, Moment, id_column, metadata, reference
from records.message import Incoming, Message, Outcome

table = sa.Table(
    "messages",
    metadata,
    id_column(),
    sa.Column("gateway", sa.Text, nullable=False),
    sa.Column("external_id", FreeText, nullable=False),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("address", FreeText, nullable=False),
    sa.Column("sender", FreeText, nullable=False),
    sa.Column("recipient", FreeText, nullable=False),
    sa.Column("text", FreeText, nullable=False),
    sa.Column("media", sa.Text),
    sa.Column("sent_at", Moment),
    sa.Column("received_at", Moment, nullable=False),
    sa.Column("outcome", sa.Text, nullable=False),
    sa.Column("error", FreeText),
    reference("site_id", "sites"),
    reference("person_id", "people"),
    sa.UniqueConstraint("gateway", "external_id"),
    sa.Index(None, "sender", "id"),
    sa.Index(None, "site_id", "id"),
    sa.Index(None, "outcome", "id"),
)

# Both databases speak ON CONFLICT, which is safe even when both deliveries arrive at once.
_STORED = [column for column in table.c if column.name not in ("id", "error", "site_id", "person_id")]
_INSERT = Prepared(
    sa.text(
        f"INSERT INTO messages ({', '.join(column.name for column in _STORED)}) "
        f"VALUES ({', '.join(':' + column.name for column in _STORED)}) ON CONFLICT DO NOTHING RETURNING id"
    )
    .bindparams(*(sa.bindparam(column.name, type_=column.type) for column in _STORED))
    .columns(table.c.id)
)
_SET_OUTCOME = Prepared(
    table.update()
    .where(table.c.id == sa.bindparam("message"))
    .values(parameters_for(*table.c["outcome", "site_id", "person_id", "error"]))
)
_EARLIER = (
    table.select()
    .where(table.c.sender == sa.bindparam("sender"), table.c.id < sa.bindparam("before"))
    .order_by(table.c.id.desc())
    .limit(sa.bindparam("count"))
)
_RECEIVED = Prepared(_EARLIER.with_only_columns(table.c.received_at).limit(1).offset(sa.bindparam("skipped")))


def store_message(
    connection: sa.Connection, incoming: Incoming, sender: str, now: dt.datetime
) -> Message | None:
    """None if the gateway has delivered this message before."""
    message_id = _INSERT.scalar(
        connection,
        {
            "gateway": incoming.gateway,
            "external_id": incoming.external_id,
            "channel": incoming.channel,
            "address": incoming.address,
            "sender": sender,
            "recipient": incoming.recipient,
            "text": incoming.text,
            "media": json.dumps(incoming.media) if incoming.media else None,
            "sent_at": incoming.sent_at,
            "received_at": now,
            "outcome": Outcome.WAITING.value,
        },
    )
    return None if message_id is None else Message(message_id, incoming, sender, now)


def set_outcome(
    connection: sa.Connection,
    message_id: int,
    outcome: Outcome,
    *,
    site_id: int | None = None,
    person_id: int | None = None,
    error: str | None = None,
) -> None:
    changes = {"outcome": outcome.value, "site_id": site_id, "person_id": person_id, "error": error}
    _SET_OUTCOME.run(connection, {"message": message_id, **changes})


def get_message(connection: sa.Connection, message_id: int, *, lock: bool = False) -> Message | None:
    query = table.select().where(table.c.id == message_id)
    row = connection.execute(query.with_for_update() if lock else query).first()
    return message_from_row(row) if row else None


def find_delivered(connection: sa.Connection, incoming: Incoming) -> Message | None:
    same = (table.c.gateway == incoming.gateway) & (table.c.external_id == incoming.external_id)
    row = connection.execute(table.select().where(same)).first()
    return message_from_row(row) if row else None


def earlier_messages(connection: sa.Connection, message: Message, count: int) -> list[Message]:
    """The same sender's messages before this one, newest first."""
    rows = connection.execute(_EARLIER, {"sender": message.sender, "before": message.id, "count": count})
    return [message_from_row(row) for row in rows]


def received_before(connection: sa.Connection, message: Message, count: int) -> dt.datetime | None:
    """When the sender's message arrived that lies `count` messages before this one."""
    return _RECEIVED.scalar(
        connection, {"sender": message.sender, "before": message.id, "skipped": count - 1}
    )


def messages_with_outcome(
    connection: sa.Connection, outcome: Outcome, *, sender: str | None = None, limit: int = 1000
) -> list[Message]:
    """Oldest first."""
    query = table.select().where(table.c.outcome == outcome.value).order_by(table.c.id).limit(limit)
    if sender is not None:
        query = query.where(table.c.sender == sender)
    return [message_from_row(row) for row in connection.execute(query)]


def message_from_row(row: sa.Row[*tuple[Any, ...]]) -> Message:
    media = tuple(json.loads(row.media)) if row.media else ()
    incoming = Incoming(
        row.gateway, row.external_id, row.address, row.text, row.recipient, row.channel, row.sent_at, media
    )
    return Message(
        row.id,
        incoming,
        row.sender,
        row.received_at,
        Outcome(row.outcome),
        row.site_id,
        row.person_id,
        row.error,
    )
