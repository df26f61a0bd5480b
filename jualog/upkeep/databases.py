"""Reaching an installation's database as it is, without creating or migrating it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from jualog.settings import Settings
from records.db import migrate
from records.db.database import Database
from records.errors import JualogError


def sqlite_at(path: Path) -> Database:
    return Database("sqlite:///" + str(path).replace("%", "%25").replace("?", "%3F"))


def file_of(database: Database) -> Path | None:
    return Path(database.engine.url.database or "") if database.is_sqlite else None


def place_of(database: Database) -> str:
    """Its address, with no password."""
    url = database.engine.url
    if database.is_sqlite:
        return str(url.database)
    return f"PostgreSQL {url.database} at {url.host or 'its socket'}{f':{url.port}' if url.port else ''}"


@contextmanager
def existing_database(settings: Settings) -> Iterator[Database]:
    with closing(Database(settings.database_url)) as database:
        if not has_tables(database):
            raise JualogError(
                f"There is no Jualog database in {place_of(database)}. "
                "Check JUALOG_HOME and JUALOG_DATABASE_URL."
            )
        yield database


def has_tables(database: Database) -> bool:
    if (path := file_of(database)) and not path.exists():
        return False
    with database.read() as connection:
        return migrate.stored_revision(connection) is not None


def refuse_if_in_use(database: Database) -> None:
    """A server with this SQLite file open would go on saving readings where nobody looks for them."""
    if not ((path := file_of(database)) and path.exists()):
        return
    database.close()
    try:
        with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as probe:
            probe.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
    except sqlite3.DatabaseError as error:  # a damaged file cannot tell
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            raise JualogError(f"{path} is in use. Stop `jualog serve` and every worker first.") from None
