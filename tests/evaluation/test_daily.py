from decimal import Decimal

import pytest

from evaluation.daily import daily_figures, rise
from tests.series import plain_site, reading

SITE = plain_site()


def pv_of(*readings):
    return [None if day.pv is None else float(day.pv) for day in daily_figures(SITE, readings)]


def test_guide_4_3_example_1():
    assert pv_of(reading(1, pv=851), reading(2, pv=854)) == [None, 3]


def test_guide_4_3_example_2_shares_a_rise_among_skipped_days():
    assert pv_of(reading(5, pv=6261), reading(6, volts=12.5), reading(8, pv=6279)) == [None, None, 6]


def test_guide_figure_13_with_its_misprint_put_right():
    meters = (123.36, 127.54, 131.34, 133.89, 136.91)
    readings = [reading(day, pv=value) for day, value in enumerate(meters, 1)]
    assert pv_of(*readings) == [None, 4.18, 3.80, 2.55, 3.02]


def test_totals_and_share():
    readings = [reading(1, pv=10, gen=20, ac=30, dc=40), reading(2, pv=13, gen=21, ac=32, dc=40.5)]
    expected = {"pv": 3, "gen": 1, "generated": 4, "ac": 2, "dc": 0.5, "load": 2.5, "pv_share": 75}
    assert daily_figures(SITE, readings)[1].as_json() == expected


def test_a_lacking_meter_counts_as_nothing_but_an_unread_one_hides_the_total():
    readings = [reading(1, pv=10, ac=30), reading(2, pv=13, ac=32)]
    lacking, unread = daily_figures(plain_site("pv,ac"), readings)[1], daily_figures(SITE, readings)[1]
    assert (lacking.generated, lacking.load, lacking.pv_share, lacking.gen) == (3, 2, 100, None)
    assert (unread.generated, unread.load, unread.pv_share) == (None, None, None)


def test_no_share_without_generation_or_with_an_unmetered_generator():
    assert daily_figures(SITE, [reading(1, pv=5, gen=1), reading(2, pv=5, gen=1)])[1].pv_share is None
    site = plain_site("pv", unmetered_generator=True)
    assert daily_figures(site, [reading(1, pv=5), reading(2, pv=8)])[1].pv_share is None


@pytest.mark.parametrize(
    ("digits", "earlier", "later", "expected"),
    [
        (5, "99999.9", "3.1", "3.2"),
        (3, "985", "12", "27"),
        (5, "1200", "5", None),
        (5, "92000", "0", None),
        (3, "1200", "5", None),
    ],
)
def test_only_a_step_over_the_top_is_a_rollover(digits, earlier, later, expected):
    found = rise(plain_site(digits=digits), Decimal(earlier), Decimal(later))
    assert found == (expected and Decimal(expected))


def test_the_series_goes_on_after_a_step_back():
    assert pv_of(reading(1, pv=500), reading(2, pv=20), reading(3, pv=24)) == [None, None, 4]


@pytest.mark.parametrize(("old", "expected"), [({"pv": 503}, 3), ({}, None)])
def test_a_replacement_day_is_known_only_if_the_old_meter_was_read(old, expected):
    replaced = reading(2, **old)
    replaced.new_meters["pv"] = Decimal(900)
    assert pv_of(reading(1, pv=500), replaced, reading(3, pv=904)) == [None, expected, 4]
