"""Who a message is from, and whether they may get a reply."""

import datetime as dt
import re

import sqlalchemy as sa

from ingest.sms.plain_text import words
from messaging.outbox import replies_to
from messaging.phone import international
from records.db import people, sites
from records.db.messages import earlier_messages
from records.message import Message, Outcome

# Carriers reserve these in every language, so they are not translated.
STOP_WORDS = frozenset({"STOP", "STOPALL", "UNSUBSCRIBE", "OPTOUT", "REVOKE", "ARRET", "ARRETE"})
START_WORDS = frozenset({"START", "UNSTOP"})
HELP_WINDOW = dt.timedelta(hours=20)
HELP_REPLIES = 10
STRANGER_WINDOW = dt.timedelta(days=30)
_LOOK_BACK = 60


def identify(connection: sa.Connection, address: str) -> str | None:
    """The sender's number in its one spelling. None for a name or a short code, which get no reply."""
    if address.lstrip().startswith(("+", "whatsapp:")):
        # Finding a number takes far less time than parsing it.
        return address if people.find_person(connection, address) else international(address)
    # A modem passes numbers as its network writes them.
    spellings = [international(address), *(international(address, c) for c in sites.countries(connection))]
    phones = [phone for phone in dict.fromkeys(spellings) if phone]
    known = [phone for phone in phones if people.find_person(connection, phone)]
    return known[0] if len(known) == 1 else next(iter(phones), None)


def only_word(text: str) -> str:
    found = words(text) if len(text) < 40 else []
    return found[0] if len(found) == 1 else ""


def deserves_help(connection: sa.Connection, message: Message) -> bool:
    """False once a sender repeats what we did not understand: two machines could go on for ever."""
    earlier = _earlier(connection, message, Outcome.NOT_UNDERSTOOD, HELP_WINDOW)
    if any(_gist(each) == _gist(message) for each in earlier):
        return False
    return len(replies_to(connection, [each.id for each in earlier])) < HELP_REPLIES


def is_first(connection: sa.Connection, message: Message, outcome: Outcome, within: dt.timedelta) -> bool:
    return not _earlier(connection, message, outcome, within)


def _earlier(
    connection: sa.Connection, message: Message, outcome: Outcome, within: dt.timedelta
) -> list[Message]:
    return [
        each
        for each in earlier_messages(connection, message, _LOOK_BACK)
        if each.outcome is outcome and message.received_at - each.received_at <= within
    ]


def _gist(message: Message) -> str:
    """A notice differs from its last copy only in its figures. A short text is a person trying again."""
    text = message.incoming.text.strip().lower()
    return re.sub(r"\d+", "0", text) if len(re.findall(r"[^\W\d]{2,}", text)) > 3 else text
