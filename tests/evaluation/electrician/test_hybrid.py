"""The hybrid guideline's worked examples, by their numbers."""

import pytest
from pytest import approx

from evaluation.electrician import hybrid


def test_1_and_2_generator_size():
    assert hybrid.generator_kva(10, 5) == approx(16.5)
    assert hybrid.generator_kva(10) == approx(11)


def test_3_deratings_add_up():
    assert hybrid.derating(32, 900, 90) == approx(11)
    assert hybrid.derated(30, 11) == approx(26.7)


@pytest.mark.parametrize(
    ("climate", "percent"),
    [((20, 100, 95), 0), ((29, 300, 95), 2), ((40, 0, 80), 7.5 + 2), ((50, 0, 70), 12.5 + 1.5)],
)
def test_derating_at_the_edges_of_its_table(climate, percent):
    assert hybrid.derating(*climate) == approx(percent)


def test_4_and_5_recharge_hours():
    assert hybrid.recharge_hours(1200 * 0.8, 80, 0.9) == approx(13.33, abs=0.005)
    assert hybrid.recharge_hours(54, 5, 0.95) == approx(11.37, abs=0.005)


def test_6_shortfall():
    assert hybrid.solar_fraction(16, 20) == 0.8
    assert hybrid.shortfall_hours(4, 5, 0.8, 0.93) == approx(1.075, abs=0.0005)
    assert hybrid.shortfall_hours(4, 5, 0.95, 0.93) == approx(0.91, abs=0.005)


def test_7_and_8_bank():
    assert hybrid.battery_share(200, 15 + 15 + 20) == 150
    kwh = hybrid.bank_kwh(150, 0.7, 0.93)
    assert kwh == approx(230.41, abs=0.005)
    assert hybrid.amp_hours(kwh, 48) == approx(4800.3, abs=0.05)
    assert hybrid.amp_hours(kwh, 110) == approx(2095, abs=0.5)
    assert hybrid.amp_hours(hybrid.bank_kwh(150, 0.5, 0.93), 48) == approx(6720, abs=0.5)


@pytest.mark.parametrize(("inverter", "stored", "solar"), [(1, 55.8, 94.2), (0.93, 51.9, 98.1)])
def test_9_and_10_as_printed_and_with_the_inverter_that_they_leave_out(inverter, stored, solar):
    found = hybrid.generator_via_battery(3, 25, 0.93, 0.8, inverter)
    assert found == approx(stored, abs=0.05)
    assert hybrid.left_for_solar(200, 50, found) == approx(solar, abs=0.05)
