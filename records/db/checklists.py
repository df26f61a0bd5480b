"""Every answer given to the monthly checklist. An item's later answer supersedes its earlier one."""

import json
from collections.abc import Mapping

import sqlalchemy as sa

from records.db import messages, people  # noqa: F401  (the tables that answers refer to)
from records.db.schema import FreeText, Moment, id_column, metadata, reference
from records.entry import Source
from records.maintenance import Checklist
from records.month import Month

table = sa.Table(
    "checklist_answers",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False),
    sa.Column("month", sa.Text, nullable=False),
    sa.Column("answers", sa.Text, nullable=False),  # JSON: item to whether it is fine
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("created_at", Moment, nullable=False),
    reference("person_id", "people"),
    reference("message_id", "messages"),
    sa.Column("author", FreeText),
    sa.Index(None, "site_id", "month"),
)


def add_answers(
    connection: sa.Connection, site_id: int, month: Month, answers: Mapping[str, bool], by: Source
) -> None:
    """Write without opening tasks. Answers from people go through `ingest.maintenance.apply_checklist`."""
    row = {"site_id": site_id, "month": str(month), "answers": json.dumps(dict(answers))}
    source = {"channel": by.channel, "person_id": by.person_id, "message_id": by.message_id}
    connection.execute(table.insert(), {**row, **source, "created_at": by.at, "author": by.author})


def checklists_of_site(connection: sa.Connection, site_id: int) -> list[Checklist]:
    """One for each month that has answers, newest first."""
    return _fold(connection, table.c.site_id == site_id)


def checklist_of_month(connection: sa.Connection, site_id: int, month: Month) -> Checklist | None:
    return next(iter(_fold(connection, table.c.site_id == site_id, table.c.month == str(month))), None)


def _fold(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[Checklist]:
    months: dict[str, Checklist] = {}
    query = table.select().where(*conditions).order_by(table.c.month.desc(), table.c.id)
    for row in connection.execute(query):
        earlier = months[row.month].answers if row.month in months else {}
        answers = {**earlier, **json.loads(row.answers)}
        months[row.month] = Checklist(
            Month.parse(row.month), answers, row.created_at, row.channel, row.person_id
        )
    return list(months.values())
