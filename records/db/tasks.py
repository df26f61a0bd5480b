"""Faults that wait to be put right."""

from typing import Any

import sqlalchemy as sa

from records.db import people  # noqa: F401  (a table that tasks refer to)
from records.db.schema import FreeText, Moment, id_column, metadata, reference
from records.db.sites import lock_site
from records.entry import Source
from records.maintenance import Task

table = sa.Table(
    "tasks",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False),
    sa.Column("number", sa.Integer, nullable=False),
    sa.Column("item", sa.Text, nullable=False),
    sa.Column("opened_at", Moment, nullable=False),
    reference("opened_by", "people"),
    sa.Column("closed_at", Moment),
    reference("closed_by", "people"),
    sa.Column("closing_author", FreeText),
    sa.UniqueConstraint("site_id", "number"),
)

_IS_OPEN = table.c.closed_at.is_(None)


def open_tasks(connection: sa.Connection, site_id: int | None = None) -> list[Task]:
    """Of one site or of all, oldest first."""
    return _select(connection, _IS_OPEN, sa.true() if site_id is None else table.c.site_id == site_id)


def tasks_of_site(connection: sa.Connection, site_id: int) -> list[Task]:
    """Open and closed, oldest first."""
    return _select(connection, table.c.site_id == site_id)


def open_task(connection: sa.Connection, site_id: int, item: str, by: Source) -> Task:
    """The item's open task, which is made if there is none."""
    lock_site(connection, site_id)
    if waiting := _select(connection, _IS_OPEN, table.c.site_id == site_id, table.c.item == item):
        return waiting[0]
    last = connection.scalar(sa.select(sa.func.max(table.c.number)).where(table.c.site_id == site_id)) or 0
    row = {
        "site_id": site_id,
        "number": last + 1,
        "item": item,
        "opened_at": by.at,
        "opened_by": by.person_id,
    }
    return _task(connection.execute(table.insert().returning(*table.c), row).one())


def close_task(connection: sa.Connection, site_id: int, number: int, by: Source) -> Task | None:
    """None if the site has no open task with this number."""
    if not 0 < number < 2**31:
        return None
    closing = table.update().where(_IS_OPEN, table.c.site_id == site_id, table.c.number == number)
    changes = {"closed_at": by.at, "closed_by": by.person_id, "closing_author": by.author}
    row = connection.execute(closing.values(changes).returning(*table.c)).first()
    return _task(row) if row else None


def _select(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[Task]:
    return [_task(row) for row in connection.execute(table.select().where(*conditions).order_by(table.c.id))]


def _task(row: sa.Row[*tuple[Any, ...]]) -> Task:
    return Task(**row._asdict())
