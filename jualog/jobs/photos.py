"""Fetching and answering the photos that came with a message."""

import datetime as dt
import logging
from typing import TYPE_CHECKING, Final

import sqlalchemy as sa

from ingest.inbox import Handled, close_message
from jualog.jobs.queue import job
from messaging.gateways.media import FetchError, TooLarge
from messaging.language import language
from records.db.leases import end_lease, renew_lease, take_lease
from records.db.messages import get_message, messages_with_outcome
from records.db.people import contacts_of_phone
from records.db.photos import photos_of_message
from records.message import Message, Outcome

if TYPE_CHECKING:
    from jualog.services import Services

log = logging.getLogger(__name__)

LEASE: Final = dt.timedelta(minutes=2)  # for each file, to fetch it or to read it
MOST_TURNS: Final = 3  # a photo that brings the worker down must not do so for ever


@job()
def answer_photo_message(services: "Services", message_id: int) -> None:
    database, now = services.installation.database, services.installation.now
    lease = f"photos of message {message_id}"
    with database.write() as connection:
        message = get_message(connection, message_id, lock=True)
        if message is None or message.outcome is not Outcome.WAITING:
            return
        if (turn := take_lease(connection, lease, now(), LEASE)) is None:
            return
        if turn > MOST_TURNS:
            _give_up(connection, message, now())
            end_lease(connection, lease)
            return
        kept = {photo.name for photo in photos_of_message(connection, message_id)}

    from ingest.photo_messages import answer_photos  # brings OpenCV and the models with it

    problem = None
    for number, url in enumerate(message.incoming.media, 1):
        if (name := f"message-{message_id}-{number}") not in kept:
            problem = _fetch(services, message, url, name) or problem
        with database.write() as connection:
            if not renew_lease(connection, lease, turn, now() + LEASE * number):
                return
    answer_photos(database, message_id, now(), fetch_problem=problem)
    with database.write() as connection:
        end_lease(connection, lease)
    log.info("Message %d: its photos are read", message_id)


@job(every_minutes=1)
def find_lost_photo_messages(services: "Services") -> None:
    with services.installation.database.read() as connection:
        waiting = messages_with_outcome(connection, Outcome.WAITING)
    for message in waiting:
        services.jobs.add(answer_photo_message, message.id)


def _give_up(connection: sa.Connection, message: Message, now: dt.datetime) -> None:
    error = f"Reading its photos broke off {MOST_TURNS} times."
    log.error("Message %d: %s", message.id, error)
    contacts = contacts_of_phone(connection, message.sender)
    reply = None
    if contacts:
        reply = language(contacts[0].language).say(
            "Sorry, we could not read your photo, so nothing was saved. Please text today's readings."
        )
    known = next((each for each in contacts if each.site.id == message.site_id), None)
    close_message(connection, message, Handled(Outcome.FAILED, reply, known, error), now)


def _fetch(services: "Services", message: Message, url: str, name: str) -> str | None:
    """Keep one file, or return what to tell the sender."""
    from ingest.photo_messages import attach_photo

    try:
        content = services.twilio.fetch_media(url)
    except FetchError as error:
        log.warning("Message %d: %s", message.id, error)
        return "too_large" if isinstance(error, TooLarge) else "unreachable"
    attach_photo(services.installation.database, message, content, name, services.installation.now())
    return None
