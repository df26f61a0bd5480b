"""Whole replies in each language, with the longest numbers that a meter shows."""

import datetime as dt
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest

from evaluation.findings import Severity
from evaluation.long_term import evaluate_month
from evaluation.short_term import evaluate_day
from jualog.demo.simulation import Fault, simulate
from messaging import reminders
from messaging.advice import day_advice, month_summary, weekly_note
from messaging.language import language
from messaging.photo_replies import PROBLEMS, problem_reply
from messaging.sms_length import is_gsm, parts
from records.db.people import add_contact
from records.db.sites import add_site
from records.month import Month
from tests.examples import OPERATOR, make_site
from tests.series import JUNE, mornings, plain_site
from tests.transcript import Phone, Player

each_language = pytest.mark.parametrize("code", ["en", "sw", "fr"])
SITE = plain_site(volts=48, kwp=Decimal(30))
LARGE_VALUES = "50.45V PV9999980.5 GEN9999980.5 AC9999980.5 DC9999980.5"
ALLOWED = {Severity.OK: 1, Severity.NOTE: 1, Severity.WARNING: 2, Severity.DANGER: 3}


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.txt")), ids=lambda path: path.stem)
def test_transcript(path, database, clock):
    Player(database, clock).play(path)


@cache
def simulated():
    """Days and months of every fault that the simulation knows, and two dangers."""
    days, months = [], []
    for fault in Fault:
        readings = simulate(SITE, JUNE, 92, fault, JUNE + dt.timedelta(30), seed=7)
        days += (evaluate_day(SITE, readings, reading.day) for reading in readings[::2])
        months += (evaluate_month(SITE, readings, Month(2026, number)) for number in (7, 8))
    for pv in (60, 0):
        readings = mornings([50.4] * 7 + [45], pv=[60] * 7 + [pv], ac=40)
        days.append(evaluate_day(SITE, readings, readings[-1].day))
    return days, months


def too_long(texts, part_count):
    return [text for text in texts if parts(text) > part_count or not is_gsm(text)]


@each_language
def test_every_simulated_morning_has_a_wording_within_its_parts(code):
    tongue, (days, _) = language(code), simulated()
    assert {day.severity for day in days} == set(Severity)
    saved = tongue.say("{day} saved: {values}.", day=tongue.day(dt.date(2026, 9, 28)), values=LARGE_VALUES)
    for day in days:
        shortest = [day_advice(tongue, SITE, day, brief=brief)[-1] for brief in (False, True)]
        assert too_long([f"{saved} {advice}" for advice in shortest], ALLOWED[day.severity]) == []
        if day.needs_electrician:
            call = {"en": "electrician", "sw": "fundi umeme", "fr": "électricien"}[code]
            assert all(call in wording for wording in day_advice(tongue, SITE, day))


@each_language
def test_summaries_reminders_and_photo_problems_are_never_cut(code):
    tongue, (days, months) = language(code), simulated()
    one = [
        reminders.reading_missing(tongue, SITE),
        *(reminders.monthly_tasks(tongue, SITE, field) for field in (None, "tank", "fuel_meter")),
        reminders.yearly_visit(tongue),
        reminders.silent(tongue, 100, JUNE, OPERATOR),
        *([problem_reply(tongue, problem, "W" * 16, Month(2026, 9))] for problem in PROBLEMS),
    ]
    assert too_long([f"KAP: {wordings[0]}" for wordings in one], 1) == []
    two = [
        *(month_summary(tongue, SITE, month) for month in months),
        *(weekly_note(tongue, SITE, day) for day in days if day.severity < Severity.DANGER),
        *(reminders.danger(tongue, SITE, day, OPERATOR) for day in days),
        *(reminders.lasting_warning(tongue, SITE, day, OPERATOR) for day in days),
    ]
    assert too_long([f"{'W' * 16}: {wordings[-1]}" for wordings in two], 2) == []


@each_language
def test_large_values_by_the_real_path(code, database, clock):
    with database.write() as connection:
        site = add_site(connection, make_site(volts="48", digits="7.1", kwp="30", language=code))
        add_contact(connection, OPERATOR, site)
    phone, tongue = Phone(database, clock, site), language(code)

    def morning(number, volts, pv=None):
        clock.advance(days=1)
        meters = [9999000.5 + 60 * number, 9999000.5, 9999000.5 + 40 * number, 9999000.5 + 5 * number]
        reply = phone.send("V {} PV {} GEN {} AC {} DC {}".format(volts, pv or meters[0], *meters[1:]))
        assert not reply.endswith("...") and f"DC{meters[3]}" in reply
        return reply

    assert [parts(morning(number, 50.45)) for number in range(3)] == [1, 1, 1]
    assert max(parts(morning(number, 48.45)) for number in range(3, 8)) == 2
    danger = morning(8, 45.05, pv=9990001.5)
    assert tongue.say("If the power did not cut out by itself, call the electrician.") in danger
    assert tongue.say("DANGER: battery almost empty.").partition(":")[0] in danger
    assert "PV 9990001.5" in danger
    for command in (
        "STATUS",
        "WHY",
        "MONTH 2026-06",
        "MENU",
        "CHECK",
        "OUT 45",
        "TASKS",
        "ADD 100W 5H",
        "?!",
    ):
        assert not phone.send(command).endswith("...")
