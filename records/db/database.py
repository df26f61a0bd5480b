"""Opening the database, and its two kinds of transaction."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import sqlalchemy as sa

from records.db import migrate
from records.db.group_commit import Committer, Done, GroupCommit, Work, attempt
from records.db.prepared import Prepared
from records.errors import JualogError

T = TypeVar("T")

LOCK_WAIT_SECONDS = 8  # a gateway waits 10 s at least
_LOCK_POLL_SECONDS = 0.001
_BEGIN = Prepared(sa.text("BEGIN IMMEDIATE"))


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
                parsed, pool_size=20, max_overflow=4, pool_pre_ping=not self.is_sqlite, hide_parameters=True
            )
        except sa.exc.ArgumentError as error:
            raise JualogError("The database URL is not one like postgresql://user@host/name.") from error
        except ImportError as error:
            raise JualogError("PostgreSQL needs the `cluster` extra: pip install '.[cluster]'.") from error
        # SQLite's own waiting for the lock sleeps in steps; threads of one process queue here instead.
        self._writer = threading.Lock()
        self._groups = GroupCommit(self.commit_group)
        if self.is_sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)
        else:
            sa.event.listen(self.engine, "do_connect", _connect_to_postgres)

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
                _begin_on_sqlite(connection)
            yield connection

    def commit(self, work: Callable[[sa.Connection], T]) -> T:
        """Like `write`, for small work of which much comes at once.

        Another thread or process may run it, so it and its result must be fit to pickle.
        """
        if not self.is_sqlite:  # PostgreSQL groups commits itself
            with self.write() as connection:
                return work(connection)
        with _storage_errors():
            result: T = self._groups.run(work)
        return result

    def commit_group(self, group: Sequence[Work]) -> Sequence[Done]:
        with self.write() as connection:
            return [attempt(connection, work) for work in group]

    @contextmanager
    def committing_by(self, elsewhere: Committer) -> Iterator[None]:
        """Meanwhile `commit` hands its groups to a process that calls `commit_group`."""

        def in_turn(group: Sequence[Work]) -> Sequence[Done]:
            with self._turn():
                return elsewhere(group)

        own, self._groups = self._groups, GroupCommit(in_turn)
        try:
            yield
        finally:
            self._groups = own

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


def _begin_on_sqlite(connection: sa.Connection) -> None:
    """SQLite would look for the lock ten times a second, and miss the gaps that a busy process leaves."""
    driver: Any = connection.connection.dbapi_connection
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    driver.execute("PRAGMA busy_timeout = 0")
    try:
        while True:
            try:
                return _BEGIN.run(connection, {})
            except sa.exc.OperationalError as error:
                code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
                if code != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
            time.sleep(_LOCK_POLL_SECONDS)
    finally:
        driver.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000}")


def _prepare_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.isolation_level = None  # `write` begins transactions itself
    connection.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000}")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")  # the server may stand where the power fails
    connection.execute("PRAGMA foreign_keys = ON")


def _connect_to_postgres(dialect: sa.Dialect, _record: Any, arguments: Any, options: dict[str, Any]) -> Any:
    """Left alone, it waits for a lock or a silent server for ever, and so would every web thread."""
    connection = dialect.connect(*arguments, **{"connect_timeout": LOCK_WAIT_SECONDS, **options})
    connection.cursor().execute(f"SET lock_timeout = {round(LOCK_WAIT_SECONDS * 1000)}")
    connection.commit()
    return connection
