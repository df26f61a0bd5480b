"""Between the dialogues and the database: looking up their facts, and doing what they ask."""

import datetime as dt
from collections.abc import Sequence
from functools import singledispatch

import sqlalchemy as sa

from evaluation.findings import Severity
from ingest.additions import added_to_the_day
from ingest.advising import advice_after, advice_on, evaluate_latest
from ingest.answering import answer
from ingest.capacity_testing import save_and_tell
from ingest.dialogue import effects
from ingest.dialogue.capacity import DropCapacityTest, SaveCapacityTest
from ingest.dialogue.engine import Progress
from ingest.dialogue.parts import Facts, Wordings
from ingest.history import History
from ingest.maintenance import apply_checklist, is_checklist_done
from ingest.outages import report_outage
from ingest.recording import Proposal, record
from ingest.sms.commands import status
from ingest.turn import Turn
from messaging import saved
from messaging.checklist import BURNT_BATTERY, ITEMS, open_tasks_wordings, who_was_told
from messaging.labels import compact
from messaging.language import language
from messaging.outbox import queue_reply
from messaging.sms_length import first_that_fits
from records.db import outages, tasks
from records.db.capacity_tests import remove_test, waiting_test
from records.db.opt_outs import is_opted_out
from records.db.people import update_person
from records.doubt import Doubt
from records.maintenance import Outage
from records.person import Contact

SAME_OUTAGE = dt.timedelta(hours=1)  # asking for help again so soon is about the same blackout


def look_up_facts(connection: sa.Connection, contact: Contact, now: dt.datetime, *, on_screen: bool) -> Facts:
    site = contact.site
    today = site.local(now).date()
    own = (
        each
        for each in outages.outages_of_site(connection, site.id, 5)
        if each.person_id == contact.person.id
    )
    outage = next(own, None)
    if outage and (outage.outcome or now - outage.updated_at >= SAME_OUTAGE):
        outage = None
    history = History.around(connection, site, today, today, today)
    open_tasks = tasks.open_tasks(connection, site.id)
    return Facts(site, language(contact.language), now, on_screen, history, open_tasks, outage)


def carry_out(turn: Turn, progress: Progress) -> list[Wordings]:
    """Returns all that is to be said: the dialogue's own notes, then what came of its effects."""
    return [
        *progress.notes,
        *(note for effect in progress.effects for note in _do(effect, turn) if any(note)),
    ]


def _is_on_screen(turn: Turn) -> bool:
    return turn.message.incoming.channel == "ussd"


def _text_too(turn: Turn, wordings: Sequence[str]) -> None:
    """A screen is gone in a moment, so what matters also comes by SMS."""
    if _is_on_screen(turn) and not is_opted_out(turn.connection, turn.message.sender):
        queue_reply(
            turn.connection, turn.message, first_that_fits(wordings, 3), turn.now, site_id=turn.site.id
        )


@singledispatch
def _do(effect: effects.Effect, turn: Turn) -> list[Wordings]:
    raise TypeError(f"nothing carries out {effect!r}")


@_do.register
def _save_values(effect: effects.SaveValues, turn: Turn) -> list[Wordings]:
    proposals = [added_to_the_day(turn.connection, turn.site, each, turn.now) for each in effect.proposals]
    recording = record(turn.connection, turn.site, proposals, turn.source)
    reply, advice = answer(turn, recording), advice_after(turn, recording)
    is_held = any(result.is_held for result in recording.results)
    if is_held or any(advice.wordings):
        _text_too(turn, [reply])
    if is_held:  # the records have changed while the session ran
        return [[reply]]
    shown = [result.entry for result in recording.results if not result.entry.detail.get("implied")]
    openings = [
        *saved.saved(turn.language, shown, turn.today),
        turn.language.say("{day} saved.", day=turn.language.day(turn.today)),
    ]
    if advice.severity >= Severity.WARNING:  # the summary has just shown the values
        return [[f"{opening} {wording}" for wording in advice.wordings for opening in openings]]
    return [[f"{opening} {wording}".strip() for opening in openings for wording in advice.wordings]]


@_do.register
def _hold_danger(effect: effects.HoldDanger, turn: Turn) -> list[Wordings]:
    proposal = Proposal(turn.today, turn.site.gauge, effect.level, f"{effect.level:f}", doubt=Doubt.UNSURE)
    recording = record(turn.connection, turn.site, [proposal], turn.source)
    if recording.results[0].is_new:
        _text_too(turn, [answer(turn, recording)])
    return []


@_do.register
def _give_advice(effect: effects.GiveAdvice, turn: Turn) -> list[Wordings]:
    tongue, site = turn.language, turn.site
    if (latest := evaluate_latest(turn.connection, site, turn.today)) is None:
        return [[tongue.say("No readings yet. Dial again and choose 1.")]]
    _text_too(turn, [status.handle(turn)])
    reading, evaluation = latest
    day = tongue.day(reading.day) + ":"
    if reading.day != turn.today:
        day = f"{tongue.say('No reading yet today.')} {day}"
    level = reading.values.get(site.gauge)
    openings = [day] if level is None else [f"{day} {compact(tongue, site.gauge, level)}.", day]
    return [
        [f"{opening} {wording}" for wording in advice_on(turn, evaluation).wordings for opening in openings]
    ]


@_do.register
def _save_checks(effect: effects.SaveChecks, turn: Turn) -> list[Wordings]:
    tongue = turn.language
    applied = apply_checklist(turn.connection, turn.site, effect.month, effect.answers, turn.source)
    told = who_was_told(tongue, applied.alerted)
    if effect.answers.get(BURNT_BATTERY) is False:
        _text_too(turn, [f"{tongue.say(ITEMS[BURNT_BATTERY].remedy)} {told}".strip()])
    if not effect.is_last:
        return [[told]]
    month = tongue.month(effect.month)
    if is_checklist_done(turn.connection, turn.site, effect.month):
        done = tongue.say("The checklist for {month} is done.", month=month)
    else:
        done = tongue.say("The checklist for {month} has gaps. Please do the rest later.", month=month)
    waiting = tasks.open_tasks(turn.connection, turn.site.id)
    if waiting and _is_on_screen(turn):
        _text_too(turn, open_tasks_wordings(tongue, waiting, remedies=True))
        return [
            [told],
            [done],
            [tongue.say("Open tasks: {count}. Dial again and choose 7.", count=len(waiting))],
        ]
    return [[told], [done], open_tasks_wordings(tongue, waiting)]


@_do.register
def _close_task(effect: effects.CloseTask, turn: Turn) -> list[Wordings]:
    tasks.close_task(turn.connection, turn.site.id, effect.number, turn.source)
    return [[turn.language.say("Task {number} is closed.", number=effect.number)]]


@_do.register
def _log_outage(effect: effects.LogOutage, turn: Turn) -> list[Wordings]:
    outage = Outage(
        turn.site.id,
        turn.person_id,
        effect.started_at,
        turn.now,
        turn.message.incoming.channel,
        effect.values,
        effect.checks,
        effect.outcome,
    )
    outage = outages.save_outage(turn.connection, outage)
    if outage.outcome is None:
        return []
    told = who_was_told(turn.language, report_outage(turn.connection, turn.site, outage, turn.now))
    _text_too(turn, [f"{effect.advice} {told}".strip(), effect.advice])
    return [[told]]


@_do.register
def _save_capacity_test(effect: SaveCapacityTest, turn: Turn) -> list[Wordings]:
    return save_and_tell(turn, effect.test)


@_do.register
def _drop_capacity_test(effect: DropCapacityTest, turn: Turn) -> list[Wordings]:
    test = waiting_test(turn.connection, turn.site.id, turn.now)
    if test and test.id == effect.test_id and test.ended_at is None:  # not if it was finished meanwhile
        remove_test(turn.connection, turn.site.id, test.id)
    return []


@_do.register
def _set_language(effect: effects.SetLanguage, turn: Turn) -> list[Wordings]:
    update_person(turn.connection, turn.person_id, language=effect.code)
    return []
