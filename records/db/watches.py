"""When each site is next looked at, and the alerts that are open for it."""

import datetime as dt
from typing import NamedTuple

import sqlalchemy as sa

from records.db import sites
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


def _due(now: dt.datetime) -> sa.Select[int, dt.date, int]:
    changed = table.c.revision != sites.table.c.revision
    return (
        sa.select(sites.table.c.id, table.c.since, sites.table.c.revision)
        .select_from(sites.table.outerjoin(table))
        .where(table.c.site_id.is_(None) | changed | (table.c.due_at <= now))
    )


def due_site_ids(connection: sa.Connection, now: dt.datetime) -> list[int]:
    """Those with new readings first: one of them may be in danger."""
    unchanged = sa.case((table.c.revision == sites.table.c.revision, 1), else_=0)
    return list(connection.scalars(_due(now).order_by(unchanged, sites.table.c.id)))


def take_if_due(connection: sa.Connection, site_id: int, now: dt.datetime) -> Watch | None:
    """Keeps others from the site until the transaction ends. None if another machine has just looked."""
    this_site = sites.table.c.id == site_id
    connection.execute(sa.select(sites.table.c.id).where(this_site).with_for_update(key_share=True))
    row = connection.execute(_due(now).where(this_site)).first()
    return Watch(row.since, row.revision) if row else None


def set_watch(
    connection: sa.Connection, site_id: int, since: dt.date, revision: int, due_at: dt.datetime
) -> None:
    row = {"site_id": site_id, "since": since, "revision": revision, "due_at": due_at}
    if not connection.execute(table.update().where(table.c.site_id == site_id), row).rowcount:
        connection.execute(table.insert(), row)


def open_alerts(connection: sa.Connection, site_id: int) -> dict[str, int]:
    """Their ids, by kind."""
    query = sa.select(alerts.c.kind, alerts.c.id).where(
        alerts.c.site_id == site_id, alerts.c.closed_at.is_(None)
    )
    return {row.kind: row.id for row in connection.execute(query)}


def open_alert(connection: sa.Connection, site_id: int, kind: str, now: dt.datetime) -> int:
    row = {"site_id": site_id, "kind": kind, "opened_at": now}
    return int(connection.execute(alerts.insert().returning(alerts.c.id), row).scalar_one())


def close_alert(connection: sa.Connection, alert_id: int, now: dt.datetime) -> None:
    connection.execute(alerts.update().where(alerts.c.id == alert_id), {"closed_at": now})
