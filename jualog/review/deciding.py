"""A reviewer's answer to one value."""

import dataclasses
import datetime as dt
import re
from dataclasses import dataclass, field
from typing import Any, Final

import sqlalchemy as sa

from ingest.numbers import ways_to_read
from ingest.recording import asked_value, confirmation, record
from ingest.tables.reading_values import LONGEST_NOTE
from records.db.review import standing_entry
from records.doubt import OF_SEQUENCE, UNCONFIRMABLE, Doubt
from records.entry import Entry, Source, Status, value_text
from records.errors import JualogError
from records.fields import COUNTERS, WEATHERS, new_meter_field
from records.site import Site

REVIEWED: Final = "reviewed"  # in an entry's detail: a person gave this value with its crop before them
NEVER_TAKEN: Final = UNCONFIRMABLE | {Doubt.MISSING_POINT}  # no second yes makes 126 V right
_TIME: Final = re.compile(r"([01]?[0-9]|2[0-3])[:.,h]?([0-5][0-9])")


@dataclass(frozen=True, slots=True)
class Decision:
    entry: Entry  # held if the answer is itself doubtful; then nothing was saved
    is_correction: bool = False
    released: list[Entry] = field(default_factory=list)


def is_open(connection: sa.Connection, entry: Entry) -> bool:
    """Whether it still waits or still stands. Lock the site first, and a second reviewer changes nothing."""
    if entry.status is not Status.RECORDED:
        return entry.status is Status.HELD
    standing = standing_entry(connection, entry)
    return standing is not None and standing.id == entry.id


def decide(
    connection: sa.Connection,
    site: Site,
    entry: Entry,
    typed: str,
    source: Source,
    *,
    is_sure: bool = False,
    is_new_meter: bool = False,
) -> Decision:
    """Record `typed` in the entry's place. A doubt other than the one that held it needs `is_sure`."""
    shown = asked_value(entry)
    is_as_shown = "".join(typed.split()) == "".join(value_text(shown).split())
    proposal = dataclasses.replace(confirmation(entry), confirmed=False)
    if not is_as_shown:
        proposal = dataclasses.replace(proposal, **_read(entry.field, typed))
    if is_new_meter and entry.field in COUNTERS:
        proposal = dataclasses.replace(proposal, field=new_meter_field(entry.field))
    tried = record(connection, site, [proposal], source, dry_run=True).results[0]
    doubts = {entry.doubt, tried.entry.doubt}
    answers_the_doubt = tried.entry.value == shown and (len(doubts) == 1 or doubts <= OF_SEQUENCE)
    if tried.is_held and (tried.entry.doubt in NEVER_TAKEN or not (is_sure or answers_the_doubt)):
        return Decision(tried.entry)
    detail = {**proposal.detail, REVIEWED: True}
    proposal = dataclasses.replace(
        proposal, value=tried.entry.value, or_else=(), confirmed=True, detail=detail
    )
    recording = record(connection, site, [proposal], source)
    return Decision(recording.results[0].entry, proposal.value != entry.value, recording.released)


def _read(field: str, typed: str) -> dict[str, Any]:
    typed = typed.strip()
    if not typed:
        raise JualogError("Type the value. If there should be none, strike it out.")
    if field == "time":
        if not (time := _TIME.fullmatch(typed)):
            raise JualogError("Write a time like 05:30.")
        return {"value": dt.time(int(time[1]), int(time[2]))}
    if field == "weather" and typed not in WEATHERS:
        raise JualogError(f"Choose one of {', '.join(WEATHERS)}.")
    if field == "note" and len(typed) > LONGEST_NOTE:
        raise JualogError(f"A note has {LONGEST_NOTE:,} characters at most.")
    if field in ("weather", "note"):
        return {"value": typed}
    if not (ways := ways_to_read(typed)):
        raise JualogError("Write a number like 854.3.")
    return {"value": ways[0], "or_else": ways[1:]}
