"""Statements that run for every message, compiled once.

SQLite answers them in less time than SQLAlchemy takes to set one up, so there they go straight to the
driver, with SQLAlchemy's own SQL and conversions. On PostgreSQL they run the ordinary way.
"""

import sqlite3
from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, Final

import sqlalchemy as sa
from sqlalchemy.dialects import sqlite

from records.db.schema import Moment

Parameters = Mapping[str, Any]
_SQLITE: Final = sqlite.dialect()


class Prepared:
    """The statement names all its parameters, and none is a list. Rows are named tuples."""

    def __init__(self, statement: Any) -> None:
        self._statement = statement

    def rows(self, connection: sa.Connection, parameters: Parameters) -> Sequence[Any]:
        if connection.dialect.name != "sqlite":
            return connection.execute(self._statement, parameters).all()
        compiled = self._compiled
        return list(map(compiled.row, _send(connection, compiled.sql, [compiled.bind(parameters)])))

    def first(self, connection: sa.Connection, parameters: Parameters) -> Any:
        return next(iter(self.rows(connection, parameters)), None)

    def scalar(self, connection: sa.Connection, parameters: Parameters) -> Any:
        row = self.first(connection, parameters)
        return None if row is None else row[0]

    def run(self, connection: sa.Connection, *each: Parameters) -> None:
        """Once for each set of parameters."""
        if not each:
            return
        if connection.dialect.name != "sqlite":
            connection.execute(self._statement, list(each))
        else:
            _send(connection, self._compiled.sql, list(map(self._compiled.bind, each)))

    @cached_property
    def _compiled(self) -> "_Compiled":
        return _Compiled(self._statement)


def parameters_for(*columns: sa.Column[Any]) -> dict[str, Any]:
    """For `values()`: each column takes the parameter of its own name."""
    return {column.name: sa.bindparam(column.name, type_=column.type) for column in columns}


class _Compiled:
    def __init__(self, statement: Any) -> None:
        compiled = statement.compile(dialect=_SQLITE)
        self.sql: str = compiled.string
        self._names: list[str] = compiled.positiontup
        binds = [compiled.binds[name] for name in self._names]
        self._constants = {
            name: b.value for name, b in zip(self._names, binds, strict=True) if not b.required
        }
        self._writers = _by_place([_writer(each.type) for each in binds])
        columns = getattr(statement, "exported_columns", sa.select().exported_columns)
        self._readers = _by_place(
            [c.type.dialect_impl(_SQLITE).result_processor(_SQLITE, None) for c in columns]
        )
        self._make = namedtuple("Row", columns.keys(), rename=True)._make  # type: ignore[attr-defined]

    def bind(self, parameters: Parameters) -> list[Any]:
        given = {**self._constants, **parameters}
        values = [given[name] for name in self._names]
        for place, write in self._writers:
            values[place] = write(values[place])
        return values

    def row(self, stored: Sequence[Any]) -> Any:
        values = list(stored)
        for place, read in self._readers:
            values[place] = read(values[place])
        return self._make(values)


def _writer(kind: sa.types.TypeEngine[Any]) -> Callable[[Any], Any] | None:
    """A message's rows share their day and their time, so the last conversion is kept."""
    write = kind.dialect_impl(_SQLITE).bind_processor(_SQLITE)
    return lru_cache(maxsize=1)(write) if write and isinstance(kind, sa.Date | Moment) else write


def _by_place(conversions: Sequence[Callable[[Any], Any] | None]) -> list[tuple[int, Callable[[Any], Any]]]:
    return [(place, convert) for place, convert in enumerate(conversions) if convert]


def _send(connection: sa.Connection, sql: str, each: Sequence[Sequence[Any]]) -> list[Any]:
    driver: Any = connection.connection.dbapi_connection
    try:
        rows: list[Any] = (
            driver.execute(sql, *each) if len(each) == 1 else driver.executemany(sql, each)
        ).fetchall()
    except sqlite3.Error as error:
        raise sa.exc.DBAPIError.instance(sql, None, error, sqlite3.Error) from error
    return rows
