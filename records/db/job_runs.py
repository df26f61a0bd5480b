"""When each periodic job last came to its end, on any machine."""

import datetime as dt

import sqlalchemy as sa

from records.db.schema import Moment, metadata

table = sa.Table(
    "job_runs",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("finished_at", Moment, nullable=False),
)

_NOTE = sa.text(
    "INSERT INTO job_runs (name, finished_at) VALUES (:name, :now) "
    "ON CONFLICT (name) DO UPDATE SET finished_at = :now"
).bindparams(sa.bindparam("now", type_=Moment))


def note_run(connection: sa.Connection, name: str, now: dt.datetime) -> None:
    connection.execute(_NOTE, {"name": name, "now": now})


def last_runs(connection: sa.Connection) -> dict[str, dt.datetime]:
    return {row.name: row.finished_at for row in connection.execute(table.select())}
