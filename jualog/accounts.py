"""Passwords, the limit on guessing them, and the code that claims a new installation."""

import datetime as dt
import hmac
import unicodedata
from functools import cache
from typing import Final

import sqlalchemy as sa
from werkzeug.security import check_password_hash, generate_password_hash

from records.db import logins, users
from records.db.database import Database
from records.db.installation_secrets import ensure_secret, find_secret, spend_secret
from records.errors import JualogError

SHORTEST_PASSWORD: Final = 10
LONGEST_PASSWORD: Final = 200
# Within logins.ATTEMPT_WINDOW. A whole office shares one address.
MOST_FAILURES_OF_USERNAME: Final = 8
MOST_FAILURES_OF_ADDRESS: Final = 100
_FIRST_START: Final = "first_start"


class TooManyAttempts(JualogError):
    def __init__(self) -> None:
        super().__init__("Too many wrong passwords. Wait 15 minutes, then try again.")


def hash_password(password: str) -> str:
    """Slow on purpose, so call it outside a transaction."""
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise JualogError(
            f"A password has {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters. A few words do well."
        )
    if len(set(password)) < 5 or password.isdigit():
        raise JualogError("That password is too easy to guess. A few words do well.")
    return generate_password_hash(_normal(password))


def set_password(connection: sa.Connection, user: users.User, password_hash: str) -> None:
    """Also signs the user out everywhere, and lifts the wait after wrong passwords."""
    users.update_user(connection, user.id, password_hash=password_hash)
    logins.end_logins(connection, user.id)
    logins.forget_attempts(connection, _username_key(user.username))


def check_login(
    database: Database, username: str, password: str, address: str, now: dt.datetime
) -> users.User | None:
    """None for a wrong name or password. Both take the same time and count alike."""
    limits = {_username_key(username): MOST_FAILURES_OF_USERNAME, f"at {address}": MOST_FAILURES_OF_ADDRESS}
    # Counted before the check, so that attempts sent side by side cannot slip under the limit.
    with database.write() as connection:
        if any(logins.count_attempts(connection, key, now) >= most for key, most in limits.items()):
            raise TooManyAttempts
        _, from_address = [logins.note_attempt(connection, key, now) for key in limits]
        user = users.find_user(connection, username)
        stored = users.stored_hash(connection, user.id) if user else None
    if not (check_password_hash(stored or _decoy_hash(), _normal(password)) and stored):
        return None
    with database.write() as connection:
        logins.forget_attempts(connection, _username_key(username))
        logins.forget_attempt(connection, from_address)
    return user


def first_start_code(database: Database) -> str | None:
    """What proves that a visitor started this server. None once there is a user."""
    with database.write() as connection:
        return None if users.has_users(connection) else ensure_secret(connection, _FIRST_START, 12)


def is_first_start_code(connection: sa.Connection, code: str) -> bool:
    stored = find_secret(connection, _FIRST_START)
    return bool(
        stored and hmac.compare_digest(stored.encode(), code.strip().lower().encode(errors="replace"))
    )


def spend_first_start_code(connection: sa.Connection) -> bool:
    return spend_secret(connection, _FIRST_START)


def _username_key(username: str) -> str:
    return f"as {username.strip().lower()}"


def _normal(password: str) -> str:
    """A phone and a laptop may spell the same accent differently."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace").decode()


@cache
def _decoy_hash() -> str:
    return generate_password_hash("")
