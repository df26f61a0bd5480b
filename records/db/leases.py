"""Named pieces of work that one worker holds for a time. If it dies, the time runs out and another begins."""

import datetime as dt

import sqlalchemy as sa

from records.db.schema import Moment, metadata

table = sa.Table(
    "leases",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("held_until", Moment, nullable=False),
    sa.Column("turn", sa.Integer, nullable=False),
)

_TAKE = sa.text(
    "INSERT INTO leases (name, held_until, turn) VALUES (:name, :until, 1) "
    "ON CONFLICT (name) DO UPDATE SET held_until = :until, turn = leases.turn + 1 "
    "WHERE leases.held_until <= :now RETURNING turn"
).bindparams(sa.bindparam("until", type_=Moment), sa.bindparam("now", type_=Moment))


def take_lease(connection: sa.Connection, name: str, now: dt.datetime, span: dt.timedelta) -> int | None:
    """How often the work has been begun, this time included; None while another worker holds it."""
    return connection.scalar(_TAKE, {"name": name, "now": now, "until": now + span})


def renew_lease(connection: sa.Connection, name: str, turn: int, until: dt.datetime) -> bool:
    """False if the lease has passed to another worker."""
    ours = (table.c.name == name) & (table.c.turn == turn)
    return connection.execute(table.update().where(ours), {"held_until": until}).rowcount > 0


def end_lease(connection: sa.Connection, name: str) -> None:
    connection.execute(table.delete().where(table.c.name == name))
