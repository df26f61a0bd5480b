"""Orders for many sites' sheets in one PDF, which a job prints."""

import datetime as dt
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Final

import sqlalchemy as sa

from records.db.schema import FreeText, Moment, id_column, metadata, reference

KEPT_FOR: Final = dt.timedelta(days=2)

table = sa.Table(
    "print_runs",
    metadata,
    id_column(),
    reference("user_id", "users", nullable=False),
    sa.Column("month", sa.Text, nullable=False),
    sa.Column("paper", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False, server_default="readings"),
    sa.Column("created_at", Moment, nullable=False),
    sa.Column("state", sa.Text, nullable=False),  # waiting, ready or failed
    sa.Column("printed", sa.Integer, nullable=False),
    sa.Column("error", FreeText),
    sa.Column("site_ids", sa.Text, nullable=False),  # JSON
    sa.Column("content", sa.LargeBinary),
)
_RUNS = sa.select(*(column for column in table.c if column.name != "content"))


@dataclass(frozen=True, slots=True)
class PrintRun:
    id: int
    user_id: int
    month: str
    paper: str
    kind: str
    created_at: dt.datetime
    state: str
    printed: int
    error: str | None
    site_ids: list[int]


def add_run(
    connection: sa.Connection,
    user_id: int,
    site_ids: Sequence[int],
    month: str,
    paper: str,
    kind: str,
    now: dt.datetime,
) -> int:
    row = {"user_id": user_id, "month": month, "paper": paper, "kind": kind, "created_at": now}
    insert = table.insert().values(state="waiting", printed=0, site_ids=json.dumps(list(site_ids)), **row)
    return int(connection.execute(insert.returning(table.c.id)).scalar_one())


def update_run(connection: sa.Connection, run_id: int, **changes: Any) -> None:
    connection.execute(table.update().where(table.c.id == run_id), changes)


def find_runs(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[PrintRun]:
    """Oldest first."""
    rows = connection.execute(_RUNS.where(*conditions).order_by(table.c.id))
    return [PrintRun(**row._asdict() | {"site_ids": json.loads(row.site_ids)}) for row in rows]


def run_content(connection: sa.Connection, run_id: int) -> bytes:
    return bytes(connection.execute(sa.select(table.c.content).where(table.c.id == run_id)).scalar_one())


def forget_old_runs(connection: sa.Connection, now: dt.datetime) -> None:
    connection.execute(table.delete().where(table.c.created_at < now - KEPT_FOR))
