"""Fuel fills and notes add to what a day already has, where every other value replaces it."""

import dataclasses
import datetime as dt
from decimal import Decimal

import sqlalchemy as sa

from ingest.recording import Proposal
from records.db.entries import entries_between
from records.db.sites import lock_site
from records.doubt import Doubt
from records.entry import Entry, Status, value_text
from records.site import Site

# The same fill again so soon is a text sent twice, or sent again to mend another value.
SAME_FILL = dt.timedelta(minutes=15)


def added_to_the_day(connection: sa.Connection, site: Site, proposal: Proposal, now: dt.datetime) -> Proposal:
    """The proposal with the day's total as its value, if it is of a field that adds up."""
    if proposal.field not in ("fuel_fill", "note"):
        return proposal
    lock_site(connection, site.id)
    earlier = [
        entry
        for entry in entries_between(connection, site.id, proposal.day, proposal.day)
        if entry.field == proposal.field and entry.status is Status.RECORDED
    ]
    if not earlier:
        return proposal
    if isinstance(proposal.value, Decimal):
        return _another_fill(proposal, proposal.value, earlier, now)
    notes = value_text(earlier[-1].value)
    is_repeat = f"\n{proposal.value}\n" in f"\n{notes}\n"
    return dataclasses.replace(proposal, value=notes if is_repeat else f"{notes}\n{proposal.value}")


def _another_fill(proposal: Proposal, litres: Decimal, earlier: list[Entry], now: dt.datetime) -> Proposal:
    total = Decimal(value_text(earlier[-1].value))
    same = [entry for entry in earlier if Decimal(entry.detail.get("fill", entry.value)) == litres]
    if same and now - same[-1].source.at <= SAME_FILL:
        return dataclasses.replace(proposal, value=total, or_else=())
    return dataclasses.replace(
        proposal,
        value=total + litres,
        or_else=tuple(total + way for way in proposal.or_else),
        doubt=Doubt.SECOND_FILL if same and not proposal.confirmed else proposal.doubt,
        detail={"fill": value_text(litres)},
    )
