"""The reply to readings: what was stored, what to do, and what we need to ask."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from evaluation.findings import Severity
from ingest import asking
from ingest.advising import Advice, advice_after, possible_danger
from ingest.recording import Recording, asked_value
from ingest.turn import Turn
from messaging import saved
from messaging.sms_length import cut, room, septets, to_gsm
from records.entry import Entry

MOST_PARTS = 3


def answer(
    turn: Turn,
    recording: Recording,
    remarks: Sequence[str] = (),
    *,
    openings: Sequence[str] | None = None,
    danger: Advice | None = None,
) -> str:
    """`remarks` tell what could not be read. `openings` stand in place of the list of saved values."""
    questions = asking.to_ask(turn, recording)
    advice = advice_after(turn, recording)
    if advice.severity < Severity.DANGER:
        advice = danger or held_danger(turn, recording) or advice
    if (questions or remarks) and advice.severity is Severity.OK:
        advice = Advice()
    if openings is None:
        openings = _what_was_saved(turn, recording)
    return compose(turn, openings, advice, questions, remarks)


def compose(
    turn: Turn,
    openings: Sequence[str],
    advice: Advice,
    questions: Sequence[Entry],
    remarks: Sequence[str] = (),
) -> str:
    """The fullest reply within the parts that the day deserves, and only then a longer one."""
    fewest = max(advice.parts, 2 if questions or remarks else 1)
    text = ""
    for parts in range(fewest, MOST_PARTS + 1):
        for text, asked in _replies(turn, openings, advice, questions, remarks):
            if septets(text) <= room(parts):
                asking.remember(turn, asked)
                return to_gsm(text)
    asking.remember(turn, [])
    return cut(text, room(MOST_PARTS))


def _replies(
    turn: Turn, openings: Sequence[str], advice: Advice, questions: Sequence[Entry], remarks: Sequence[str]
) -> Iterator[tuple[str, Sequence[Entry]]]:
    for opening in openings:
        for question, asked in asking.wordings(turn, questions):
            for remark_count in range(len(remarks), min(len(remarks), 1) - 1, -1):
                for wording in advice.wordings:
                    yield " ".join(filter(None, [opening, wording, *remarks[:remark_count], question])), asked


def _what_was_saved(turn: Turn, recording: Recording) -> list[str]:
    kept = [result for result in recording.results if not result.is_held]
    shown = [result.entry for result in kept if not result.entry.detail.get("implied")]
    changes = [saved.changed(turn.language, r.entry, r.replaced) for r in kept if r.replaced is not None]
    wordings = saved.saved(turn.language, shown + recording.released, turn.today)
    return [" ".join(filter(None, [wordings[0], *changes])), *wordings[1:]]


def held_danger(turn: Turn, recording: Recording) -> Advice | None:
    for result in recording.results:
        entry = result.entry
        is_fresh = abs((turn.today - entry.day).days) <= 1
        if result.is_held and entry.field == turn.site.gauge and is_fresh:
            level = asked_value(entry)
            if isinstance(level, Decimal) and (danger := possible_danger(turn, level)):
                return danger
    return None
