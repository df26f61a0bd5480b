"""Texts that nobody asked for: each goes once, outside quiet hours, and within the site's daily cap."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from messaging.language import Language, language
from messaging.outbox import queue_text
from messaging.sms_length import first_that_fits
from records.db.notices import count_since, was_queued
from records.db.people import contacts_of_site
from records.person import Contact
from records.site import Site

OPERATORS = ("operator",)
SUPERVISORS = ("supervisor",)
ELECTRICIANS = ("electrician",)
_HELPERS = (*SUPERVISORS, *ELECTRICIANS)


@dataclass(frozen=True, slots=True)
class Notice:
    kind: str
    key: str  # what makes it this notice and no other of its kind at this site, such as its day
    roles: tuple[str, ...]
    wordings: Callable[[Language], Sequence[str]]  # from the fullest to the shortest
    parts: int = 1
    urgent: bool = False  # a danger waits for neither quiet hours nor the cap
    only_after: str | None = None  # only for people who had the notice of that kind with the same key


def notify(connection: sa.Connection, site: Site, notice: Notice, now: dt.datetime) -> list[Contact] | None:
    """Queue it for each person who has not had it, and return all who have it now.

    None if the day's cap kept it from somebody: it can be tried again tomorrow.
    """
    local = site.local(now)
    midnight = local.replace(hour=0, minute=0, second=0, microsecond=0)
    not_before = None if notice.urgent else end_of_quiet_hours(site, now)
    told = []
    for contact in recipients(contacts_of_site(connection, site.id), notice.roles):
        about = f"{site.id} {notice.key} {contact.person.id}"
        once_key = f"{notice.kind} {about}"
        if notice.only_after and not was_queued(connection, f"{notice.only_after} {about}"):
            continue
        if was_queued(connection, once_key):
            told.append(contact)
            continue
        if not notice.urgent and count_since(connection, site.id, midnight) >= site.daily_texts:
            return None
        # People may have several sites, so every notice names its own.
        wordings = (f"{site.code}: {wording}" for wording in notice.wordings(language(contact.language)))
        text = first_that_fits(wordings, notice.parts)
        phone = contact.person.phone or ""
        if queue_text(
            connection,
            phone,
            text,
            now,
            site_id=site.id,
            kind=notice.kind,
            once_key=once_key,
            not_before=not_before,
        ):
            told.append(contact)
    return told


def recipients(contacts: Sequence[Contact], roles: tuple[str, ...]) -> list[Contact]:
    """Where a site has no supervisor its electrician stands in, and the other way round."""
    reachable = [contact for contact in contacts if contact.person.phone]
    wanted = [contact for contact in reachable if contact.role in roles]
    if wanted or roles == OPERATORS:
        return wanted
    return [contact for contact in reachable if contact.role in _HELPERS]


def end_of_quiet_hours(site: Site, now: dt.datetime) -> dt.datetime | None:
    """None if it is not quiet now."""
    local = site.local(now)
    if local.time() not in site.quiet_hours:
        return None
    end = dt.datetime.combine(local.date(), site.quiet_hours.end, local.tzinfo)
    return end if end > local else end + dt.timedelta(days=1)
