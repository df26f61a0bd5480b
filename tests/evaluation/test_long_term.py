import datetime as dt
from decimal import Decimal

import pytest

from evaluation.findings import Kind, Severity
from evaluation.long_term import evaluate_month, evaluate_year
from messaging.advice import sentences
from messaging.language import language
from records.month import Month
from tests.series import months, plain_site, ramp, reading

STEADY = [12.6] * 6
FADING = ramp(12.7, 12.45, 6, 2)
NEW = {"batteries_installed": dt.date(2025, 6, 1)}


def june(levels, site=None, **energy):
    return evaluate_month(plain_site(**(site or {})), months(levels, **energy), Month(2026, 6))


def kinds(evaluation):
    return {finding.kind for finding in evaluation.findings}


def test_a_steady_site_has_only_good_news():
    found = june(STEADY, {"kwp": Decimal(1)})
    assert found.severity is Severity.OK
    assert kinds(found) == {
        "battery_steady",
        "load_steady",
        "generation_steady",
        "yield_normal",
        "losses_normal",
    }


@pytest.mark.parametrize(
    ("levels", "site", "energy", "kind", "electrician"),
    [
        (FADING, {}, {}, Kind.BATTERY_FADING, False),
        (FADING, NEW, {}, Kind.BATTERY_EARLY_FADE, False),
        (FADING, {"batteries_installed": dt.date(2020, 1, 1)}, {}, Kind.BATTERY_FADING, False),
        (FADING, NEW, {"ac": ramp(2.2, 2.9, 6)}, Kind.BATTERY_FADING, False),
        ([12.7] * 5 + [12.4], {}, {}, Kind.BATTERY_SUDDEN_DROP, True),
        ([12.7] * 5 + [12.4], {}, {"ac": [2.3] * 5 + [2.9]}, Kind.BATTERY_SUDDEN_DROP, False),
        (ramp(12.5, 12.25, 6, 2), {}, {}, Kind.BATTERY_NEAR_END, False),
        ([12.1] * 6, {}, {}, Kind.BATTERY_SPENT, True),
        ([12.3] * 6, {}, {}, Kind.BATTERY_AVERAGE_LOW, False),
        (FADING[::-1], {}, {}, Kind.BATTERY_IMPROVING, False),
        (STEADY, {}, {"ac": ramp(2.2, 2.9, 6)}, Kind.LOAD_GROWING, False),
        (STEADY, {}, {"ac": ramp(2.5, 1.5, 6), "pv": ramp(3, 1.8, 6)}, Kind.LOAD_SHRINKING, False),
        (STEADY, {}, {"pv": ramp(3.5, 2.7, 6)}, Kind.PV_SHRINKING, False),
        (STEADY, {}, {"pv": ramp(3, 6, 6), "ac": ramp(2.5, 5, 6)}, Kind.PV_GROWING, False),
        (STEADY, {}, {"gen": ramp(0, 3, 6), "ac": ramp(2.5, 5, 6)}, Kind.GENERATOR_GROWING, False),
        (STEADY, {}, {"gen": ramp(3, 0, 6), "ac": ramp(5, 2.5, 6)}, Kind.GENERATOR_SHRINKING, False),
        (STEADY, {"design_pv_share": Decimal(80)}, {"gen": 3, "ac": 5}, Kind.SHARE_BELOW_DESIGN, False),
        (STEADY, {"design_pv_share": Decimal(80)}, {}, Kind.SHARE_MEETS_DESIGN, False),
        (STEADY, {"kwp": Decimal(4)}, {}, Kind.YIELD_LOW, False),
        (STEADY, {"kwp": Decimal("0.4")}, {}, Kind.YIELD_HIGH, False),
        (STEADY, {}, {"ac": 2.1}, Kind.LOSSES_NORMAL, False),
        (STEADY, {}, {"ac": 2.0}, Kind.LOSSES_HIGH, True),
        (STEADY, {}, {"ac": [2.6] * 5 + [2.2]}, Kind.LOSSES_CLIMBING, True),
        (STEADY, {}, {"ac": 3.5}, Kind.METERS_DISAGREE, False),
        (STEADY, {}, {"gen": 2, "ac": 4, "fuel_meter": 0.8}, Kind.FUEL_NORMAL, False),
        (STEADY, {}, {"gen": 2, "ac": 4, "fuel_meter": 1.0}, Kind.FUEL_HIGH, False),
        (STEADY, {}, {"gen": 2, "ac": 4, "fuel_meter": 1.8}, Kind.FUEL_VERY_HIGH, False),
        (STEADY, {}, {"gen": 2, "ac": 4, "fuel_meter": 0.1}, Kind.FUEL_LOG_DOUBTFUL, False),
        (STEADY, {}, {"fuel_meter": 1}, Kind.FUEL_LOG_DOUBTFUL, False),
        (STEADY, {}, {"gen": 2, "ac": 4, "fuel_meter": [0.6] * 5 + [1.2]}, Kind.SYSTEM_FUEL_RISING, False),
    ],
)
def test_findings_of_chapter_6(levels, site, energy, kind, electrician):
    found = june(levels, site, **energy)
    assert kind in kinds(found)
    assert found.needs_electrician == electrician
    assert all(sentences(language("en"), plain_site(), each) for each in found.findings)


def test_old_batteries_say_nothing_about_new_ones():
    found = june([12.1] * 4 + [12.7] * 2, {"batteries_installed": dt.date(2026, 5, 1)})
    assert Kind.BATTERY_STEADY in kinds(found)


def test_a_few_days_are_shown_but_not_judged():
    readings = [reading(1, volts=12.6, pv=0, ac=0), reading(3, volts=12.6, pv=10, ac=2)]
    found = evaluate_month(plain_site("pv,ac"), readings, Month(2026, 6))
    assert found.averages.values["losses"] == 80
    assert kinds(found) == {Kind.FEW_READINGS, Kind.TOO_FEW_MONTHS}


def test_a_year_is_compared_with_the_year_before():
    readings = months([12.7] * 12 + [12.5] * 12, first=dt.date(2025, 1, 1), ac=[2.2] * 12 + [2.8] * 12)
    found = evaluate_year(plain_site(), readings, 2026)
    growth = next(each for each in found.findings if each.kind is Kind.LOAD_GROWING)
    assert growth.figures == pytest.approx({"before": 2.2, "now": 2.8})
    assert Kind.BATTERY_FADING in kinds(found)
    assert list(found.earlier_years) == [2025]


def test_a_first_year_is_judged_by_its_months():
    assert Kind.BATTERY_FADING in kinds(evaluate_year(plain_site(), months(FADING), 2026))


def test_an_empty_year_knows_nothing():
    found = evaluate_year(plain_site(), [], 2026)
    assert (found.averages.values, kinds(found)) == ({}, {Kind.FEW_READINGS})
