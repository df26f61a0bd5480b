"""Erasing a person's number and name from everywhere. The readings that they gave stay."""

import re
from dataclasses import dataclass
from typing import Final

import sqlalchemy as sa

from records.db import audit, dialogues, entries, messages, opt_outs, outbox, people
from records.message import Outcome
from records.person import Person

ERASED: Final = "[erased]"
_SHORTEST_NAME: Final = 3  # a shorter one could be a keyword
_SHORTEST_NUMBER: Final = 7  # a shorter one could be a meter's value
_QUOTING: Final = (
    outbox.table.c.text,
    outbox.table.c.problem,
    messages.table.c.text,
    messages.table.c.error,
    audit.table.c.detail,
)


@dataclass(frozen=True, slots=True)
class Traces:
    phone: str
    person: Person | None  # None for a sender who was never enrolled
    quoted: list[tuple[sa.Column[str], list[int], re.Pattern[str]]]
    outgoing_ids: list[int]
    last_outgoing_id: int


def find_traces(connection: sa.Connection, phone: str) -> Traces:
    """The slow half: it reads every text, so it runs outside the transaction that erases."""
    person, sent = people.find_person(connection, phone), outbox.table
    last_id = connection.scalar(sa.select(sa.func.max(sent.c.id))) or 0
    digits = phone.removeprefix("+")
    # Others have the same name, so it goes only from the texts of this person's sites.
    wanted = [(digits, rf"\+?{re.escape(digits)}(?!\d)", False)] if len(digits) >= _SHORTEST_NUMBER else []
    if person and len(person.name) >= _SHORTEST_NAME:
        wanted.append((person.name, rf"(?<!\w){re.escape(person.name)}(?!\w)", True))
    site_ids = sites_touched(connection, person) if person else set()
    quoted = []
    for column in _QUOTING:
        for text, pattern, own_sites_only in wanted:
            query = sa.select(column.table.c.id).where(column.contains(text, autoescape=True))
            if own_sites_only:
                query = query.where(column.table.c.site_id.in_(site_ids))
            quoted.append((column, list(connection.scalars(query)), re.compile(pattern)))
    outgoing_ids = list(connection.scalars(sa.select(sent.c.id).where(sent.c.phone == phone)))
    return Traces(phone, person, quoted, outgoing_ids, last_id)


def sites_touched(connection: sa.Connection, person: Person) -> set[int]:
    """Those that the person belongs to, or has ever written for."""
    joined = sa.select(people.contacts.c.site_id).where(people.contacts.c.person_id == person.id)
    written = sa.select(messages.table.c.site_id).where(messages.table.c.sender == person.phone)
    return set(connection.scalars(sa.union(joined, written))) - {None}


def erase(connection: sa.Connection, traces: Traces) -> None:
    for column, ids, pattern in traces.quoted:
        for row_id in ids:
            this = column.table.c.id == row_id
            text = connection.execute(sa.select(column).where(this)).scalar_one() or ""
            connection.execute(column.table.update().where(this), {column.name: pattern.sub(ERASED, text)})
    _erase_messages(connection, traces.phone)
    _erase_outgoing(connection, traces)
    connection.execute(opt_outs.table.delete().where(opt_outs.table.c.phone == traces.phone))
    if traces.person:
        people.update_person(connection, traces.person.id, phone=None, name="", language=None)
        for table in (people.contacts, dialogues.table, dialogues.ussd_sessions):
            connection.execute(table.delete().where(table.c.person_id == traces.person.id))


def _erase_messages(connection: sa.Connection, phone: str) -> None:
    table = messages.table
    theirs = table.update().where(table.c.sender == phone)
    # With no sender they can never be handled, and no reading rests on their text.
    unhandled = table.c.outcome.not_in([Outcome.HANDLED.value, Outcome.NOT_UNDERSTOOD.value])
    unused = ~sa.exists().where(entries.table.c.message_id == table.c.id)
    connection.execute(theirs.where(unhandled, unused).values(text=ERASED))
    connection.execute(theirs.where(unhandled).values(outcome=Outcome.HANDLED.value))
    numbered = table.c.external_id.contains(phone.removeprefix("+"), autoescape=True)
    connection.execute(theirs.where(numbered).values(external_id=ERASED + sa.cast(table.c.id, sa.Text)))
    connection.execute(theirs.values(sender=ERASED, address=ERASED, media=None))


def _erase_outgoing(connection: sa.Connection, traces: Traces) -> None:
    table = outbox.table
    since = (table.c.id > traces.last_outgoing_id) & (table.c.phone == traces.phone)
    for theirs in (table.c.id.in_(traces.outgoing_ids), since):
        unsent = table.update().where(theirs, table.c.due_at.is_not(None))
        connection.execute(unsent.values(state=outbox.State.CANCELLED.value, due_at=None))
        connection.execute(table.update().where(theirs).values(phone=ERASED, address=ERASED))
