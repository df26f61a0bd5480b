"""Who changed what, and when."""

import datetime as dt

import sqlalchemy as sa

from records.db.schema import FreeText, Moment, id_column, metadata, reference

table = sa.Table(
    "audit",
    metadata,
    id_column(),
    sa.Column("at", Moment, nullable=False),
    sa.Column("author", FreeText, nullable=False),
    sa.Column("action", sa.Text, nullable=False),
    sa.Column("detail", FreeText, nullable=False),
    reference("site_id", "sites", index=True),
    # A person is named by reference only, so that erasing them reaches this record too.
    reference("person_id", "people"),
)


def add_change(
    connection: sa.Connection,
    now: dt.datetime,
    author: str,
    action: str,
    detail: str = "",
    *,
    site_id: int | None = None,
    person_id: int | None = None,
) -> None:
    row = {"at": now, "author": author, "action": action, "detail": detail}
    connection.execute(table.insert(), row | {"site_id": site_id, "person_id": person_id})
