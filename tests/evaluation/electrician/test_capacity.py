"""The systems that NREL/TP-520-29185 measured."""

import datetime as dt

import pytest
from pytest import approx

from evaluation.electrician import capacity
from evaluation.electrician.capacity_sheet import capacity_sheet
from evaluation.electrician.usage import Usage
from records.capacity_test import CapacityTest
from records.equipment import with_equipment
from tests.examples import make_site

START = dt.datetime(2026, 1, 5, 8, tzinfo=dt.UTC)


def run(month, hours=40, **values):
    start = START + dt.timedelta(31 * month)
    return CapacityTest(start, start + dt.timedelta(hours=hours), values=values)


def rows(tests, daily=None, site=None, **ratings):
    site = with_equipment(site or make_site(), {name: str(value) for name, value in ratings.items()})
    return capacity_sheet(site, Usage(START.date(), START.date(), daily or {}), tests).rows


@pytest.mark.parametrize(
    ("first", "last", "rated", "amps", "of_first", "of_rated", "hours"),
    [
        (54.98, 58.30, 105, 1.170286, 106.0, 56, 49.8),
        (64, 54, 105, 1.2, 84.4, 51, 45),
        (79, 76, 105, 1.27, 96.2, 72, 59.8),
        (24, 21, 60, 1.21, 87.5, 35, 17.4),
        (71, 60, 85, 1.26, 84.5, 71, 47.6),
        (39, 44, 140, 2.82, 112.8, 31, 15.6),
        (46, 45, 140, 2.86, 97.8, 32, 15.7),
    ],
)
def test_measured_systems_raise_no_alarm_by_their_rating(first, last, rated, amps, of_first, of_rated, hours):
    found = rows([run(0, drawn_ah=first), run(1, drawn_ah=last, load_amps=amps)], bank_ah=rated)
    assert found["capacity_change"].value == approx(last - first)
    assert (round(found["of_first_test"].value, 1), found["of_first_test"].verdict) == (of_first, "ok")
    assert (round(found["of_rating"].value), found["of_rating"].verdict) == (of_rated, None)
    assert found["test_autonomy"].value == approx(hours, abs=0.05)


def test_a_gain_is_a_negative_loss():
    assert capacity.capacity_loss(54.98, 58.30) == approx(-3.32)


def test_the_overcharged_gel_battery():
    found = rows([run(0, drawn_ah=76), run(3, drawn_ah=19, charge_volts=15.09)], battery_type="sealed")
    assert (found["of_first_test"].value, found["of_first_test"].verdict) == (25, "low")
    assert found["charge_volts"].verdict == "high"


def test_the_undercharged_tubular_battery():
    found = rows([run(0, drawn_ah=44, charge_volts=13.96)], {"pv": 84, "load": 78}, battery_type="tubular")
    assert found["charge_volts"].verdict == "low"
    assert found["actual_ratio"].value == approx(1.08, abs=0.005)


def test_reaching_the_charge_voltage_is_not_being_full():
    values = {"drawn_ah": 44, "recharged_ah": 7, "recovery_sun_hours": 34}
    hour = dt.timedelta(hours=1)
    found = rows([CapacityTest(START, START + 16 * hour, START + 19 * hour, values)], sun_hours=5)
    assert found["recharged_ah"].verdict == "low"
    assert (found["recovery_hours"].value, found["recovery_days"].value) == (3, 6.8)


def test_array_to_load():
    assert capacity.expected_array_to_load(2.92, 7.3, 1.25 * 4) == approx(4.2632)
    assert capacity.actual_array_to_load(620, 369.98) == approx(1.6758, abs=0.00005)
    found = rows([], {"load": 5 * 12 / 1000}, coupling="pwm", module_imp=2.92, strings=1, sun_hours=7.3)
    assert found["expected_ratio"].value == approx(4.2632)


@pytest.mark.parametrize(("rated", "amps", "hours"), [(105, 1.25, 42), (85, 1.3, 33), (60, 1.3, 23)])
def test_nameplate_autonomy_divides_by_the_load(rated, amps, hours):
    assert round(capacity.nameplate_autonomy_hours(rated, amps)) == hours


@pytest.mark.parametrize(
    ("hours", "timed", "logged"), [(46.25, 54.1, 54.98), (49, 57.3, 58.43), (48.75, 57.1, 58.30)]
)
def test_hours_times_amps_is_close_to_a_logger(hours, timed, logged):
    found = rows([run(0, hours, load_amps=1.1703)])["drawn_ah"].value
    assert found == approx(timed, abs=0.05) and found == approx(logged, rel=0.03)


def test_meters_give_amp_hours_and_autonomy():
    # 1.86 kWh / 0.93 + 0.4 kWh = 2.4 kWh = 200 Ah; the usual day takes half of that.
    test = run(0, ac_start=10, ac_end=11.86, dc_start=5, dc_end=5.4)
    found = rows([test], {"ac": 0.93, "dc": 0.2, "load": 1.13})
    assert (found["drawn_ah"].value, found["autonomy"].value) == approx((200, 48))


def test_new_batteries_start_a_new_baseline():
    tests = [run(0, drawn_ah=50), run(2, drawn_ah=100), run(4, drawn_ah=90)]
    assert rows(tests, site=make_site(batteries_installed="2026-02-01"))["of_first_test"].value == 90


def test_the_fifteen_day_log_misses_its_weather_rule():
    log = """6.76 14.20 12.07 22.08 28.63 35.45, 6.41 14.14 12.13 21.46 28.55 34.83,
    6.71 14.10 12.13 21.36 28.17 34.32, 7.09 14.10 12.14 19.14 28.24 34.98,
    4.71 14.13 12.12 22.64 27.58 33.36, 6.88 14.07 12.13 21.96 28.83 35.26,
    6.95 14.07 12.13 21.09 28.71 35.40, 6.86 14.06 12.13 20.82 28.55 35.54,
    6.96 14.06 12.13 20.55 28.20 35.46, 6.18 14.06 12.13 20.31 28.23 35.93,
    1.93 13.58 12.14 21.90 25.30 30.42, 2.43 14.00 12.11 18.82 23.01 28.43,
    4.30 14.13 12.14 17.93 24.32 30.59, 3.69 14.16 12.14 21.52 26.22 31.01,
    2.49 14.13 12.14 20.41 25.39 29.19"""
    days = [capacity.LoggedDay(*map(float, day.split())) for day in log.split(",")]
    sun = [day.sun_hours for day in days]
    assert capacity.log_summary(days)[1:] == approx((14.20, 12.07, 17.93, 27.20, 35.93), abs=0.005)
    assert capacity.dull_and_bright_days(sun) == (1, 9)
    assert not capacity.meets_weather_rule(sun)
    assert capacity.meets_weather_rule([*sun[:11], 2.0])
