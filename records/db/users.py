"""Those who sign in to the console, and the sites that each may see."""

import datetime as dt
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Final

import sqlalchemy as sa

from records.db import sites
from records.db.schema import FreeText, Moment, id_column, metadata, reference
from records.errors import JualogError

table = sa.Table(
    "users",
    metadata,
    id_column(),
    sa.Column("username", sa.Text, nullable=False, unique=True),
    sa.Column("name", FreeText, nullable=False),
    sa.Column("is_admin", sa.Boolean, nullable=False),
    sa.Column("password_hash", sa.Text),  # empty: no password lets this user in
    sa.Column("created_at", Moment, nullable=False),
    # The row stays, so that the name under old changes never passes to someone else.
    sa.Column("removed_at", Moment),
)

assignments = sa.Table(
    "user_sites",
    metadata,
    reference("user_id", "users", primary_key=True),
    reference("site_id", "sites", primary_key=True, index=True),
)

_USERNAME: Final = re.compile(r"[a-z0-9][a-z0-9._@+-]{0,63}")


@dataclass(frozen=True, slots=True)
class User:
    id: int
    username: str
    name: str
    is_admin: bool


USERS: Final = sa.select(table.c.id, table.c.username, table.c.name, table.c.is_admin).where(
    table.c.removed_at.is_(None)
)


def add_user(
    connection: sa.Connection,
    username: str,
    password_hash: str | None,
    now: dt.datetime,
    *,
    name: str = "",
    is_admin: bool = False,
) -> User:
    username = username.strip().lower()
    if not _USERNAME.fullmatch(username):
        raise JualogError("A username has 1 to 64 letters, digits and . _ - @ +, with no spaces.")
    if connection.scalar(sa.select(table.c.id).where(table.c.username == username)):
        raise JualogError(f"The username {username} is taken, or was once. Choose another.")
    row = {"username": username, "name": name, "is_admin": is_admin, "password_hash": password_hash}
    user_id = connection.execute(table.insert().returning(table.c.id), row | {"created_at": now}).scalar_one()
    return User(user_id, username, name, is_admin)


def update_user(connection: sa.Connection, user_id: int, **changes: Any) -> None:
    connection.execute(table.update().where(table.c.id == user_id), changes)


def remove_user(connection: sa.Connection, user_id: int, now: dt.datetime) -> None:
    update_user(connection, user_id, removed_at=now, password_hash=None, name="")
    connection.execute(assignments.delete().where(assignments.c.user_id == user_id))


def find_user(connection: sa.Connection, username: str) -> User | None:
    if not _USERNAME.fullmatch(username := username.strip().lower()):
        return None
    row = connection.execute(USERS.where(table.c.username == username)).first()
    return User(*row) if row else None


def user_by_id(connection: sa.Connection, user_id: int) -> User | None:
    """None for one who has been removed."""
    row = connection.execute(USERS.where(table.c.id == user_id)).first()
    return User(*row) if row else None


def all_users(connection: sa.Connection) -> list[User]:
    return [User(*row) for row in connection.execute(USERS.order_by(table.c.username))]


def has_users(connection: sa.Connection) -> bool:
    return connection.execute(USERS.limit(1)).first() is not None


def stored_hash(connection: sa.Connection, user_id: int) -> str | None:
    return connection.scalar(sa.select(table.c.password_hash).where(table.c.id == user_id))


def seen_by(user: User, site_id: sa.ColumnElement[Any] = sites.table.c.id) -> sa.ColumnElement[bool]:
    """A condition on a column of site ids. Rows that have no site are for administrators only."""
    if user.is_admin:
        return sa.true()
    theirs = sa.select(assignments.c.site_id).where(assignments.c.user_id == user.id)
    return site_id.in_(theirs.correlate(None))


def may_see(connection: sa.Connection, user: User, site_id: int | None) -> bool:
    if user.is_admin:
        return True
    theirs = (assignments.c.user_id == user.id) & (assignments.c.site_id == site_id)
    return connection.scalar(sa.select(assignments.c.site_id).where(theirs)) is not None


def assign_sites(connection: sa.Connection, user_id: int, site_ids: Collection[int]) -> None:
    unassign_sites(connection, user_id, site_ids)
    if site_ids:
        connection.execute(
            assignments.insert(), [{"user_id": user_id, "site_id": id} for id in set(site_ids)]
        )


def unassign_sites(connection: sa.Connection, user_id: int, site_ids: Collection[int]) -> None:
    chosen = (assignments.c.user_id == user_id) & assignments.c.site_id.in_(site_ids)
    connection.execute(assignments.delete().where(chosen))
