"""Recording what somebody sent before they were known."""

import datetime as dt

import sqlalchemy as sa

from ingest.inbox import Receipt, replay
from records.db.database import Database
from records.db.messages import messages_with_outcome
from records.message import Message, Outcome


def kept_messages(connection: sa.Connection, phone: str) -> list[Message]:
    return messages_with_outcome(connection, Outcome.UNKNOWN_SENDER, sender=phone)


def replay_kept(database: Database, phone: str, now: dt.datetime) -> list[Receipt]:
    """Oldest first. Only the last is answered: its advice is the one that still holds."""
    with database.read() as connection:
        kept = kept_messages(connection, phone)
    return [replay(database, message.id, now, reply=message is kept[-1]) for message in kept]
