"""Open console sessions, and the attempts to open one."""

import datetime as dt
import hashlib
import secrets
from typing import Final

import sqlalchemy as sa

from records.db import users
from records.db.schema import Moment, id_column, metadata, reference

LIFETIME: Final = dt.timedelta(days=14)
ATTEMPT_WINDOW: Final = dt.timedelta(minutes=15)

table = sa.Table(
    "logins",
    metadata,
    sa.Column("token_hash", sa.Text, primary_key=True),
    reference("user_id", "users", nullable=False, index=True),
    sa.Column("expires_at", Moment, nullable=False),
)

attempts = sa.Table(
    "login_attempts",
    metadata,
    id_column(),
    # Hashed, since people type their password into the username box.
    sa.Column("key_hash", sa.Text, nullable=False, index=True),
    sa.Column("at", Moment, nullable=False, index=True),
)


def open_login(connection: sa.Connection, user_id: int, now: dt.datetime) -> str:
    """The token for the session's cookie."""
    connection.execute(table.delete().where(table.c.expires_at <= now))
    token = secrets.token_urlsafe(32)
    row = {"token_hash": _hash(token), "user_id": user_id, "expires_at": now + LIFETIME}
    connection.execute(table.insert(), row)
    return token


def user_of_login(connection: sa.Connection, token: str, now: dt.datetime) -> users.User | None:
    query = users.USERS.join(table).where(table.c.token_hash == _hash(token), table.c.expires_at > now)
    row = connection.execute(query).first()
    return users.User(*row) if row else None


def end_login(connection: sa.Connection, token: str) -> None:
    connection.execute(table.delete().where(table.c.token_hash == _hash(token)))


def end_logins(connection: sa.Connection, user_id: int) -> None:
    connection.execute(table.delete().where(table.c.user_id == user_id))


def count_attempts(connection: sa.Connection, key: str, now: dt.datetime) -> int:
    recent = (attempts.c.key_hash == _hash(key)) & (attempts.c.at > now - ATTEMPT_WINDOW)
    return connection.execute(sa.select(sa.func.count()).where(recent)).scalar_one()


def note_attempt(connection: sa.Connection, key: str, now: dt.datetime) -> int:
    connection.execute(attempts.delete().where(attempts.c.at <= now - ATTEMPT_WINDOW))
    row = {"key_hash": _hash(key), "at": now}
    return int(connection.execute(attempts.insert().returning(attempts.c.id), row).scalar_one())


def forget_attempt(connection: sa.Connection, attempt_id: int) -> None:
    connection.execute(attempts.delete().where(attempts.c.id == attempt_id))


def forget_attempts(connection: sa.Connection, key: str) -> None:
    connection.execute(attempts.delete().where(attempts.c.key_hash == _hash(key)))


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
