"""Which held values a reply asks about. OK confirms only what the last reply named."""

import datetime as dt
from collections.abc import Iterator, Sequence

from ingest.recording import Recording
from ingest.turn import Turn
from messaging.questions import full_question, short_questions
from records.db import conversations
from records.db.entries import held_entries
from records.doubt import UNCONFIRMABLE
from records.entry import Entry

OPEN_FOR = dt.timedelta(days=2)
MOST_AT_ONCE = 6


def awaiting_answer(turn: Turn) -> list[Entry]:
    """What the last reply asked, as far as it is still held."""
    question = conversations.last_question(turn.connection, turn.person_id, turn.site.id)
    if question is None or turn.now - question.asked_at > OPEN_FOR:
        return []
    return [entry for entry in held_entries(turn.connection, turn.site.id) if entry.id in question.entry_ids]


def own_held_values(turn: Turn) -> list[Entry]:
    """Everything that this person gave and can still confirm."""
    held = held_entries(turn.connection, turn.site.id)
    own = [e for e in held if e.source.person_id == turn.person_id and e.doubt not in UNCONFIRMABLE]
    return sorted(own, key=lambda entry: entry.field in ("time", "weather"))  # the numbers matter most


def lately_held(turn: Turn) -> list[Entry]:
    """Those of this person's held values that are recent enough to bring up unasked."""
    return [entry for entry in own_held_values(turn) if turn.now - entry.source.at <= OPEN_FOR]


def to_ask(turn: Turn, recording: Recording) -> list[Entry]:
    """This message's held values, and the next of the earlier ones if it was an answer."""
    just_held = {(result.entry.day, result.entry.field) for result in recording.results if result.is_held}
    if not just_held and not recording.settled_ids:
        return []
    new = [e for e in held_entries(turn.connection, turn.site.id) if (e.day, e.field) in just_held]
    if not recording.settled_ids:
        return new
    return new + [entry for entry in lately_held(turn) if entry not in new]


def wordings(turn: Turn, entries: Sequence[Entry]) -> Iterator[tuple[str, Sequence[Entry]]]:
    """Ways to ask, from the fullest to the shortest, each with the entries that it names."""
    language, site, today = turn.language, turn.site, turn.today
    if len(entries) <= 1:
        yield "".join(full_question(language, site, entry, today) for entry in entries), entries
    for count in range(min(len(entries), MOST_AT_ONCE), 0, -1):
        more = language.say("{count} values need a look.", count=len(entries))
        text = short_questions(language, site, entries[:count], today)
        yield (text if count == len(entries) else f"{more} {text}"), entries[:count]


def remember(turn: Turn, asked: Sequence[Entry]) -> None:
    ids = [entry.id for entry in asked if entry.doubt not in UNCONFIRMABLE]
    conversations.set_question(turn.connection, turn.person_id, turn.site.id, ids, turn.now)
