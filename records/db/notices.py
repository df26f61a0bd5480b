"""Looking up the texts that we started ourselves."""

import datetime as dt

import sqlalchemy as sa

from records.db.outbox import table as outbox
from records.db.prepared import Prepared

_LOOK_BACK = 400  # of the site's latest texts: far more than a day has
_BY_KEY = Prepared(sa.select(outbox.c.id).where(outbox.c.once_key == sa.bindparam("key")))


def count_since(connection: sa.Connection, site_id: int, since: dt.datetime) -> int:
    latest = (
        sa.select(outbox.c.once_key, outbox.c.created_at)
        .where(outbox.c.site_id == site_id)
        .order_by(outbox.c.id.desc())
        .limit(_LOOK_BACK)
        .subquery()
    )
    started = sa.select(sa.func.count()).where(latest.c.once_key.is_not(None), latest.c.created_at >= since)
    return connection.execute(started).scalar_one()


def was_queued(connection: sa.Connection, once_key: str) -> bool:
    return _BY_KEY.scalar(connection, {"key": once_key}) is not None
