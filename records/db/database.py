"""Opening the database, and its two kinds of transaction."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from records.db import migrate
from records.errors import JualogError

LOCK_WAIT_SECONDS = 8  # a gateway waits 10 s at least


class StorageError(JualogError):
    """The database could not be reached, was locked or was full. Nothing of the transaction is saved."""


class Database:
    def __init__(self, url: str) -> None:
        try:
            parsed = sa.make_url(url)
            if parsed.drivername in ("postgres", "postgresql"):
                parsed = parsed.set(drivername="postgresql+psycopg")
            self.is_sqlite = parsed.get_backend_name() == "sqlite"
            self.engine = sa.create_engine(
                parsed, pool_size=8, max_overflow=16, pool_pre_ping=not self.is_sqlite, hide_parameters=True
            )
        except sa.exc.ArgumentError as error:
            raise JualogError("The database URL is not one like postgresql://user@host/name.") from error
        except ImportError as error:
            raise JualogError("PostgreSQL needs the `cluster` extra: pip install '.[cluster]'.") from error
        # SQLite's own waiting for the lock sleeps in steps; threads of one process queue here instead.
        self._writer = threading.Lock()
        if self.is_sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)

    @classmethod
    def open(cls, url: str) -> "Database":
        """Connect, and create or migrate the tables if they are not current."""
        database = cls(url)
        with database.read() as connection:
            current = migrate.is_current(connection)
        if not current:
            with database.write() as connection:
                migrate.upgrade(connection)
        return database

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        with _storage_errors(), self.engine.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[sa.Connection]:
        """All or nothing, and on disk when the block ends. Do not nest."""
        with _storage_errors(), self._turn(), self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        if not self.is_sqlite:
            yield
            return
        if not self._writer.acquire(timeout=LOCK_WAIT_SECONDS):
            raise StorageError("The database is busy. Nothing was saved; try again.")
        try:
            yield
        finally:
            self._writer.release()


@contextmanager
def _storage_errors() -> Iterator[None]:
    try:
        yield
    except sa.exc.TimeoutError as error:
        raise StorageError("The database is busy. Nothing was saved; try again.") from error
    except sa.exc.DatabaseError as error:
        # SQLite reports a damaged file with the bare class; the other subclasses are our own mistakes.
        if type(error) is not sa.exc.DatabaseError and not isinstance(error, sa.exc.OperationalError):
            raise
        raise StorageError(f"The database cannot be used: {error.orig}") from error


def _prepare_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.isolation_level = None  # `write` begins transactions itself
    connection.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000}")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")  # the server may stand where the power fails
    connection.execute("PRAGMA foreign_keys = ON")
