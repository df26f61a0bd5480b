import pytest

from evaluation.logger.battery import Bank, battery_of, life_share
from ingest.logger.reader import read_log
from tests.logs import by_day, log_file


def battery(columns, *bank, **options):
    return battery_of(read_log(log_file(columns, **options)), Bank(*bank))


def test_the_normalised_values_of_8_3():
    found = battery({"U[V]": 50.4, "I[A]": 15}, 48, 100)
    assert (found.volts.mean, found.flow.mean) == pytest.approx((2.1, 0.15))


def test_no_figure_is_assumed():
    found = battery({"U[V]": 50.4, "I[A]": 15})
    assert (found.volts.unit, found.flow.unit, found.balance.unit) == ("V", "A", "Ah")
    assert battery({"U[V]": 50.4}, 48, None, False).volts.unit == "V"  # lithium cells are not of 2 V
    assert battery({"U[V]": 50.4}, 12).wrong_bank


def test_the_balance_counts_whole_days_only():
    days = battery({"I[A]": by_day(7, -3.125)}, 12, 100, minutes=10, skip=range(30, 34)).balance
    assert (list(days.charged), list(days.discharged)) == (
        pytest.approx([0.56] * 3),
        pytest.approx([0.5] * 3),
    )
    assert days.surplus == pytest.approx(12)


def test_charge_and_discharge_in_one_hour_are_not_netted():
    columns = {"Charge power [W]": 100, "Discharge power [W]": 50}
    assert battery(columns).balance[1:] == (pytest.approx([2.4] * 4), pytest.approx([1.2] * 4), "kWh")
    assert battery(columns | {"U": 25}).balance.charged[0] == pytest.approx(96)


def test_ten_degrees_halve_the_life():
    assert [life_share(celsius) for celsius in (10, 20, 30, 40)] == [1, 1, 0.5, 0.25]
