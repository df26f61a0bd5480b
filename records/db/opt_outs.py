"""Numbers that asked us to stop texting, whether or not we know the person."""

import datetime as dt

import sqlalchemy as sa

from records.db.prepared import Prepared
from records.db.schema import FreeText, Moment, metadata

table = sa.Table(
    "opt_outs",
    metadata,
    sa.Column("phone", FreeText, primary_key=True),
    sa.Column("since", Moment, nullable=False),
)

_INSERT = sa.text(
    "INSERT INTO opt_outs (phone, since) VALUES (:phone, :since) ON CONFLICT DO NOTHING"
).bindparams(sa.bindparam("phone", type_=FreeText), sa.bindparam("since", type_=Moment))
_SINCE = Prepared(sa.select(table.c.since).where(table.c.phone == sa.bindparam("phone")))


def set_opted_out(connection: sa.Connection, phone: str, opted_out: bool, now: dt.datetime) -> None:
    if opted_out:
        connection.execute(_INSERT, {"phone": phone, "since": now})
    else:
        connection.execute(table.delete().where(table.c.phone == phone))


def is_opted_out(connection: sa.Connection, phone: str) -> bool:
    return _SINCE.scalar(connection, {"phone": phone}) is not None
