"""One message from a known person about one of their sites: all that a handler needs."""

import datetime as dt
from dataclasses import dataclass

import sqlalchemy as sa

from messaging.language import Language, language
from records.entry import Source
from records.message import Message
from records.person import Contact
from records.site import Site


@dataclass(frozen=True, slots=True)
class Turn:
    connection: sa.Connection
    message: Message
    contact: Contact
    now: dt.datetime
    text: str = ""  # without the site's code, and for a command without its keyword

    @property
    def site(self) -> Site:
        return self.contact.site

    @property
    def person_id(self) -> int:
        return self.contact.person.id

    @property
    def language(self) -> Language:
        return language(self.contact.language)

    @property
    def local_time(self) -> dt.datetime:
        """When the message was written, at the site."""
        return self.site.local(self.message.written_at)

    @property
    def today(self) -> dt.date:
        return self.local_time.date()

    @property
    def source(self) -> Source:
        at = max(self.now, self.message.written_at)
        return Source(self.message.incoming.channel, at, self.person_id, self.message.id)


class NotUnderstood(str):
    """A reply that only offers help. Those are rationed, since the sender may be a machine."""
