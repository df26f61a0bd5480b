"""Files that wait between their preview and their import."""

import datetime as dt
import secrets
from dataclasses import dataclass
from typing import Final

import sqlalchemy as sa

from records.db.schema import FreeText, Moment, metadata, reference

KEPT_FOR: Final = dt.timedelta(days=1)
MOST_OF_A_USER: Final = 10

table = sa.Table(
    "pending_files",
    metadata,
    # Random, because SQLite uses a deleted number again and an old preview would then confirm a new file.
    sa.Column("key", sa.Text, primary_key=True),
    reference("user_id", "users", nullable=False),
    reference("site_id", "sites"),  # empty for a file of sites and people
    sa.Column("name", FreeText, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    sa.Column("content", sa.LargeBinary, nullable=False),
)


@dataclass(frozen=True, slots=True)
class PendingFile:
    key: str
    user_id: int
    site_id: int | None
    name: str
    created_at: dt.datetime
    content: bytes


def add_file(
    connection: sa.Connection, user_id: int, site_id: int | None, name: str, content: bytes, now: dt.datetime
) -> str:
    """The user's oldest files make room."""
    theirs = sa.select(table.c.key).where(table.c.user_id == user_id).order_by(table.c.created_at.desc())
    surplus = connection.scalars(theirs).all()[MOST_OF_A_USER - 1 :]
    connection.execute(table.delete().where(table.c.key.in_(surplus)))
    key = secrets.token_hex(12)
    row = {"key": key, "user_id": user_id, "site_id": site_id, "name": name, "created_at": now}
    connection.execute(table.insert(), row | {"content": content})
    return key


def find_file(connection: sa.Connection, key: str, user_id: int) -> PendingFile | None:
    if not (key.isascii() and key.isalnum()):
        return None
    row = connection.execute(table.select().where(table.c.key == key, table.c.user_id == user_id)).first()
    return PendingFile(*row) if row else None


def remove_file(connection: sa.Connection, key: str) -> bool:
    """False if another request has already taken it."""
    return connection.execute(table.delete().where(table.c.key == key)).rowcount > 0


def forget_old_files(connection: sa.Connection, now: dt.datetime) -> None:
    connection.execute(table.delete().where(table.c.created_at < now - KEPT_FOR))
