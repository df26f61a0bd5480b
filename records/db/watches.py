"""When each site is next looked at, and the alerts that are open for it."""

import datetime as dt
from typing import NamedTuple

import sqlalchemy as sa

from records.db import sites
from records.db.prepared import Prepared, parameters_for
from records.db.schema import Moment, id_column, metadata, reference

table = sa.Table(
    "watches",
    metadata,
    reference("site_id", "sites", primary_key=True),
    sa.Column("since", sa.Date, nullable=False),  # the day of the first look
    sa.Column("revision", sa.BigInteger, nullable=False),  # the site's, at the last look
    sa.Column("due_at", Moment, nullable=False),
)

alerts = sa.Table(
    "alerts",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False, index=True),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("opened_at", Moment, nullable=False),
    sa.Column("closed_at", Moment),
)


class Watch(NamedTuple):
    since: dt.date | None  # None before the first look
    revision: int  # the site's, now


_THIS_SITE = sites.table.c.id == sa.bindparam("site")
_DUE = (
    sa.select(sites.table.c.id, table.c.since, sites.table.c.revision)
    .select_from(sites.table.outerjoin(table))
    .where(
        table.c.site_id.is_(None)
        | (table.c.revision != sites.table.c.revision)
        | (table.c.due_at <= sa.bindparam("now"))
    )
)
_HOLD = Prepared(sa.select(sites.table.c.id).where(_THIS_SITE).with_for_update(key_share=True))
_IF_DUE = Prepared(_DUE.where(_THIS_SITE))
_SET = Prepared(
    sa.text(
        "INSERT INTO watches (site_id, since, revision, due_at) "
        "VALUES (:site_id, :since, :revision, :due_at) "
        "ON CONFLICT (site_id) DO UPDATE SET since = excluded.since, revision = excluded.revision, "
        "due_at = excluded.due_at"
    ).bindparams(*parameters_for(*table.c).values())
)
_OPEN_ALERTS = Prepared(
    sa.select(alerts.c.kind, alerts.c.id).where(
        alerts.c.site_id == sa.bindparam("site"), alerts.c.closed_at.is_(None)
    )
)


def due_site_ids(connection: sa.Connection, now: dt.datetime) -> list[int]:
    """Those with new readings first: one of them may be in danger."""
    unchanged = sa.case((table.c.revision == sites.table.c.revision, 1), else_=0)
    return list(connection.scalars(_DUE.order_by(unchanged, sites.table.c.id), {"now": now}))


def take_if_due(connection: sa.Connection, site_id: int, now: dt.datetime) -> Watch | None:
    """Keeps others from the site until the transaction ends. None if another machine has just looked."""
    _HOLD.run(connection, {"site": site_id})
    row = _IF_DUE.first(connection, {"site": site_id, "now": now})
    return Watch(row.since, row.revision) if row else None


def set_watch(
    connection: sa.Connection, site_id: int, since: dt.date, revision: int, due_at: dt.datetime
) -> None:
    _SET.run(connection, {"site_id": site_id, "since": since, "revision": revision, "due_at": due_at})


def open_alerts(connection: sa.Connection, site_id: int) -> dict[str, int]:
    """Their ids, by kind."""
    return dict(_OPEN_ALERTS.rows(connection, {"site": site_id}))


def open_alert(connection: sa.Connection, site_id: int, kind: str, now: dt.datetime) -> int:
    row = {"site_id": site_id, "kind": kind, "opened_at": now}
    return int(connection.execute(alerts.insert().returning(alerts.c.id), row).scalar_one())


def close_alert(connection: sa.Connection, alert_id: int, now: dt.datetime) -> None:
    connection.execute(alerts.update().where(alerts.c.id == alert_id), {"closed_at": now})
