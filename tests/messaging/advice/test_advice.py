import datetime as dt
from decimal import Decimal

import pytest

from evaluation.findings import Kind, Severity
from evaluation.long_term import evaluate_month
from evaluation.short_term import evaluate_day
from jualog.demo.simulation import Fault, simulate
from messaging.advice import day_advice, explain, month_summary, sentences, title, weekly_note
from messaging.language import language
from messaging.sms_length import is_gsm
from records.month import Month
from tests.series import JUNE, months, mornings, plain_site, ramp

ENGLISH = language("en")
SITE = plain_site()
SINKING = [12.6] * 7 + ramp(12.5, 12.1, 7)
SHORTEST = {Severity.OK: 45, Severity.NOTE: 45, Severity.WARNING: 150, Severity.DANGER: 260}


def told(words, levels, site=SITE, brief=None, **energy):
    readings = mornings(levels, **energy)
    options = {} if brief is None else {"brief": brief}
    return words(ENGLISH, site, evaluate_day(site, readings, readings[-1].day), **options)


def test_a_good_day():
    assert told(day_advice, [12.6] * 7)[0] == "Solar made 3.0kWh, you used 2.5. Battery good. Carry on."


def test_a_warning_gives_its_cause_and_what_to_do():
    assert told(day_advice, SINKING, ac=[2.5] * 7 + [3.5] * 7)[0] == (
        "Battery low 4 days. Use is up from 2.5 to 3.5kWh a day. "
        "Switch off what you can, or run the generator this evening. Reply WHY for more."
    )


def test_a_reminder_is_shorter():
    reminder = told(day_advice, SINKING, brief=True, ac=[2.5] * 7 + [3.5] * 7)[0]
    assert reminder == "Battery low 4 days. Use less power. Use has gone up. Reply WHY for more."


@pytest.mark.parametrize("brief", [False, True])
def test_every_wording_of_a_danger_says_to_switch_off_and_whom_to_call(brief):
    for wording in told(day_advice, [12.6, 11.4], brief=brief):
        assert wording.startswith("DANGER") and "off now" in wording and "electrician" in wording


def test_why_in_a_danger_does_not_invite_use():
    why = " ".join(told(explain, [*SINKING, 11.4]))
    assert "30 minutes" in why and "big appliances" not in why


def test_why_gives_the_evidence():
    why = told(explain, SINKING, pv=[4] * 7 + [2] * 7, weather="sunny")
    assert why[0] == "The battery has been under 12.4V for 4 days. This wears it out."
    assert "Solar made 2.0kWh a day, though such weather used to give 4.0." in why


def test_why_offers_no_spare_power_when_the_panels_are_dead():
    assert "spare" not in " ".join(told(explain, [12.7] * 8, pv=[3] * 7 + [0]))


def test_the_weekly_note():
    assert told(weekly_note, [12.7] * 14)[-1] == "This week you made 3.0kWh a day and used 2.5."


def test_a_month_in_one_message():
    evaluation = evaluate_month(SITE, months([12.6] * 6, pv=4, gen=1, ac=3), Month(2026, 6))
    assert month_summary(ENGLISH, SITE, evaluation)[0] == (
        "Jun 2026: Battery averaged 12.60V. Made 5.0kWh a day, used 3.0. Solar 80%. Lost 40%. "
        "Losses too high. Ask the electrician to find where it goes."
    )
    assert month_summary(ENGLISH, SITE, evaluate_month(SITE, [], Month(2026, 6))) == [
        "No readings for Jun 2026."
    ]


def test_every_kind_has_its_own_title():
    assert len({title(ENGLISH, kind.value) for kind in Kind}) == len(Kind)


@pytest.mark.parametrize("meters", ["pv,gen,ac,dc", "pv,ac"])
@pytest.mark.parametrize("fault", list(Fault))
def test_every_simulated_day_is_worded_safely_and_shortly(fault, meters):
    site = plain_site(meters, volts=48, kwp=Decimal(30))
    readings = simulate(site, JUNE, 92, fault, JUNE + dt.timedelta(30), seed=7)
    everything = []
    for reading in readings:
        found = evaluate_day(site, readings, reading.day)
        for brief in (False, True):
            wordings = day_advice(ENGLISH, site, found, brief=brief)
            assert len(wordings[-1]) <= SHORTEST[found.severity]
            assert not found.needs_electrician or all("electrician" in each for each in wordings)
            assert all("bare wires" in each for each in wordings if "fuse" in each or "cable" in each)
            everything += wordings
        everything += explain(ENGLISH, site, found) + weekly_note(ENGLISH, site, found)
    for month in (Month(2026, 7), Month(2026, 8)):
        evaluation = evaluate_month(site, readings, month)
        everything += month_summary(ENGLISH, site, evaluation)
        everything += (line for each in evaluation.findings for line in sentences(ENGLISH, site, each))
    text = " ".join(everything)
    assert is_gsm(text)
    assert site.has_generator or ("generator" not in text.lower() and "fuel" not in text.lower())
