"""Fetching and answering the photos that came with a message."""

import datetime as dt
import logging
from typing import TYPE_CHECKING, Final

from jualog.jobs.queue import job
from messaging.gateways.media import FetchError, TooLarge
from records.db.leases import end_lease, renew_lease, take_lease
from records.db.messages import get_message, messages_with_outcome, set_outcome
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
            error = f"Reading its photos broke off {MOST_TURNS} times."
            known = {"site_id": message.site_id, "person_id": message.person_id}
            set_outcome(connection, message_id, Outcome.FAILED, error=error, **known)
            end_lease(connection, lease)
            log.error("Message %d: %s", message_id, error)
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


@job(every_minutes=1)
def find_lost_photo_messages(services: "Services") -> None:
    with services.installation.database.read() as connection:
        waiting = messages_with_outcome(connection, Outcome.WAITING)
    for message in waiting:
        services.jobs.add(answer_photo_message, message.id)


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
