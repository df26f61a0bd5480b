"""The way in for a USSD request. What it changes and the screen that answers it commit together."""

import datetime as dt
import logging
import uuid
from dataclasses import dataclass, replace
from functools import partial

import sqlalchemy as sa

from ingest import senders
from ingest.ussd.call import Call
from ingest.ussd.screens import lay_out
from messaging.language import N_, language
from records.db import dialogues, messages
from records.db.database import Database
from records.db.people import contacts_of_phone
from records.db.schema import storable
from records.message import Incoming, Outcome

log = logging.getLogger(__name__)

LONGEST_TEXT = 2000  # of all inputs together; a session of three minutes comes nowhere near
LONGEST_FIELD = 200
LIFETIME = dt.timedelta(minutes=30)  # networks end a session after three
_UNKNOWN = N_("This number is not registered. Please ask your supervisor to add it.")
_TOO_LONG = N_("That is too long. Please dial again.")
_FAULT = N_("Sorry, we have a fault. Please dial again later. If the battery is low, use less power.")


@dataclass(frozen=True, slots=True)
class Request:
    gateway: str
    session_id: str
    address: str
    text: str  # all inputs so far, joined by *
    service_code: str = ""


def answer_request(database: Database, request: Request, now: dt.datetime) -> str:
    """The next screen, starting with CON or END. Never raises: the network would show its own error."""
    if len(request.text) > LONGEST_TEXT or max(len(request.session_id), len(request.address)) > LONGEST_FIELD:
        return _last_screen(_TOO_LONG)
    request = replace(request, text=storable(request.text))  # it is compared with the stored one
    try:
        return database.commit(partial(_answer, request=request, now=now))
    except Exception:
        log.exception("A request of USSD session %r could not be handled", request.session_id)
        return _last_screen(_FAULT)


def _answer(connection: sa.Connection, request: Request, now: dt.datetime) -> str:
    phone = senders.identify(connection, request.address)
    if not phone or not (contacts := contacts_of_phone(connection, phone)):
        _note_stranger(connection, request, phone or request.address, now)
        return _last_screen(_UNKNOWN)
    person_id = contacts[0].person.id
    dialogues.lock_person(connection, person_id)
    saved = dialogues.load_session(connection, person_id, request.session_id)
    if saved and not _is_same_session(saved, request.text, now):
        saved = None
    if saved and (saved.screen.startswith("END") or not _extends(request.text, saved.text)):
        return saved.screen  # a repeat, or a request that a later one overtook
    call = Call(connection, contacts, _as_message(request, uuid.uuid4().hex, request.text), phone, now)
    if saved:
        call.go_on(saved.state, request.text[len(saved.text) :].removeprefix("*" if saved.text else ""))
    else:
        call.dial(request.text)
    session = dialogues.SavedSession(request.text, call.screen, call.as_saved(), now)
    dialogues.save_session(connection, person_id, request.session_id, session)
    return call.screen


def _extends(text: str, earlier: str) -> bool:
    return text.startswith(earlier + "*") if earlier else bool(text)


def _is_same_session(saved: dialogues.SavedSession, text: str, now: dt.datetime) -> bool:
    """False where a gateway uses an id again."""
    if now - saved.updated_at > LIFETIME or (not text and saved.screen.startswith("END")):
        return False
    return text == saved.text or _extends(text, saved.text) or _extends(saved.text, text)


def _as_message(request: Request, suffix: str, text: str) -> Incoming:
    external_id, code = f"{request.session_id} {suffix}", request.service_code[:LONGEST_FIELD]
    return Incoming(request.gateway, external_id, request.address, text, code, "ussd")


def _note_stranger(connection: sa.Connection, request: Request, sender: str, now: dt.datetime) -> None:
    """So that a supervisor can enrol the caller. The keys are left out: a replay would misread them."""
    if message := messages.store_message(connection, _as_message(request, "unknown", ""), sender, now):
        messages.set_outcome(connection, message.id, Outcome.UNKNOWN_SENDER)


def _last_screen(text: str) -> str:
    english = language("en")
    return lay_out(english, [[english.say(text)]], None)[0].screen
