"""What each person was last asked and last advised, so that OK and brief reminders have a meaning."""

import datetime as dt
import json
from typing import NamedTuple

import sqlalchemy as sa

from records.db.prepared import Prepared, parameters_for
from records.db.schema import Moment, metadata, reference

questions = sa.Table(
    "questions",
    metadata,
    reference("person_id", "people", primary_key=True),
    reference("site_id", "sites", primary_key=True),
    sa.Column("entry_ids", sa.Text, nullable=False),  # JSON: the held entries that the last reply named
    sa.Column("asked_at", Moment, nullable=False),
)

advice_given = sa.Table(
    "advice_given",
    metadata,
    reference("person_id", "people", primary_key=True),
    reference("site_id", "sites", primary_key=True),
    sa.Column("topic", sa.Text, nullable=False),
    sa.Column("day", sa.Date, nullable=False),  # on which it was explained in full
)


class Question(NamedTuple):
    entry_ids: list[int]
    asked_at: dt.datetime


def _of(table: sa.Table) -> sa.ColumnElement[bool]:
    return (table.c.person_id == sa.bindparam("person")) & (table.c.site_id == sa.bindparam("site"))


_QUESTION = sa.select(questions.c.entry_ids, questions.c.asked_at).where(_of(questions))
_FORGET_QUESTION = Prepared(questions.delete().where(_of(questions)))
_ADVICE = Prepared(sa.select(advice_given.c.topic, advice_given.c.day).where(_of(advice_given)))
_FORGET_ADVICE = Prepared(advice_given.delete().where(_of(advice_given)))
_ADD_ADVICE = Prepared(advice_given.insert().values(parameters_for(*advice_given.c)))


def last_question(connection: sa.Connection, person_id: int, site_id: int) -> Question | None:
    row = connection.execute(_QUESTION, {"person": person_id, "site": site_id}).first()
    return Question(json.loads(row.entry_ids), row.asked_at) if row else None


def set_question(
    connection: sa.Connection, person_id: int, site_id: int, entry_ids: list[int], now: dt.datetime
) -> None:
    _FORGET_QUESTION.run(connection, {"person": person_id, "site": site_id})
    if entry_ids:
        row = {
            "person_id": person_id,
            "site_id": site_id,
            "entry_ids": json.dumps(entry_ids),
            "asked_at": now,
        }
        connection.execute(questions.insert(), row)


def last_advice(connection: sa.Connection, person_id: int, site_id: int) -> tuple[str, dt.date] | None:
    row = _ADVICE.first(connection, {"person": person_id, "site": site_id})
    return (row.topic, row.day) if row else None


def set_advice(connection: sa.Connection, person_id: int, site_id: int, topic: str, day: dt.date) -> None:
    _FORGET_ADVICE.run(connection, {"person": person_id, "site": site_id})
    row = {"person_id": person_id, "site_id": site_id, "topic": topic, "day": day}
    _ADD_ADVICE.run(connection, row)
