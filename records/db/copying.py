"""Copying a whole database into another, of either kind, and proving that the copy is the same."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Final

import sqlalchemy as sa

from records.db import migrate
from records.db.database import Database
from records.db.schema import all_tables
from records.errors import JualogError

# A server that has merely been started has rows in these.
_HOUSEKEEPING: Final = {"installation_secrets", "job_runs", "leases", "login_attempts"}
_BATCH_ROWS: Final = 2000
_BATCH_FILES: Final = 4  # rows that hold a file, which may be tens of megabytes each

Rows = Sequence[sa.Row[*tuple[Any, ...]]]


@contextmanager
def snapshot(database: Database) -> Iterator[sa.Connection]:
    """Sees every table as it was at one moment, and holds up no writer."""
    with database.read() as connection:
        if database.is_sqlite:
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


def tables_of(connection: sa.Connection) -> list[sa.Table]:
    """Parents first. A database of an earlier release is asked for its own."""
    if migrate.is_current(connection):
        return all_tables().sorted_tables
    found = sa.MetaData()
    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name != "alembic_version"]


def holds_records(connection: sa.Connection) -> bool:
    names = set(sa.inspect(connection).get_table_names()) - _HOUSEKEEPING - {"alembic_version"}
    return any(connection.scalar(sa.select(1).select_from(sa.table(name)).limit(1)) for name in names)


def keep_others_out(connection: sa.Connection) -> None:
    """Until the transaction ends. On SQLite, a writing transaction does that by itself."""
    if connection.dialect.name == "postgresql":
        quote = connection.dialect.identifier_preparer.quote
        connection.exec_driver_sql(f"LOCK {', '.join(map(quote, all_tables().tables))} IN EXCLUSIVE MODE")


def count_rows(connection: sa.Connection) -> dict[str, int]:
    counting = sa.select(sa.func.count())
    return {each.name: connection.scalar(counting.select_from(each)) or 0 for each in tables_of(connection)}


def copy_all(source: sa.Connection, target: sa.Connection) -> dict[str, int]:
    """Replace all that `target` holds, and count the rows. Both must be at the same migration."""
    tables = tables_of(target)
    for table in reversed(tables):
        target.execute(table.delete())
    counts = {}
    for table in tables:
        copied = _Fingerprint()
        for rows in _batches(source, table):
            copied.add(rows)
            _insert(target, table, rows)
        stored = _Fingerprint()
        for rows in _batches(target, table):
            stored.add(rows)
        if (stored.count, stored.total) != (copied.count, copied.total):
            raise JualogError(f"The copy of the table {table.name} differs from it. Nothing was changed.")
        _continue_numbering(target, table)
        counts[table.name] = copied.count
    return counts


class _Fingerprint:
    """A sum, since the two databases sort text differently."""

    count = total = 0

    def add(self, rows: Rows) -> None:
        for row in rows:
            values = [hashlib.sha256(v).digest() if isinstance(v, bytes) else v for v in row]
            self.total += int.from_bytes(hashlib.sha256(repr(values).encode()).digest())
        self.count += len(rows)


def _batches(connection: sa.Connection, table: sa.Table) -> Iterator[Rows]:
    holds_files = any(isinstance(column.type, sa.LargeBinary) for column in table.c)
    query = table.select().order_by(*table.primary_key)
    options = {"yield_per": _BATCH_FILES if holds_files else _BATCH_ROWS}
    with connection.execute(query, execution_options=options) as result:
        yield from result.partitions()


def _insert(connection: sa.Connection, table: sa.Table, rows: Rows) -> None:
    try:
        connection.execute(table.insert(), [row._asdict() for row in rows])
    except (sa.exc.DataError, sa.exc.IntegrityError) as error:
        reason = str(error.orig).splitlines()[0]  # the lines after it quote the row
        raise JualogError(f"A row of {table.name} cannot be copied: {reason}. Nothing was changed.") from None


def _continue_numbering(connection: sa.Connection, table: sa.Table) -> None:
    if connection.dialect.name == "postgresql" and (key := table.autoincrement_column) is not None:
        sequence = sa.func.pg_get_serial_sequence(table.name, key.name)
        connection.execute(
            sa.select(sa.func.setval(sequence, sa.func.coalesce(sa.func.max(key), 0) + 1, False))
        )
