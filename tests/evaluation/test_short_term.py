import datetime as dt
import json
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.findings import Kind, Severity
from evaluation.short_term import evaluate_day
from messaging.advice import day_advice, explain, weekly_note
from messaging.language import language
from tests.series import JUNE, mornings, plain_site, ramp, reading

SITE = plain_site()
GOOD = [12.6] * 7
SINKING = GOOD + ramp(12.5, 12.1, 7)
RECOVERING = [12.2] * 7 + ramp(12.3, 12.7, 7)


def last(readings, site=SITE):
    return evaluate_day(site, readings, readings[-1].day)


def step(before, after):
    return [before] * 7 + [after] * 7


@pytest.mark.parametrize("volts", [12, 24, 48])
@pytest.mark.parametrize(
    ("levels", "scenarios", "severity"),
    [
        (GOOD, [1], "OK"),
        ([12.6, 12.7, 12.6, 12.5, 12.6, 12.7, 12.6, 12.5], [1], "OK"),
        ([*GOOD, 12.1, 12.6], [1], "OK"),
        ([*GOOD, 12.3], [2], "NOTE"),
        ([*GOOD, 12.3, 12.3], [2], "NOTE"),
        ([*GOOD, 12.0], [2], "WARNING"),
        ([12.3] * 3, [3], "WARNING"),
        (ramp(13.0, 12.7, 7), [1, 4], "NOTE"),
        (ramp(12.7, 12.4, 14), [1, 4], "WARNING"),
        ([12.7, 12.6, 12.5, 12.4], [1, 4], "WARNING"),
        (SINKING, [3, 4], "WARNING"),
        (RECOVERING, [1, 5], "OK"),
        (ramp(11.9, 12.3, 7), [3, 5], "WARNING"),
        ([*ramp(12.7, 12.1, 7), 12.2, 12.3, 12.4, 12.5], [1, 5], "OK"),
        (step(12.9, 12.6), [1], "OK"),
        ([*GOOD, 11.4], [6], "DANGER"),
        ([*GOOD, 13.8], [7], "NOTE"),
        ([*GOOD, 13.8, 13.8, 13.8], [7], "WARNING"),
        ([13.9, 13.7, 13.5, 12.6, 12.6, 12.6, 12.6], [1], "OK"),
    ],
)
def test_battery_scenarios(volts, levels, scenarios, severity):
    found = last(mornings([round(level * volts / 12, 1) for level in levels]), plain_site(volts=volts))
    assert (found.battery, found.severity.name) == (scenarios, severity)


@pytest.mark.parametrize(
    ("levels", "scenarios"),
    [([88, 88, 94, 88, 88, 87, 88], [1]), (ramp(95, 74, 8, 0), [1, 4]), ([60] * 3, [3]), ([85, 35], [6])],
)
def test_state_of_charge(levels, scenarios):
    assert last(mornings(levels, gauge="soc"), plain_site(gauge="soc")).battery == scenarios


@pytest.mark.parametrize(
    ("levels", "energy", "scenarios", "kind", "electrician"),
    [
        (SINKING, {"ac": step(2.4, 4)}, ["1a"], Kind.LOAD_UP, False),
        (ramp(12.6, 12.2, 5), {"ac": ramp(2, 4, 5)}, ["1a"], Kind.LOAD_UP, False),
        (SINKING, {"pv": step(4, 2)}, ["1b"], Kind.PV_DOWN, False),
        (SINKING, {"pv": step(4, 2), "weather": "sunny"}, ["1b"], Kind.PANELS_WEAK, False),
        (SINKING, {"pv": step(4, 2), "weather": step("sunny", "rain")}, ["1b"], Kind.POOR_WEATHER, False),
        (SINKING, {"gen": step(2, 0), "ac": 4}, ["1b"], Kind.LESS_GENERATOR, False),
        (SINKING, {"pv": step(4, 0)}, ["1b"], Kind.NO_PV, True),
        (SINKING, {"gen": step(2, 0), "gen_hours": 1, "ac": 4}, ["1b"], Kind.GENERATOR_NOT_DELIVERING, False),
        (SINKING, {"pv": step(4, 2), "ac": step(2, 3)}, ["1a", "1b"], Kind.LOAD_UP, False),
        ([12.3] * 10, {"ac": 2.8}, ["1c"], Kind.SMALL_SURPLUS, False),
        (ramp(12.7, 12.1, 14), {"pv": 6, "ac": 2}, ["1c"], Kind.BAD_CELL, True),
        ([*GOOD, 12.3], {"pv": 6, "ac": 2}, ["1c"], Kind.CAUSE_UNKNOWN, False),
        (ramp(11.9, 12.3, 7), {"pv": 6, "ac": 2}, ["1c"], Kind.RECHARGING, False),
        ([12.3] * 10, {"ac": 3.5}, ["1d"], Kind.DEFICIT, False),
        ([12.3] * 10, {"ac": 3.5}, ["1d"], Kind.GENERATOR_IDLE, False),
        (SINKING, {"pv": step(3, 4), "ac": step(2.8, 2)}, ["1c", "1d"], Kind.ENERGY_VANISHING, True),
        (SINKING, {}, ["1c", "1d"], Kind.SUDDEN_LOSSES, True),
        ([12.1] * 14, {}, ["1c"], Kind.BATTERY_WORN, True),
        (RECOVERING, {"ac": step(3, 1.5)}, ["2a"], Kind.LOAD_DOWN, False),
        (RECOVERING, {"pv": step(3, 5)}, ["2b"], Kind.MORE_SUN, False),
        (RECOVERING, {"gen": step(0, 2)}, ["2b"], Kind.MORE_GENERATOR, False),
        ([12.7] * 14, {}, ["3"], Kind.SPARE_ENERGY, False),
        ([12.7] * 14, {"pv": [3, 1] * 7, "gen": [0, 2] * 7}, ["3"], Kind.WELL_RUN, False),
        ([12.3] * 3 + [12.7] * 14, {}, ["3"], Kind.GOOD_SEASON, False),
    ],
)
def test_load_and_generation_scenarios(levels, energy, scenarios, kind, electrician):
    found = last(mornings(levels, **energy))
    assert found.load_generation == scenarios
    assert found.find(kind)
    assert found.needs_electrician == electrician
    assert explain(language("en"), SITE, found) and day_advice(language("en"), SITE, found)


def test_a_finding_carries_its_evidence():
    figures = last(mornings(SINKING, ac=step(2.5, 3.5))).find(Kind.LOAD_UP).figures
    assert figures == pytest.approx({"before": 2.5, "now": 3.5, "percent": 40, "days": 3})


def test_a_day_without_pv_is_reported_even_with_a_good_battery():
    found = last(mornings(GOOD, pv=[3] * 6 + [0]))
    assert (found.findings[0].kind, found.severity, found.needs_electrician) == (
        Kind.NO_PV,
        Severity.WARNING,
        False,
    )


def test_a_whole_unit_meter_that_rests_for_a_day_is_only_noted():
    assert last(mornings(GOOD, pv=[1, 1, 1, 1, 1, 1, 0], ac=0.5)).severity is Severity.NOTE


def test_dirt_is_seen_though_the_generator_hides_it():
    found = last(mornings([12.6] * 14, pv=step(4, 2), gen=step(0, 2), ac=3.3, weather="sunny"))
    assert found.findings[0].kind is Kind.PANELS_WEAK


def test_panels_held_back_by_a_full_battery_are_not_called_dirty():
    assert (
        last(mornings([12.7] * 14, pv=step(4, 2), ac=step(3.3, 1.6), weather="sunny")).severity is Severity.OK
    )


def test_rising_losses_are_seen_before_the_battery_is_low():
    found = last(mornings([12.7] * 14 + [12.6] * 7, pv=[3] * 14 + [4.5] * 7))
    assert found.find(Kind.LOSSES_UP).figures["losses"] == pytest.approx(100 * 2 / 4.5)


@pytest.mark.parametrize(
    ("dip", "times", "too_many"), [(12.3, 4, False), (12.3, 5, True), (12.1, 2, False), (12.1, 3, True)]
)
def test_dips_in_a_month(dip, times, too_many):
    assert bool(last(mornings([12.6, 12.6, 12.6, 12.6, dip] * times)).find(Kind.FREQUENT_DIPS)) == too_many


def test_low_readings_a_week_apart_are_not_a_run():
    assert last([reading(day, volts=12.3) for day in (1, 8, 15)]).battery == [2]
    assert last([reading(day, volts=12.3) for day in (1, 3, 4)]).battery == [3]


def test_too_few_days_is_said():
    assert last(mornings([12.6] * 3)).find(Kind.TOO_FEW_DAYS)
    assert not last(mornings([12.6] * 4)).find(Kind.TOO_FEW_DAYS)


@pytest.mark.parametrize(
    ("usual", "time", "odd"),
    [("05:00", "05:30", False), ("05:00", "05:31", True), ("23:50", "00:10", False), (None, "07:00", True)],
)
def test_an_odd_time_is_noted(usual, time, odd):
    readings = mornings(GOOD)
    for each in readings:
        each.time = dt.time(5)
    readings[-1].time = dt.time.fromisoformat(time)
    site = plain_site(usual_time=usual and dt.time.fromisoformat(usual))
    assert bool(last(readings, site).find(Kind.ODD_TIME)) == odd


def test_later_readings_are_ignored_and_a_long_gap_is_bridged():
    readings = [
        reading("2026-01-01", pv=100),
        reading("2026-04-11", pv=400, volts=12.6),
        reading(1, volts=11),
    ]
    found = evaluate_day(SITE, readings, dt.date(2026, 4, 11))
    assert (found.daily.pv, found.battery) == (3, [1])


def test_a_day_without_a_reading_knows_nothing():
    found = evaluate_day(SITE, mornings(SINKING), dt.date(2026, 6, 20)).as_json()
    assert (found["zone"], found["battery"], found["load_generation"]) == (None, [], [])
    assert set(found["daily"].values()) == {None}


_energy = st.lists(st.sampled_from([0, 0, 0.1, 2, 3, 9, -50]), min_size=20, max_size=20)


@given(
    levels=st.lists(st.sampled_from([11, 12.0, 12.2, 12.3, 12.4, 12.5, 12.7, 14]), min_size=1, max_size=20),
    meters=st.sets(st.sampled_from(["pv", "gen", "ac", "dc"])),
    energy=st.fixed_dictionaries(dict.fromkeys(("pv", "gen", "ac", "gen_hours"), _energy)),
    random=st.randoms(use_true_random=True),
)
def test_any_patchy_record_is_evaluated_and_worded(levels, meters, energy, random):
    site, english = plain_site(",".join(sorted(meters))), language("en")
    readings = mornings(levels, weather=[random.choice(["sunny", "rain", None]) for _ in levels], **energy)
    for each in readings:
        each.values = {name: value for name, value in each.values.items() if random.random() < 0.85}
    for index, level in enumerate(levels):
        found = evaluate_day(site, readings, JUNE + dt.timedelta(index))
        json.dumps(found.as_json(), allow_nan=False)
        assert (found.severity is Severity.DANGER) == (
            readings[index].values.get("volts") == Decimal(11) == level
        )
        words = [
            *day_advice(english, site, found),
            *explain(english, site, found),
            *weekly_note(english, site, found),
        ]
        assert all(words)
        assert site.has_generator or "generator" not in " ".join(words).lower()


@pytest.mark.parametrize("noise", [0.05, 0.1])
def test_a_flickering_voltmeter_seldom_raises_a_warning(noise):
    random, days = Random(5), range(600)
    readings = mornings(
        [round(random.gauss(12.7, noise), 1) for _ in days],
        pv=[round(max(0.5, random.gauss(3.3, 0.8)), 1) for _ in days],
        ac=[round(random.gauss(2.5, 0.3), 1) for _ in days],
    )
    warned = sum(last(readings[max(0, day - 36) : day + 1]).severity >= Severity.WARNING for day in days)
    assert warned <= 0.02 * len(days)
