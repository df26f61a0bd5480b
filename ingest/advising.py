"""The advice that goes with a reply."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import sqlalchemy as sa

from evaluation.findings import Severity
from evaluation.short_term import HISTORY_DAYS, DayEvaluation, evaluate_day
from evaluation.zones import Zone, zone_of
from ingest.recording import Recording
from ingest.turn import Turn
from messaging.advice import day_advice
from messaging.generator_time import with_generator_time
from messaging.labels import compact
from messaging.saved import danger_if_true
from records.db import conversations
from records.db.readings import last_day, load_readings
from records.reading import Reading
from records.site import Site

EXPLAIN_AGAIN_AFTER = dt.timedelta(days=7)
SMS_PARTS = {Severity.OK: 1, Severity.NOTE: 1, Severity.WARNING: 2, Severity.DANGER: 3}


class Advice(NamedTuple):
    wordings: Sequence[str] = ("",)  # from the fullest to the shortest
    severity: Severity = Severity.OK
    parts: int = 1  # of the whole reply


def evaluate_latest(
    connection: sa.Connection, site: Site, today: dt.date
) -> tuple[Reading, DayEvaluation] | None:
    """The last morning's reading with its evaluation. A later day with only fuel or a note is passed over."""
    if (last := last_day(connection, site.id, today)) is None:
        return None
    first = last - dt.timedelta(days=2 * HISTORY_DAYS)
    readings = load_readings(connection, site.id, first, last, before=site.meters)
    if (latest := _latest_morning(site, readings)) is None:
        return None
    return latest, evaluate_day(site, readings, latest.day)


def advice_after(turn: Turn, recording: Recording) -> Advice:
    """None is due for a late reading: the battery has moved on since."""
    site = turn.site
    latest = _latest_morning(site, recording.history.readings)
    kept = [result.entry for result in recording.results if not result.is_held]
    if latest is None or not any(entry.day == latest.day and entry.field in site.columns for entry in kept):
        return Advice()
    evaluation = evaluate_day(site, recording.history.readings, latest.day)
    brief = evaluation.severity is Severity.WARNING and _was_explained(turn, evaluation)
    return advice_on(turn, evaluation, brief=brief)


def advice_on(turn: Turn, evaluation: DayEvaluation, *, brief: bool = False) -> Advice:
    parts = max(SMS_PARTS[evaluation.severity], 1 if evaluation.zone in (Zone.WHITE, None) else 2)
    wordings = day_advice(turn.language, turn.site, evaluation, brief=brief)
    return Advice(
        with_generator_time(turn.language, turn.site, evaluation, wordings), evaluation.severity, parts
    )


def possible_danger(turn: Turn, level: Decimal) -> Advice | None:
    """For a battery reading that is not recorded, but would be a danger if it were right."""
    if zone_of(turn.site, level) is not Zone.BELOW:
        return None
    warning = danger_if_true(turn.language, compact(turn.language, turn.site.gauge, level))
    return Advice([warning], Severity.DANGER, SMS_PARTS[Severity.DANGER])


def _latest_morning(site: Site, readings: Sequence[Reading]) -> Reading | None:
    return next((each for each in reversed(readings) if each.has_any(site.columns)), None)


def _was_explained(turn: Turn, evaluation: DayEvaluation) -> bool:
    """Whether this person had the same warning in full on a recent morning. If not, they get it now."""
    topic = " ".join(sorted(f.kind for f in evaluation.findings if f.severity >= Severity.WARNING))
    earlier = conversations.last_advice(turn.connection, turn.person_id, turn.site.id)
    if (
        earlier
        and earlier[0] == topic
        and dt.timedelta(0) < evaluation.day - earlier[1] < EXPLAIN_AGAIN_AFTER
    ):
        return True
    conversations.set_advice(turn.connection, turn.person_id, turn.site.id, topic, evaluation.day)
    return False
