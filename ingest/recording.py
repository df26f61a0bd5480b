"""The one path from a value that someone gave to a record, whatever the channel."""

import dataclasses
import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from ingest.checking import Objection, check, is_vouched_for
from ingest.history import History
from records.db import entries
from records.db.sites import lock_site
from records.doubt import OF_SEQUENCE, UNCONFIRMABLE, Doubt
from records.entry import Entry, Source, Status, Value, value_from_text, value_text
from records.fields import COUNTERS, base_field, new_meter_field
from records.site import Site

RELEASED = "released"  # in an entry's detail: it came to fit, and nobody looked at it again


@dataclass(frozen=True, slots=True)
class Proposal:
    day: dt.date
    field: str
    value: Value
    original: str = ""
    or_else: tuple[Decimal, ...] = ()  # other ways to read the same characters; the history chooses
    unsure: bool = False  # record it only if the history vouches for it
    doubt: Doubt | None = None  # the channel's own reason to hold it
    confirmed: bool = False  # a person has looked again, so only the impossible is held
    may_correct: bool = True  # if not, a value that differs from the record is held
    detail: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    crop_id: int | None = None


@dataclass(frozen=True, slots=True)
class Result:
    entry: Entry  # without its id
    is_new: bool = True  # false if the same value was already recorded, or already held
    replaced: Value | None = None

    @property
    def is_held(self) -> bool:
        return self.entry.status is Status.HELD


@dataclass(frozen=True, slots=True)
class Recording:
    results: list[Result]  # in the proposals' order
    released: list[Entry]  # held values that fit, now that a neighbour has changed
    history: History  # with these results in it
    settled_ids: list[int]
    still_held: list[Entry]  # from before, on these days or later ones


def record(
    connection: sa.Connection,
    site: Site,
    proposals: Sequence[Proposal],
    source: Source,
    *,
    dry_run: bool = False,
) -> Recording:
    """Check each value against the site's history, then record it or hold it with a doubt."""
    if not proposals:
        return Recording([], [], History([]), [], [])
    if not dry_run:
        lock_site(connection, site.id)
    today = site.local(source.at).date()
    first = min(proposal.day for proposal in proposals)
    held = entries.held_entries(connection, site.id, first)
    last = max([proposal.day for proposal in proposals] + [entry.day for entry in held])
    fields = {proposal.field for proposal in proposals} | {entry.field for entry in held}
    batch = _Batch(site, source, today, History.around(connection, site, first, last, today, fields), held)
    by_day = sorted(range(len(proposals)), key=lambda index: proposals[index].day)
    results = {index: batch.decide(proposals[index]) for index in by_day}
    released = batch.release_what_now_fits()
    if not dry_run:
        entries.set_status(connection, batch.settled_ids, Status.SETTLED, source)
        entries.add_entries(connection, site.id, batch.new_entries)
    in_order = [results[index] for index in range(len(proposals))]
    return Recording(in_order, released, batch.history, batch.settled_ids, list(batch.held.values()))


def confirmation(entry: Entry, value: Value | None = None) -> Proposal:
    """A person's answer to a held value: the one that they give, or yes to the one that we asked about."""
    detail = {"confirms": entry.id} | ({"fill": entry.detail["fill"]} if "fill" in entry.detail else {})
    value = asked_value(entry) if value is None else value
    return Proposal(
        entry.day, entry.field, value, entry.original, confirmed=True, detail=detail, crop_id=entry.crop_id
    )


def asked_value(entry: Entry) -> Value:
    if entry.doubt == Doubt.MISSING_POINT:
        return value_from_text(entry.field, entry.detail["suggestion"])
    return entry.value


def withdraw(connection: sa.Connection, site: Site, entry_ids: Sequence[int], by: Source) -> None:
    """Strike entries out. They stay in the history, and what they had superseded stands again."""
    lock_site(connection, site.id)
    entries.set_status(connection, entry_ids, Status.WITHDRAWN, by)


class _Batch:
    """Decides value after value, each against the history that the ones before it left."""

    def __init__(
        self, site: Site, source: Source, today: dt.date, history: History, held: list[Entry]
    ) -> None:
        self.site, self.source, self.today, self.history = site, source, today, history
        self.held = {(entry.day, entry.field): entry for entry in held}
        self.new_entries: list[Entry] = []
        self.settled_ids: list[int] = []

    def decide(self, proposal: Proposal) -> Result:
        proposal = self._on_the_right_meter(proposal)
        value, objection = self._examine(proposal)
        entry = Entry(
            proposal.day,
            proposal.field,
            value,
            self.source,
            Status.HELD if objection else Status.RECORDED,
            proposal.original,
            objection.doubt if objection else None,
            {**proposal.detail, **objection.evidence} if objection else proposal.detail,
            proposal.crop_id,
            self.site.id,
        )
        return self._hold(entry) if objection else self._keep(entry, settles=proposal.may_correct)

    def release_what_now_fits(self) -> list[Entry]:
        changed = {base_field(entry.field) for entry in self.new_entries if entry.status is Status.RECORDED}
        released = []
        for entry in list(self.held.values()):
            if (
                entry.doubt not in OF_SEQUENCE
                or entry.field not in changed
                or not isinstance(entry.value, Decimal)
            ):
                continue
            unrivalled = self.history.get(entry.day, entry.field) is None
            if unrivalled and not check(self.site, self.history, entry.day, entry.field, entry.value):
                proposal = confirmation(entry)
                unseen = dataclasses.replace(proposal, detail={**proposal.detail, RELEASED: True})
                released.append(self.decide(unseen).entry)
        return released

    def _on_the_right_meter(self, proposal: Proposal) -> Proposal:
        """On the day of a replacement, a plain value belongs to the meter that it lies nearer to."""
        day, counter, value = proposal.day, proposal.field, proposal.value
        start = self.history.get(day, new_meter_field(counter)) if counter in COUNTERS else None
        if not isinstance(start, Decimal) or not isinstance(value, Decimal):
            return proposal
        old = self.history.before(day, counter)
        if self.history.get(day, counter) == value or (old and abs(value - old.value) <= abs(value - start)):
            return proposal
        return dataclasses.replace(proposal, field=new_meter_field(counter), unsure=abs(value - start) > 10)

    def _examine(self, proposal: Proposal) -> tuple[Value, Objection | None]:
        day, field, value = proposal.day, proposal.field, proposal.value
        standing = self.history.get(day, field)
        if value == standing:
            return value, None
        if day > self.today:
            return value, Objection(Doubt.FUTURE, {})
        objection = None
        if isinstance(value, Decimal):
            value, objection = self._examine_number(proposal, value)
        if proposal.confirmed:
            return value, objection if objection and objection.doubt in UNCONFIRMABLE else None
        if standing is not None and standing != value and not proposal.may_correct:
            return value, Objection(Doubt.DISAGREES, {"other": value_text(standing)})
        return value, Objection(proposal.doubt, {}) if proposal.doubt else objection

    def _examine_number(self, proposal: Proposal, value: Decimal) -> tuple[Decimal, Objection | None]:
        day, field = proposal.day, proposal.field
        if proposal.or_else:
            ways = (value, *proposal.or_else)
            fitting = [way for way in ways if not check(self.site, self.history, day, field, way)]
            if len(fitting) > 1:
                return fitting[0], Objection(Doubt.AMBIGUOUS, {})
            value = fitting[0] if fitting else value
        if objection := check(self.site, self.history, day, field, value):
            return value, objection
        if proposal.unsure and not is_vouched_for(self.history, day, field):
            return value, Objection(Doubt.UNSURE, {})
        return value, None

    def _hold(self, entry: Entry) -> Result:
        waiting = self.held.get((entry.day, entry.field))
        if waiting and (waiting.value, waiting.doubt) == (entry.value, entry.doubt):
            return Result(waiting, is_new=False)
        self._settle(entry.day, entry.field)  # one question for each value
        self.new_entries.append(entry)
        return Result(entry)

    def _keep(self, entry: Entry, *, settles: bool) -> Result:
        standing = self.history.get(entry.day, entry.field)
        if standing != entry.value or settles:
            self._settle(entry.day, entry.field)
            waiting = self.held.get((entry.day, base_field(entry.field)))
            if waiting:  # NEW PV answers a question about PV
                self._settle(waiting.day, waiting.field)
        if standing == entry.value:
            return Result(entry, is_new=False)
        self.history.set(entry.day, entry.field, entry.value)
        self.new_entries.append(entry)
        return Result(entry, replaced=standing)

    def _settle(self, day: dt.date, field: str) -> None:
        if waiting := self.held.pop((day, field), None):
            self.settled_ids.append(waiting.id)
