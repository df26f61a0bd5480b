"""A console user's order to read a photo, and how each of its pages went."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from records.db import photos
from records.db.schema import metadata, reference

table = sa.Table(
    "photo_orders",
    metadata,
    reference("photo_id", "photos", primary_key=True),
    reference("user_id", "users", nullable=False),  # the photo may change this user's sites only
    reference("site_id", "sites"),  # for pages that do not name their own
    sa.Column("month", sa.Text),
    sa.Column("outcomes", sa.Text, nullable=False),  # JSON: for each page so far, its counts or its error
)


@dataclass(frozen=True, slots=True)
class Order:
    photo_id: int
    user_id: int
    site_id: int | None
    month: str | None
    outcomes: list[dict[str, Any]]


def place_order(
    connection: sa.Connection, photo_id: int, user_id: int, site_id: int | None, month: str | None
) -> None:
    """A second order replaces the first, and keeps what is known of the pages."""
    row = {"user_id": user_id, "site_id": site_id, "month": month}
    if not connection.execute(table.update().where(table.c.photo_id == photo_id), row).rowcount:
        connection.execute(table.insert(), row | {"photo_id": photo_id, "outcomes": "[]"})
    photos.update_photo(connection, photo_id, state="waiting", problem=None, error=None)


def orders_of(connection: sa.Connection, photo_ids: Collection[int]) -> dict[int, Order]:
    rows = connection.execute(table.select().where(table.c.photo_id.in_(photo_ids)))
    return {row.photo_id: Order(**row._asdict() | {"outcomes": json.loads(row.outcomes)}) for row in rows}


def note_outcome(connection: sa.Connection, photo_id: int, number: int, outcome: dict[str, Any]) -> None:
    outcomes = orders_of(connection, [photo_id])[photo_id].outcomes
    outcomes += [{}] * (number + 1 - len(outcomes))
    outcomes[number] = outcome
    connection.execute(table.update().where(table.c.photo_id == photo_id), {"outcomes": json.dumps(outcomes)})


def waiting_photo_ids(connection: sa.Connection) -> list[int]:
    query = sa.select(table.c.photo_id).join(photos.table).where(photos.table.c.state == "waiting")
    return list(connection.scalars(query.order_by(table.c.photo_id)))
