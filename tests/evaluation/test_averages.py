import datetime as dt
from decimal import Decimal

import pytest

from evaluation.averages import Averages, monthly_averages, yearly_averages
from records.month import Month
from tests.series import mornings, plain_site, reading

SITE = plain_site(kwp=Decimal("1.4"))


def row(month, readings, site=SITE):
    month = Month.parse(month)
    return monthly_averages(site, readings, [month])[month].as_json()


def test_guide_6_1_battery_examples():
    june = mornings([12.6] * 24 + [12.7] * 6)  # 378.6 in all
    february = mornings([12.3] * 14 + [12.4] * 8, first=dt.date(2026, 2, 1))  # 271.4
    assert row("2026-06", june)["volts"] == 12.62
    assert round(row("2026-02", february)["volts"], 2) == 12.34
    assert row("2026-02", february)["coverage"]["volts"] == pytest.approx(100 * 22 / 28, abs=0.001)


def test_a_reading_above_the_scale_stays_out():
    assert row("2026-06", mornings([12.4, 14.1, 12.6]))["volts"] == 12.5


def test_guide_6_1_pv_example():
    june = row("2026-06", [reading("2026-05-31", pv=218.34), reading(30, pv=345.75)])
    assert (june["pv"], june["coverage"]["pv"], june["generated"]) == (4.247, 100, None)


def test_skipped_days_weigh_as_much_as_any():
    assert row("2026-06", [reading(1, pv=0), reading(2, pv=12), reading(11, pv=30)])["pv"] == 3


def test_totals_share_yield_and_losses():
    june = row("2026-06", mornings([12.6] * 30, pv=4.2, gen=1.8, ac=4, dc=0.5))
    names = ("generated", "load", "pv_share", "pv_yield", "losses", "fuel")
    assert [june[name] for name in names] == [6, 4.5, 70, 3, 25, None]


def test_losses_are_unknown_where_the_generator_has_no_meter():
    assert (
        row("2026-06", mornings([12.6] * 30), plain_site("pv,ac", unmetered_generator=True))["losses"] is None
    )


def test_guide_6_1_fuel_meter_example():
    july = row("2026-07", [reading("2026-07-01", fuel_meter=2477), reading("2026-08-01", fuel_meter=2675)])
    assert (july["fuel"], july["fuel_method"]) == (198, "meter")


def test_guide_6_1_manual_fuel_example_by_its_formula():
    readings = [
        reading("2025-12-01", tank=10, fuel_fill=25),
        reading("2025-12-31", fuel_fill=50),
        reading("2026-01-01", tank=2, fuel_fill=40),
    ]
    assert row("2025-12", readings)["fuel"] == 83
    assert row("2026-01", readings)["fuel"] is None


def test_guide_6_1_system_fuel_example():
    readings = [
        reading("2026-08-31", gen=0, ac=0, dc=0),
        reading("2026-09-01", fuel_meter=100),
        reading("2026-09-30", gen=95, ac=489, dc=0),
        reading("2026-10-01", fuel_meter=138),
    ]
    september = row("2026-09", readings)
    assert (september["load"], round(september["system_fuel"], 3), september["generator_fuel"]) == (
        16.3,
        0.078,
        0.4,
    )


def test_a_tank_dipped_two_days_late_still_counts():
    readings = [reading(1, tank=10), reading("2026-07-02", fuel_fill=20), reading("2026-07-03", tank=15)]
    assert row("2026-06", readings)["fuel"] == 15


def test_fills_alone_are_marked():
    june = row("2026-06", [reading(3, fuel_fill=20), reading(20, fuel_fill=18)])
    assert (june["fuel"], june["fuel_method"]) == (38, "fills")


def test_a_forgotten_fill_gives_no_negative_fuel():
    assert row("2026-06", [reading(1, tank=5), reading("2026-07-01", tank=30)])["fuel"] is None


def test_guide_6_1_yearly_examples():
    months = [Averages(30) for _ in range(12)]
    for month, volts in zip(months, ["12.6"] * 11 + ["12.45"], strict=True):  # 151.05 in all
        month.put("volts", Decimal(volts), 3 if volts == "12.45" else 30)
    for month, fuel in zip(months, ["0.15"] * 8 + ["0.18"], strict=False):  # 1.38 in nine months
        month.put("system_fuel", Decimal(fuel), 30)
    year = yearly_averages(months).as_json()
    assert (round(year["volts"], 2), round(year["system_fuel"], 2), year["pv"]) == (12.59, 0.15, None)
    assert year["coverage"]["system_fuel"] == 75
