"""The sizing course's worked examples and quizzes, corrected where it slips."""

import pytest
from pytest import approx

from evaluation.electrician import sizing, wiring
from records.appliances import parse_appliances
from tests.adama import APPLIANCES


@pytest.mark.parametrize(
    ("factors", "expected"),
    [
        ((0.99, 0.95), 0.9405),
        ((0.99, 0.95, 0.92, 0.85, 0.92), 0.677),  # printed as 69%
        ((0.99, 0.95, 0.85, 0.92), 0.735),
        ((*[0.95] * 6, 0.9), 0.6616),
    ],
)
def test_efficiencies(factors, expected):
    assert sizing.chain_efficiency(*factors) == approx(expected, abs=0.0005)


def test_the_colleges_loads():
    assert sizing.load_table(parse_appliances(APPLIANCES)) == (2317, 0, 12964, 0, 1795, 567)


def test_dc_and_ac_are_totalled_apart():
    dc = "18W 2h dc\n60W 2h dc\n30W 3h dc\n6W 10h dc\n40W 1.5h dc\n"
    table = sizing.load_table(parse_appliances(dc + "80W 3h\n15W 2h\n25W 3h\n9W 6h"))
    assert (table.dc_wh, table.ac_wh, table.ac_watts) == (366, 399, 129)


@pytest.mark.parametrize(
    ("discharge", "cycles", "units", "cost"),
    [(0.2, 7500, 15, 0.2), (0.5, 3000, 6, 0.2), (0.8, 1500, 4, 0.267)],
)
def test_cost_of_a_cycle(discharge, cycles, units, cost):
    assert sizing.units_for(150, 50 * discharge) == units
    assert sizing.cost_per_cycle(units, 100, cycles) == approx(cost, abs=0.0005)


def test_bank():
    assert sizing.bank_ah(12964, 1, 0.5, 48) == approx(540.17, abs=0.005)
    assert sizing.bank_layout(540.17, 48, 546, 2) == (24, 1)
    assert sizing.bank_ah(12964, 1, 0.5, 48, inverter=0.9) == approx(600, abs=0.5)
    assert sizing.bank_ah(850, 3, 0.5, 24) == 212.5


def test_array():
    assert sizing.array_wp(12964, 5.35, 0.65) == approx(3728, abs=0.5)
    assert sizing.units_for(3728, 350) == 11
    assert sizing.array_wp(1750, 5.25, 0.65) == approx(512.8, abs=0.05)


def test_inverter():
    assert sizing.inverter_watts(2317) == approx(3012.1)
    assert sizing.bank_for_inverter(5000, 48) == approx(520.8, abs=0.05)


def test_strings():
    assert wiring.at_temperature(1, 120, -0.3, -5) == approx(130.8)
    assert wiring.string_lengths(120, 450, 38.6, 47.2) == (4, 9)
    assert wiring.at_temperature(7, 47.2, -0.3, 5) == approx(350.22, abs=0.005)  # printed as 339.29
    assert wiring.at_temperature(7, 38.6, -0.3, 85) == approx(221.56, abs=0.005)
    assert wiring.at_temperature(2, 9.08, 0.04, 85) == approx(18.6, abs=0.005)


@pytest.mark.parametrize(
    ("run", "mm2", "size"),
    [
        ((5, 2450, 270.2, 0.01), 0.599, 1.5),
        ((5, 4900, 270.2, 0.01), 1.199, 1.5),
        ((3, 4900, 48, 0.005), 45.57, 50),
        ((30, 2000, 48, 0.02), 46.5, 50),
    ],
)
def test_cables(run, mm2, size):
    assert wiring.cable_mm2(*run, "copper") == approx(mm2, rel=0.001)
    assert wiring.next_size(mm2, wiring.CABLE_SIZES) == size


def test_voltage_drop():
    assert wiring.voltage_drop(5, 20, 0.0074) == approx(1.48)


def test_fuses():
    assert wiring.string_fuse_volts(4, 36) == approx(172.8)
    assert wiring.string_fuse_amps(10) == approx(14)
    assert wiring.string_fuse_amps(9.56) == approx(13.4, abs=0.05)  # printed with 1.2, as 11.47
    assert [wiring.next_size(amps, wiring.STRING_FUSES) for amps in (14, 13.4, 11.47)] == [15, 15, 12]
    assert wiring.battery_fuse_amps(80 * 48, 48) == approx(96)
