"""A message as it arrived."""

import datetime as dt
from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True, slots=True)
class Incoming:
    gateway: str
    external_id: str  # the gateway's own id; a second delivery carries the same one
    address: str  # the sender exactly as the gateway wrote it; replies go here
    text: str
    recipient: str = ""  # our number or short code
    channel: str = "sms"  # or "whatsapp", "ussd"
    sent_at: dt.datetime | None = None  # where the gateway tells it
    media: tuple[str, ...] = ()  # addresses of attached files


class Outcome(StrEnum):
    WAITING = "waiting"  # its photos are still to be fetched and read
    HANDLED = "handled"
    NOT_UNDERSTOOD = "not_understood"
    UNKNOWN_SENDER = "unknown_sender"
    REFUSED = "refused"  # past a limit
    FAILED = "failed"  # our own fault; it can be replayed


@dataclass(frozen=True, slots=True)
class Message:
    id: int
    incoming: Incoming
    sender: str  # the address in the form that `Person.phone` has
    received_at: dt.datetime
    outcome: Outcome = Outcome.WAITING
    site_id: int | None = None
    person_id: int | None = None
    error: str | None = None

    @property
    def written_at(self) -> dt.datetime:
        """When the sender wrote it, as far as we can tell. A modem's clock may run ahead, or be unset."""
        sent_at = self.incoming.sent_at
        if sent_at is None or sent_at.year <= 2000 or sent_at > self.received_at + dt.timedelta(minutes=10):
            return self.received_at
        return sent_at
