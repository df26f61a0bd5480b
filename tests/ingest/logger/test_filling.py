import datetime as dt
from decimal import Decimal

import pytest

from evaluation.daily import rises
from ingest.logger.filling import fill_readings
from ingest.logger.reader import read_log
from ingest.recording import Proposal, record, withdraw
from records.db.entries import entries_between
from records.db.readings import load_readings
from records.entry import Source
from tests.logs import START, by_day, log_file

SUN = {"PV [W]": by_day(500, 0)}  # 4 kWh a day


@pytest.fixture
def connection(database, site):
    with database.write() as connection:
        yield connection


@pytest.fixture
def fill(connection, site, clock):
    def run(columns, hours=144, **options):
        log = read_log(log_file(columns, hours, **options))
        filled = fill_readings(connection, site, log, Source("import", clock()))
        assert not filled.held
        return filled

    return run


@pytest.fixture
def text(connection, site, clock):
    def run(day, **values):
        given = {name: Decimal(v) if isinstance(v, str) else v for name, v in values.items()}
        proposals = [Proposal(dt.date(2026, 5, day), name, value) for name, value in given.items()]
        record(connection, site, proposals, Source("sms", clock()))

    return run


@pytest.fixture
def stored(connection, site):
    def run(name):
        readings = load_readings(connection, site.id)
        return {each.day.day: float(each.values[name]) for each in readings if name in each.values}

    return run


def test_the_gauge_is_read_at_the_usual_time_and_a_persons_value_stands(fill, text, stored):
    text(2, volts="12.9", time=dt.time(5, 30))
    fill({"U": lambda hour: 12 + hour % 24 / 10}, skip=range(50, 58))
    assert stored("volts") == {1: 12.55, 2: 12.9, 4: 12.55, 5: 12.55, 6: 12.55}


def test_power_continues_the_meter_both_ways_and_stops_at_a_gap(fill, text, stored):
    text(2, pv="1500")
    filled = fill(SUN, skip=[84])
    assert stored("pv") == {1: 1496, 2: 1500, 3: 1504, 4: 1508}
    assert "pv is not filled on 2 of the mornings, the first on 2026-05-05" in " ".join(filled.lines())
    assert not fill(SUN, skip=[84]).recorded


def test_between_two_readings_the_meter_says_how_much(fill, text, stored):
    for day, value in ((1, "100"), (3, "109"), (6, "112")):  # the log has 8 kWh, then 12
        text(day, pv=value)
    fill(SUN)
    assert stored("pv") == {1: 100, 2: 104.5, 3: 109, 6: 112}


def test_a_meter_rolls_over(fill, text, stored):
    text(1, pv="99995")
    fill(SUN, 72)
    assert stored("pv") == {1: 99995, 2: 99999, 3: 3}


def test_a_meter_that_nobody_reads_shows_no_rise_across_gaps_or_files(fill, connection, site):
    fill(SUN, skip=[60])
    fill(SUN, 48, start=START + dt.timedelta(10))
    fill(SUN, 48, start=START - dt.timedelta(10))
    found = [(day.day, days, kwh) for day, days, kwh in rises(site, load_readings(connection, site.id), "pv")]
    assert found == [(day, 1, 4) for day in (22, 2, 3, 5, 6, 12)]
    assert not fill(SUN, skip=[60]).recorded


def test_the_sites_own_counter_is_copied_even_across_a_gap(fill, text, stored):
    text(1, ac="700.6")
    fill({"Load [kWh]": lambda hour: 700 + hour / 10}, 96, skip=range(20, 40))
    assert stored("ac") == {1: 700.6, 3: 705.4, 4: 707.8}


@pytest.mark.parametrize("counter", [lambda h: 90_000 + h * 100, lambda h: min(max(h % 24 - 8, 0), 8) * 300])
def test_another_counter_gives_only_its_rises(fill, text, stored, counter):
    text(1, pv="20")
    fill({"PV [Wh]": counter}, 72)
    assert stored("pv") == {1: 20, 2: 22.4, 3: 24.8}


def test_what_was_struck_out_does_not_return(fill, stored, connection, site, clock):
    fill({"U": 12.5}, 48)
    wrong = [
        e.id for e in entries_between(connection, site.id, START.date(), START.date()) if e.field == "volts"
    ]
    withdraw(connection, site, wrong, Source("console", clock()))
    fill({"U": 12.5}, 48)
    assert stored("volts") == {2: 12.5}


def test_power_without_a_unit_fills_nothing(fill):
    assert fill({"PV power": 500}).lines()[0] == "No blank could be filled."
