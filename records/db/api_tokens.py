"""Tokens for the API. Only a hash is kept, so a copy of the database opens nothing."""

import datetime as dt
import hashlib
import secrets
from dataclasses import dataclass
from typing import Final

import sqlalchemy as sa

from records.db import users
from records.db.schema import FreeText, Moment, id_column, metadata, reference
from records.errors import JualogError

PREFIX: Final = "jualog_"  # lets a scanner know a leaked token
LONGEST_NAME: Final = 60

table = sa.Table(
    "api_tokens",
    metadata,
    id_column(),
    reference("user_id", "users", nullable=False, index=True),
    sa.Column("name", FreeText, nullable=False),
    sa.Column("token_hash", sa.Text, nullable=False, unique=True),
    sa.Column("read_only", sa.Boolean, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    sa.Column("used_at", Moment),
    sa.Column("revoked_at", Moment),
)


@dataclass(frozen=True, slots=True)
class Token:
    id: int
    name: str
    read_only: bool
    created_at: dt.datetime
    used_at: dt.datetime | None
    user: users.User


def add_token(
    connection: sa.Connection, user: users.User, name: str, now: dt.datetime, *, read_only: bool
) -> str:
    """The secret, which cannot be found again."""
    name = " ".join(name.split())
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise JualogError(f"Give the token a name of 1 to {LONGEST_NAME} characters that says what uses it.")
    secret = PREFIX + secrets.token_urlsafe(32)
    row = {"user_id": user.id, "name": name, "read_only": read_only, "created_at": now}
    connection.execute(table.insert(), row | {"token_hash": _hash(secret)})
    return secret


def valid_tokens(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[Token]:
    """Oldest first. A token ends with its user."""
    own = (table.c.id, table.c.name, table.c.read_only, table.c.created_at, table.c.used_at)
    query = users.USERS.add_columns(*own).join(table).where(table.c.revoked_at.is_(None), *conditions)
    rows = connection.execute(query.order_by(table.c.id))
    return [
        Token(number, name, read_only, created_at, used_at, users.User(*user))
        for *user, number, name, read_only, created_at, used_at in rows
    ]


def find_token(connection: sa.Connection, secret: str) -> Token | None:
    return next(iter(valid_tokens(connection, table.c.token_hash == _hash(secret))), None)


def note_use(connection: sa.Connection, token_id: int, now: dt.datetime) -> None:
    connection.execute(table.update().where(table.c.id == token_id), {"used_at": now})


def revoke_token(connection: sa.Connection, token_id: int, now: dt.datetime) -> None:
    connection.execute(table.update().where(table.c.id == token_id), {"revoked_at": now})


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
