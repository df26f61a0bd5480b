"""UNDO: take back the last message that gave values."""

import dataclasses
import datetime as dt

from ingest import asking
from ingest.recording import withdraw
from ingest.turn import Turn
from messaging import saved
from messaging.language import N_
from messaging.sms_length import first_that_fits
from records.db import entries
from records.db.messages import earlier_messages
from records.db.readings import load_readings
from records.db.sites import lock_site
from records.entry import Entry, Status, get_value

KEYWORDS = N_("UNDO")
REACH = dt.timedelta(days=7)
MESSAGES_BACK = 30


def handle(turn: Turn) -> str:
    say = turn.language.say
    lock_site(turn.connection, turn.site.id)
    # One step only: an UNDO that the phone sends twice must not take two messages.
    taken = [entry for entry in _last_given(turn) if entry.status in (Status.RECORDED, Status.HELD)]
    if not taken:
        return say("There is nothing to take back. To correct a value, send it again.")
    withdraw(turn.connection, turn.site, [entry.id for entry in taken], turn.source)
    entries.reopen_settled_by(turn.connection, turn.site.id, taken[0].source.message_id or 0)
    asking.remember(turn, [])
    shown = [entry for entry in taken if not entry.detail.get("implied")]
    in_full = say("Taken back: {values}.", values=_dated(turn, shown))
    restored = _standing_again(turn, shown)
    if restored:
        in_full += " " + say("Now saved: {values}.", values=_dated(turn, restored))
    return first_that_fits([in_full, say("{count} values taken back.", count=len(shown))], 2)


def _last_given(turn: Turn) -> list[Entry]:
    recent = [
        message.id
        for message in earlier_messages(turn.connection, turn.message, MESSAGES_BACK)
        if message.site_id == turn.site.id and turn.now - message.received_at <= REACH
    ]
    given = entries.entries_of_messages(turn.connection, recent)
    return [entry for entry in given if entry.source.message_id == given[-1].source.message_id]


def _standing_again(turn: Turn, taken: list[Entry]) -> list[Entry]:
    days = [entry.day for entry in taken] or [turn.today]
    readings = {each.day: each for each in load_readings(turn.connection, turn.site.id, min(days), max(days))}
    return [
        dataclasses.replace(entry, value=value)
        for entry in taken
        if entry.day in readings and (value := get_value(readings[entry.day], entry.field)) is not None
    ]


def _dated(turn: Turn, shown: list[Entry]) -> str:
    language = turn.language
    return ", ".join(
        f"{language.day(day)} {saved.listed(language, group)}" for day, group in saved.by_day(shown)
    )
