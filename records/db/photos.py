"""Photos and the crops cut from them. They live in the database, so servers need no shared disk."""

import datetime as dt
import hashlib
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from records.db.schema import FreeText, Moment, id_column, metadata, reference

table = sa.Table(
    "photos",
    metadata,
    id_column(),
    reference("message_id", "messages", index=True),
    reference("site_id", "sites", index=True),
    sa.Column("month", sa.Text),  # as its sender gave it
    sa.Column("name", FreeText, nullable=False),
    sa.Column("author", FreeText),
    sa.Column("sha256", sa.Text, nullable=False, index=True),
    sa.Column("received_at", Moment, nullable=False),
    sa.Column("state", sa.Text, nullable=False, index=True),  # waiting, read or unreadable
    sa.Column("problem", sa.Text),
    sa.Column("error", FreeText),  # the problem in words
    # Last, so that SQLite reaches the other columns without reading through it.
    sa.Column("content", sa.LargeBinary, nullable=False),
)

pages = sa.Table(
    "pages",
    metadata,
    id_column(),
    reference("photo_id", "photos", nullable=False, index=True),
    sa.Column("number", sa.Integer, nullable=False),  # within a PDF, from 0
    reference("site_id", "sites", nullable=False, index=True),
    sa.Column("month", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False, server_default="readings"),  # of sheet
    sa.Column("overlay", sa.LargeBinary, nullable=False),  # the straightened page with what was read on it
)

crops = sa.Table(
    "crops",
    metadata,
    id_column(),
    reference("page_id", "pages", nullable=False, index=True),
    reference("site_id", "sites", nullable=False),
    sa.Column("day", sa.Date, nullable=False),
    sa.Column("field", sa.Text, nullable=False),  # or "logbook" for a day's, "page_logbook" for the page's
    sa.Column("content", sa.LargeBinary, nullable=False),
    sa.Index(None, "site_id", "day"),
)


@dataclass(frozen=True, slots=True)
class Photo:
    id: int
    message_id: int | None
    site_id: int | None
    month: str | None
    name: str
    author: str | None
    sha256: str
    received_at: dt.datetime
    state: str
    problem: str | None
    error: str | None


PHOTO_COLUMNS = [column for column in table.c if column.name != "content"]


def store_photo(
    connection: sa.Connection, content: bytes, name: str, now: dt.datetime, **known: Any
) -> Photo:
    """`known` may give `message_id`, `site_id`, `month` and `author`."""
    digest = hashlib.sha256(content).hexdigest()
    row = {
        "content": content,
        "name": name,
        "sha256": digest,
        "received_at": now,
        "state": "waiting",
        **known,
    }
    return Photo(*connection.execute(table.insert().returning(*PHOTO_COLUMNS), row).one())


def update_photo(connection: sa.Connection, photo_id: int, **changes: Any) -> None:
    connection.execute(table.update().where(table.c.id == photo_id), changes)


def get_photo(connection: sa.Connection, photo_id: int) -> Photo | None:
    row = connection.execute(sa.select(*PHOTO_COLUMNS).where(table.c.id == photo_id)).first()
    return Photo(*row) if row else None


def photos_of_message(connection: sa.Connection, message_id: int) -> list[Photo]:
    query = sa.select(*PHOTO_COLUMNS).where(table.c.message_id == message_id).order_by(table.c.id)
    return [Photo(*row) for row in connection.execute(query)]


def photo_content(connection: sa.Connection, photo_id: int) -> bytes:
    return bytes(connection.execute(sa.select(table.c.content).where(table.c.id == photo_id)).scalar_one())


def store_page(
    connection: sa.Connection,
    photo_id: int,
    number: int,
    site_id: int,
    month: str,
    overlay: bytes,
    kind: str = "readings",
) -> int:
    row = {"photo_id": photo_id, "number": number, "site_id": site_id, "month": month, "kind": kind}
    return int(
        connection.execute(pages.insert().values(overlay=overlay, **row).returning(pages.c.id)).scalar_one()
    )


def store_crop(
    connection: sa.Connection, page_id: int, site_id: int, day: dt.date, field: str, content: bytes
) -> int:
    row = {"page_id": page_id, "site_id": site_id, "day": day, "field": field, "content": content}
    return int(connection.execute(crops.insert().returning(crops.c.id), row).scalar_one())
