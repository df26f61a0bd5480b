"""Telling the electrician what was checked in a blackout."""

import datetime as dt
from functools import partial

import sqlalchemy as sa

from messaging.blackout import summary
from messaging.notices import ELECTRICIANS, Notice, notify
from records.db.outages import set_reported, unreported_outages
from records.db.people import phone_of
from records.db.sites import site_by_id
from records.maintenance import Outage
from records.person import Contact
from records.site import Site

LEFT_AFTER = dt.timedelta(minutes=30)  # without an answer: time enough to find and change a fuse
DANGERS = frozenset({"battery_empty", "short_circuit", "device_damaged"})


def report_outage(connection: sa.Connection, site: Site, outage: Outage, now: dt.datetime) -> list[Contact]:
    """Returns who gets the summary. What the day's cap keeps back stays unreported, and goes later."""
    wordings = partial(summary, site=site, outage=outage, reporter=phone_of(connection, outage.person_id))
    key = f"{outage.id} {outage.outcome or len(outage.checks)}"
    notice = Notice("outage", key, ELECTRICIANS, wordings, parts=2, urgent=outage.outcome in DANGERS)
    told = notify(connection, site, notice, now)
    if told is not None:
        set_reported(connection, outage.id, now)
    return told or []


def report_left_outages(connection: sa.Connection, now: dt.datetime) -> None:
    for outage in unreported_outages(connection, now - LEFT_AFTER):
        report_outage(connection, site_by_id(connection, outage.site_id), outage, now)
