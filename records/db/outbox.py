"""Every text that we send, and how far it has come."""

import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import sqlalchemy as sa

from records.db.prepared import Prepared
from records.db.schema import FreeText, Moment, id_column, metadata, reference


class State(StrEnum):
    INLINE = "inline"  # to leave in the answer to the gateway's own request
    QUEUED = "queued"
    SENDING = "sending"  # one sender holds it until `due_at`
    SENT = "sent"  # the gateway has it
    DELIVERED = "delivered"
    FAILED = "failed"
    CANCELLED = "cancelled"  # the person opted out before it left


table = sa.Table(
    "outbox",
    metadata,
    id_column(),
    reference("reply_to", "messages", index=True),
    reference("site_id", "sites"),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("once_key", sa.Text, unique=True),
    sa.Column("phone", FreeText, nullable=False),  # in the form that `Person.phone` has
    sa.Column("gateway", sa.Text, nullable=False),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("address", FreeText, nullable=False),  # as the gateway spells it
    sa.Column("origin", FreeText, nullable=False),  # our number; empty for the gateway's usual one
    sa.Column("text", FreeText, nullable=False),
    sa.Column("state", sa.Text, nullable=False),
    sa.Column("priority", sa.Integer, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    sa.Column("due_at", Moment),  # when a sender next looks at it; empty once nothing is left to do
    sa.Column("expires_at", Moment, nullable=False),
    sa.Column("attempts", sa.Integer, nullable=False),
    sa.Column("sent_at", Moment),
    sa.Column("provider_id", FreeText, index=True),
    sa.Column("problem", FreeText),
    sa.Index(None, "gateway", "priority", "due_at"),
    sa.Index(None, "site_id", "id"),
)

PRIORITIES = REPLY_PRIORITY, TEXT_PRIORITY = (0, 1)  # a reply never waits behind a thousand reminders


@dataclass(frozen=True, slots=True)
class Outgoing:
    id: int
    reply_to: int | None
    site_id: int | None
    kind: str
    once_key: str | None
    phone: str
    gateway: str
    channel: str
    address: str
    origin: str
    text: str
    state: str
    priority: int
    created_at: dt.datetime
    due_at: dt.datetime | None
    expires_at: dt.datetime
    attempts: int
    sent_at: dt.datetime | None
    provider_id: str | None
    problem: str | None


_STORED = [column for column in table.c if column.name != "id"]
_UNSET = dict.fromkeys(column.name for column in _STORED) | {"attempts": 0}
_INSERT = Prepared(
    sa.text(
        f"INSERT INTO outbox ({', '.join(column.name for column in _STORED)}) "
        f"VALUES ({', '.join(':' + column.name for column in _STORED)}) ON CONFLICT DO NOTHING RETURNING id"
    )
    .bindparams(*(sa.bindparam(column.name, type_=column.type) for column in _STORED))
    .columns(table.c.id)
)
_REPLIES = (
    table.select().where(table.c.reply_to.in_(sa.bindparam("ids", expanding=True))).order_by(table.c.id)
)
_DUE = (
    table.select()
    .where(
        table.c.gateway == sa.bindparam("gateway"),
        table.c.priority == sa.bindparam("priority"),
        table.c.due_at <= sa.bindparam("now"),
    )
    .order_by(table.c.due_at, table.c.id)
    .limit(sa.bindparam("count"))
)


def add_outgoing(connection: sa.Connection, **columns: Any) -> int | None:
    """None if its `once_key` has been used."""
    return _INSERT.scalar(connection, _UNSET | columns)


def get_outgoing(connection: sa.Connection, outgoing_id: int) -> Outgoing | None:
    return next(iter(_matching(connection, table.c.id == outgoing_id)), None)


def find_by_provider_id(connection: sa.Connection, gateway: str, provider_id: str) -> Outgoing | None:
    rows = _matching(connection, table.c.provider_id == provider_id)
    return next((row for row in rows if row.gateway == gateway), None)


def replies_to(connection: sa.Connection, message_ids: Iterable[int]) -> list[Outgoing]:
    """Oldest first."""
    return [Outgoing(*row) for row in connection.execute(_REPLIES, {"ids": list(message_ids)})]


def due(
    connection: sa.Connection, gateways: Collection[str], now: dt.datetime, count: int, *, lock: bool = False
) -> list[Outgoing]:
    """The next texts to send, replies first. With `lock`, those that another sender is taking are skipped."""
    query = _DUE.with_for_update(skip_locked=True) if lock else _DUE
    rows: list[Outgoing] = []
    for priority in PRIORITIES:
        for gateway in gateways:
            if len(rows) < count:
                values = {"gateway": gateway, "priority": priority, "now": now, "count": count - len(rows)}
                rows += [Outgoing(*row) for row in connection.execute(query, values)]
    return rows


def is_sending_to(connection: sa.Connection, gateway: str, phone: str) -> bool:
    sending = unfinished(gateway) & (table.c.state == State.SENDING.value) & (table.c.phone == phone)
    return connection.scalar(sa.select(table.c.id).where(sending).limit(1)) is not None


def change(
    connection: sa.Connection,
    ids: Collection[int],
    *,
    if_state: Collection[State] = tuple(State),
    if_attempts: int | None = None,
    **changes: Any,
) -> int:
    """Change the rows that meet the conditions, and count them."""
    chosen = table.c.id.in_(ids) & table.c.state.in_([state.value for state in if_state])
    if if_attempts is not None:
        chosen &= table.c.attempts == if_attempts
    return connection.execute(table.update().where(chosen).values(changes)).rowcount


def explain_waiting(connection: sa.Connection, ids: Collection[int], problem: str) -> None:
    """Say why these texts cannot leave, without counting an attempt."""
    change(connection, ids, if_state=(State.INLINE, State.QUEUED), state=State.QUEUED.value, problem=problem)


def unexplained(connection: sa.Connection, gateway: str, problem: str, now: dt.datetime) -> list[int]:
    """A gateway's due texts that do not yet carry this reason for waiting."""
    chosen = unfinished(gateway) & (table.c.due_at <= now) & table.c.problem.is_distinct_from(problem)
    chosen &= table.c.state != State.SENDING.value
    return list(connection.scalars(sa.select(table.c.id).where(chosen).limit(1000)))


def unfinished(gateway: str) -> sa.ColumnElement[bool]:
    # Spelt so that the index finds the few open rows among years of finished ones.
    ever = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
    return (table.c.gateway == gateway) & table.c.priority.in_(PRIORITIES) & (table.c.due_at > ever)


def _matching(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> list[Outgoing]:
    return [Outgoing(*row) for row in connection.execute(table.select().where(condition))]
