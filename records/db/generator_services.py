"""The generator's service book."""

import datetime as dt

import sqlalchemy as sa

from records.db.schema import id_column, metadata, reference
from records.db.sites import lock_site
from records.generator_service import Service

table = sa.Table(
    "generator_services",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False),
    sa.Column("day", sa.Date, nullable=False),
    sa.Column("hour_meter", sa.Float, nullable=False),
    sa.UniqueConstraint("site_id", "day"),
)


def save_service(connection: sa.Connection, site_id: int, service: Service) -> None:
    """A second one for the same day corrects the first."""
    remove_service(connection, site_id, service.day)
    connection.execute(
        table.insert(), {"site_id": site_id, "day": service.day, "hour_meter": service.hour_meter}
    )


def remove_service(connection: sa.Connection, site_id: int, day: dt.date) -> bool:
    lock_site(connection, site_id)
    return bool(
        connection.execute(table.delete().where(table.c.site_id == site_id, table.c.day == day)).rowcount
    )


def services_of_site(connection: sa.Connection, site_id: int, until: dt.date = dt.date.max) -> list[Service]:
    """Oldest first."""
    query = sa.select(table.c.day, table.c.hour_meter).where(table.c.site_id == site_id, table.c.day <= until)
    return [Service(*row) for row in connection.execute(query.order_by(table.c.day))]
