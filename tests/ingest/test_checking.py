import datetime as dt
from decimal import Decimal

import pytest

from ingest.checking import check
from ingest.history import History
from records.doubt import Doubt
from records.reading import Reading
from tests.examples import make_site

DAY = dt.date(2026, 6, 11)


def ten_days(**daily):
    """Each meter ends on 1000, the day before DAY."""
    return History(
        [
            Reading(
                DAY - dt.timedelta(days=back + 1), {m: 1000 - back * Decimal(kwh) for m, kwh in daily.items()}
            )
            for back in reversed(range(10))
        ]
    )


def doubt(site, history, field, value, day=DAY):
    objection = check(site, history, day, field, Decimal(value))
    return objection and objection.doubt


@pytest.mark.parametrize(
    ("volts", "value", "expected"),
    [
        ("12", "11.4", None),
        ("12", "14.4", None),
        ("12", "7.5", Doubt.UNLIKELY),
        ("12", "1260", Doubt.MISSING_POINT),
        ("12", "50.4", Doubt.IMPOSSIBLE),
        ("24", "22.8", None),
        ("24", "12.6", Doubt.UNLIKELY),
        ("48", "45.6", None),
        ("48", "504", Doubt.MISSING_POINT),
    ],
)
def test_a_voltage_must_fit_the_bank(volts, value, expected):
    assert doubt(make_site(volts=volts), History([]), "volts", value) == expected


@pytest.mark.parametrize(("value", "expected"), [("100", None), ("12", None), ("850", Doubt.IMPOSSIBLE)])
def test_a_charge_is_a_percentage(value, expected):
    assert doubt(make_site(gauge="soc"), History([]), "soc", value) == expected


@pytest.mark.parametrize(
    ("field", "value", "expected"),
    [
        ("pv", "1000", None),  # a day with no PV is a finding, not a slip
        ("pv", "1010", None),  # 7 kWh/kWp
        ("pv", "1040", Doubt.JUMP),
        ("pv", "999.9", Doubt.BACKWARDS),
        ("ac", "1007.5", None),  # an overload must get through
        ("ac", "1012.5", Doubt.JUMP),  # a slip in the tens
        ("gen", "1030", None),  # its first run for weeks
        ("gen", "1100", Doubt.JUMP),
    ],
)
def test_a_rise_is_judged_by_the_sites_size_and_habits(field, value, expected):
    assert doubt(make_site(), ten_days(pv=4, gen=0, ac="2.5", dc=0), field, value) == expected


def test_a_gap_allows_for_its_days():
    assert doubt(make_site(), ten_days(pv=4), "pv", "1400", DAY + dt.timedelta(days=99)) is None


def test_a_large_site_of_unknown_size_is_judged_by_its_history():
    assert doubt(make_site(kwp=""), ten_days(pv=90), "pv", "1180") is None
    assert doubt(make_site(kwp=""), ten_days(pv=4), "pv", "1180") == Doubt.JUMP


def test_a_site_can_set_its_own_limit():
    assert doubt(make_site(max_daily_kwh="50"), ten_days(ac=2), "ac", "1040") is None
