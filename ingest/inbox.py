"""The way in for every message. It is stored, handled and answered in one transaction."""

import dataclasses
import datetime as dt
import logging
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import sqlalchemy as sa

from ingest import senders
from ingest.captions import takes_up_waiting_photos
from ingest.sms.router import respond
from ingest.turn import NotUnderstood, Turn
from messaging.language import language
from messaging.outbox import queue_reply
from messaging.phone import international
from messaging.sms_length import to_gsm
from records.db import messages
from records.db.database import Database, StorageError
from records.db.dialogues import lock_person
from records.db.opt_outs import is_opted_out, set_opted_out
from records.db.people import contacts_of_phone
from records.errors import JualogError
from records.message import Incoming, Message, Outcome
from records.person import Contact

log = logging.getLogger(__name__)

LONGEST_TEXT = 1600  # characters: ten SMS, and Twilio's own limit
LONGEST_ADDRESS = 200
MOST_MESSAGES = 600  # from one sender in RATE_WINDOW; a year of readings in one sitting stays under it
RATE_WINDOW = dt.timedelta(minutes=10)
REPLAYABLE = (Outcome.UNKNOWN_SENDER, Outcome.FAILED, Outcome.REFUSED)


@dataclass(frozen=True, slots=True)
class Receipt:
    message: Message
    duplicate: bool = False
    reply: str | None = None
    outbox_id: int | None = None


class Handled(NamedTuple):
    outcome: Outcome
    reply: str | None = None
    contact: Contact | None = None
    error: str | None = None


def receive(database: Database, incoming: Incoming, now: dt.datetime, *, inline: bool = False) -> Receipt:
    """Raises StorageError if nothing was saved. `inline` says that the caller hands over the reply itself."""
    incoming = _bounded(incoming)
    try:
        return database.commit(partial(_store, incoming, now, inline, None))
    except StorageError:
        raise
    except Exception as error:
        log.exception("Message %s from %s could not be handled", incoming.external_id, incoming.gateway)
        failure = f"{type(error).__name__}: {error}"[:500]
        return database.commit(partial(_store, incoming, now, inline, failure))


def replay(database: Database, message_id: int, now: dt.datetime, *, reply: bool = True) -> Receipt:
    """Handle a kept message again, for the day on which it was written."""
    with database.write() as connection:
        message = messages.get_message(connection, message_id, lock=True)
        if message is None:
            raise JualogError(f"There is no message {message_id}.")
        if message.outcome not in REPLAYABLE:
            raise JualogError(f"Message {message_id} needs no replay: it is {message.outcome}.")
        phone = senders.identify(connection, message.incoming.address)
        handled = _handle(connection, dataclasses.replace(message, sender=phone or message.sender), now)
        is_answered = reply and handled.outcome not in REPLAYABLE
        return close_message(
            connection, message, handled if is_answered else handled._replace(reply=None), now, False
        )


def _bounded(incoming: Incoming) -> Incoming:
    """Enough is kept of an over-long text to see what it was."""
    if (
        len(incoming.text) <= LONGEST_TEXT
        and max(map(len, (incoming.address, incoming.external_id))) <= LONGEST_ADDRESS
    ):
        return incoming
    return dataclasses.replace(
        incoming,
        text=incoming.text[: 4 * LONGEST_TEXT],
        address=incoming.address[:LONGEST_ADDRESS],
        external_id=incoming.external_id[:LONGEST_ADDRESS],
    )


def _store(
    incoming: Incoming, now: dt.datetime, inline: bool, failure: str | None, connection: sa.Connection
) -> Receipt:
    sender = senders.identify(connection, incoming.address) or incoming.address
    message = messages.store_message(connection, incoming, sender, now)
    if message is None:
        first = messages.find_delivered(connection, incoming)
        assert first is not None  # it is what the insert clashed with
        return Receipt(first, duplicate=True)
    handled = _failed(connection, message, failure) if failure else _handle(connection, message, now)
    return close_message(connection, message, handled, now, inline)


def close_message(
    connection: sa.Connection, message: Message, handled: Handled, now: dt.datetime, inline: bool = False
) -> Receipt:
    """Note the outcome and queue the reply."""
    contact = handled.contact
    site_id, person_id = (contact.site.id, contact.person.id) if contact else (None, None)
    messages.set_outcome(
        connection, message.id, handled.outcome, site_id=site_id, person_id=person_id, error=handled.error
    )
    message = dataclasses.replace(message, outcome=handled.outcome, site_id=site_id, person_id=person_id)
    if not handled.reply or is_opted_out(connection, message.sender):
        return Receipt(message)
    reply = to_gsm(str(handled.reply))
    return Receipt(
        message, False, reply, queue_reply(connection, message, reply, now, site_id=site_id, inline=inline)
    )


def _handle(connection: sa.Connection, message: Message, now: dt.datetime) -> Handled:
    contacts = contacts_of_phone(connection, message.sender)
    if not contacts and international(message.sender) != message.sender:
        return Handled(Outcome.UNKNOWN_SENDER)
    if contacts:
        lock_person(connection, contacts[0].person.id)  # before any site, as in a USSD session
    only = contacts[0] if len(contacts) == 1 else None
    word = senders.only_word(message.incoming.text)
    if word in senders.STOP_WORDS:
        set_opted_out(connection, message.sender, True, now)
        return Handled(Outcome.HANDLED, contact=only)
    # Carriers take YES as START too, but from someone who never left it means OK.
    if word in senders.START_WORDS or (word == "YES" and is_opted_out(connection, message.sender)):
        set_opted_out(connection, message.sender, False, now)
        welcome = language(contacts[0].language).say("You will get our messages again.") if contacts else None
        return Handled(Outcome.HANDLED, welcome, only)
    if not contacts:
        return _from_a_stranger(connection, message)
    turn = Turn(connection, message, contacts[0], now, message.incoming.text)
    if refusal := _past_a_limit(turn):
        return refusal._replace(contact=only)
    if message.incoming.media or takes_up_waiting_photos(turn):
        return Handled(Outcome.WAITING, contact=only)
    reply, contact = respond(turn, contacts)
    if isinstance(reply, NotUnderstood):
        return Handled(
            Outcome.NOT_UNDERSTOOD, reply if senders.deserves_help(connection, message) else None, contact
        )
    return Handled(Outcome.HANDLED, reply, contact)


def _from_a_stranger(connection: sa.Connection, message: Message) -> Handled:
    if not senders.is_first(connection, message, Outcome.UNKNOWN_SENDER, senders.STRANGER_WINDOW):
        return Handled(Outcome.UNKNOWN_SENDER)
    reply = language("en").say("This number is not registered. Please ask your supervisor to add it.")
    return Handled(Outcome.UNKNOWN_SENDER, reply)


def _past_a_limit(turn: Turn) -> Handled | None:
    message, say = turn.message, turn.language.say
    if len(message.incoming.text) > LONGEST_TEXT:
        reply = say("Nothing saved: that text is too long. The limit is {limit} letters.", limit=LONGEST_TEXT)
        error = f"longer than {LONGEST_TEXT} characters"
    elif _is_flooding(turn):
        reply = say("Too many texts at once. They are kept, but not read. Please wait ten minutes.")
        error = f"more than {MOST_MESSAGES} messages in ten minutes"
    else:
        return None
    is_first = senders.is_first(turn.connection, message, Outcome.REFUSED, RATE_WINDOW)
    return Handled(Outcome.REFUSED, reply if is_first else None, error=error)


def _is_flooding(turn: Turn) -> bool:
    then = messages.received_before(turn.connection, turn.message, MOST_MESSAGES)
    return then is not None and dt.timedelta(0) <= turn.now - then < RATE_WINDOW


def _failed(connection: sa.Connection, message: Message, failure: str) -> Handled:
    contacts = contacts_of_phone(connection, message.sender)
    reply = None
    if contacts and senders.is_first(connection, message, Outcome.FAILED, RATE_WINDOW):
        reply = language(contacts[0].language).say(
            "Sorry, we have a fault. Your text is kept. If the battery is low, use less power."
        )
    only = contacts[0] if len(contacts) == 1 else None
    return Handled(Outcome.FAILED, reply, only, failure)
