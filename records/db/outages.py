"""The log of blackouts."""

import datetime as dt
import json
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from records.db import people  # noqa: F401  (a table that outages refer to)
from records.db.schema import Moment, id_column, metadata, reference
from records.maintenance import Outage

table = sa.Table(
    "outages",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False),
    reference("person_id", "people", nullable=False),
    sa.Column("started_at", Moment, nullable=False),
    sa.Column("updated_at", Moment, nullable=False),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("readings", sa.Text, nullable=False),  # JSON: field to value
    sa.Column("checks", sa.Text, nullable=False),  # JSON: step to answer
    sa.Column("outcome", sa.Text),
    sa.Column("reported_at", Moment, index=True),
    sa.UniqueConstraint("site_id", "started_at", "person_id"),
)


def save_outage(connection: sa.Connection, outage: Outage) -> Outage:
    """Add it, or bring up to date the one that this person began at that time."""
    key = {"site_id": outage.site_id, "person_id": outage.person_id, "started_at": outage.started_at}
    state = {
        "updated_at": outage.updated_at,
        "channel": outage.channel,
        "readings": json.dumps({field: f"{value:f}" for field, value in outage.values.items()}),
        "checks": json.dumps(dict(outage.checks)),
        "outcome": outage.outcome,
        "reported_at": outage.reported_at,
    }
    update = table.update().where(*(table.c[name] == value for name, value in key.items()))
    row = connection.execute(update.values(state).returning(*table.c)).first()
    return _outage(row or connection.execute(table.insert().returning(*table.c), key | state).one())


def outages_of_site(connection: sa.Connection, site_id: int, limit: int = 100) -> list[Outage]:
    """Newest first."""
    query = table.select().where(table.c.site_id == site_id).order_by(table.c.started_at.desc()).limit(limit)
    return [_outage(row) for row in connection.execute(query)]


def unreported_outages(connection: sa.Connection, still_since: dt.datetime) -> list[Outage]:
    query = table.select().where(table.c.reported_at.is_(None), table.c.updated_at <= still_since)
    return [_outage(row) for row in connection.execute(query.order_by(table.c.id).with_for_update())]


def set_reported(connection: sa.Connection, outage_id: int, now: dt.datetime) -> None:
    connection.execute(table.update().where(table.c.id == outage_id), {"reported_at": now})


def _outage(row: sa.Row[*tuple[Any, ...]]) -> Outage:
    columns = row._asdict()
    values = {field: Decimal(text) for field, text in json.loads(columns.pop("readings")).items()}
    return Outage(values=values, checks=json.loads(columns.pop("checks")), **columns)
