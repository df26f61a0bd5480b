import datetime as dt
from decimal import Decimal

import pytest

from evaluation.long_term import evaluate_year
from messaging.language import language
from records.reading import Reading
from templates.reports import year_report
from tests.examples import make_site


def year_of(**sums):
    """Counters that rise evenly by these sums in 2025."""
    return [
        Reading(dt.date(2024, 12, 31) + dt.timedelta(n), {k: Decimal(v) * n / 365 for k, v in sums.items()})
        for n in range(366)
    ]


def figures(readings, **settings):
    found = evaluate_year(make_site(digits="7", **settings), readings, 2025).as_json()
    return [found[name] for name in ("gfc", "rec", "hsep")]


@pytest.mark.parametrize(
    ("sums", "printed"),
    [
        ({"pv": 1536, "ac": 1345}, [0.0, 100.0, 87.6]),
        ({"pv": 14589, "gen": 25600, "ac": 29379, "fuel_meter": 9850}, [0.38, 36.3, 73.1]),
        ({"pv": 141763, "gen": 355484, "ac": 379175, "fuel_meter": 168476}, [0.47, 28.5, 76.3]),
    ],
)
def test_the_three_systems_of_figure_7(sums, printed):
    gfc, rec, hsep = figures(year_of(**sums), meters=",".join(sums.keys() - {"fuel_meter"}))
    assert [round(gfc, 2), round(rec, 1), round(hsep, 1)] == printed


def test_sums_weigh_a_busy_month_more_than_a_mean_of_months_would():
    readings = [
        Reading(dt.date(2025, month, day), {"pv": Decimal(pv), "gen": Decimal(gen), "ac": Decimal(ac)})
        for month, day, pv, gen, ac in [(1, 1, 0, 0, 0), (1, 31, 100, 0, 90), (2, 28, 200, 800, 700)]
    ]
    readings[0].values["fuel_fill"] = Decimal(320)  # burnt in February
    assert figures(readings, meters="pv,gen,ac") == [0.4, 20.0, 70.0]


def test_a_meter_that_was_read_for_half_the_year_does_not_skew_a_ratio():
    readings = year_of(pv=3000, gen=1000, ac=3200)
    for reading in readings[180:]:
        del reading.values["ac"]
    assert figures(readings, meters="pv,gen,ac") == [None, 75.0, 80.0]


def test_what_is_not_known_is_null():
    assert figures(year_of(pv=9, ac=8), meters="pv,ac", unmetered_generator="yes") == [None] * 3
    assert figures([], meters="pv,ac") == [None] * 3
    assert figures(year_of(pv=9), meters="pv") == [0.0, 100.0, None]


def test_the_yearly_report_prints_them():
    readings = year_of(pv=14589, gen=25600, ac=29379, fuel_meter=9850)
    html = year_report(language("en"), make_site(meters="pv,gen,ac"), readings, 2025).html()
    assert all(text in html for text in ("<b>0.38</b> litres/kWh", "<b>36.3</b>", "<b>73.1</b>"))
