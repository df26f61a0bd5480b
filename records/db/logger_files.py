"""Loggers' files that were uploaded, with the pages that a job draws from them."""

import datetime as dt
import json
from dataclasses import dataclass
from typing import Any, Final

import sqlalchemy as sa

from records.db.schema import FreeText, Moment, id_column, metadata, reference

KEPT_FOR: Final = dt.timedelta(days=2)
KEPT_FOR_A_SITE: Final = 5

table = sa.Table(
    "logger_files",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False),
    sa.Column("name", FreeText, nullable=False),
    sa.Column("author", FreeText, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    sa.Column("state", sa.Text, nullable=False),  # waiting, asking, ready or failed
    sa.Column("tries", sa.Integer, nullable=False),
    sa.Column("wishes", sa.Text, nullable=False),  # JSON: what the form said
    sa.Column("outcome", sa.Text, nullable=False),  # JSON: the summary, the question or the error
    sa.Column("content", sa.LargeBinary, nullable=False),
    sa.Column("pdf", sa.LargeBinary),
)
_FILES = sa.select(*(column for column in table.c if column.name not in ("content", "pdf")))
_AS_JSON: Final = ("wishes", "outcome")


@dataclass(frozen=True, slots=True)
class LoggerFile:
    id: int
    site_id: int
    name: str
    author: str
    created_at: dt.datetime
    state: str
    tries: int
    wishes: dict[str, Any]
    outcome: dict[str, Any]


def add_file(
    connection: sa.Connection,
    site_id: int,
    name: str,
    content: bytes,
    author: str,
    wishes: dict[str, Any],
    now: dt.datetime,
) -> int:
    """The site's oldest finished files make room."""
    older = find_files(connection, table.c.site_id == site_id)[: 1 - KEPT_FOR_A_SITE]
    connection.execute(table.delete().where(table.c.id.in_([f.id for f in older if f.state != "waiting"])))
    row = {"site_id": site_id, "name": name, "author": author, "created_at": now, "content": content}
    insert = table.insert().values(state="waiting", tries=0, wishes=json.dumps(wishes), outcome="{}", **row)
    return int(connection.execute(insert.returning(table.c.id)).scalar_one())


def update_file(connection: sa.Connection, file_id: int, **changes: Any) -> None:
    changes |= {name: json.dumps(changes[name]) for name in _AS_JSON if name in changes}
    connection.execute(table.update().where(table.c.id == file_id), changes)


def find_files(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[LoggerFile]:
    """Oldest first."""
    rows = [row._asdict() for row in connection.execute(_FILES.where(*conditions).order_by(table.c.id))]
    return [LoggerFile(**row | {name: json.loads(row[name]) for name in _AS_JSON}) for row in rows]


def file_bytes(connection: sa.Connection, file_id: int, part: str) -> bytes:
    """`part` is content or pdf."""
    return bytes(connection.scalar(sa.select(table.c[part]).where(table.c.id == file_id)) or b"")


def forget_old_files(connection: sa.Connection, now: dt.datetime) -> None:
    connection.execute(table.delete().where(table.c.created_at < now - KEPT_FOR, table.c.state != "waiting"))
