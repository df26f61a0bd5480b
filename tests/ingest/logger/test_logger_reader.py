import contextlib
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.logger import reader
from ingest.logger.options import MAX_BYTES, LoggerOptions
from ingest.logger.reader import read_log
from ingest.logger.roles import recognise
from ingest.tables.table import FileQuestion
from records.errors import JualogError
from tests.logs import by_day, log_file


def read(text, **options):
    return read_log(text if isinstance(text, bytes) else text.encode(), LoggerOptions(**options))


def times(log):
    return [str(np.datetime64(int(clock), "s")) for clock in log.clock]


def values(log, role):
    return list(log.series(role).values)


@pytest.mark.parametrize(
    "text",
    [
        "dd.mm.yyyy hh.mm; T[°C]\n23.04.2008 13:23; 20.5\n23.04.2008 13:24; -1\n",
        "dd.mm.yyyy hh.mm; T[°C]\r\n23.04.2008 13.23; 20,5\r\n23.04.2008 13.24; -1".encode("cp1252"),
        "Zeit\tTemp\r23.04.2008 13:23\t20,5\r23.04.2008 13:24\t-1\r".encode("utf-16"),
        "sep=|\nwhen|T\n2008-04-23T13:23:00.250|20.5 °C\n2008-04-23T13:24:00.250|−1 °C",
        "Logger 7\nSaved,2008-05-01\n\nDate,Time,Battery temp\n,,°F\n"
        "4/23/2008,1:23 PM,68.9\n4/23/2008,1:24 pm,30.2",
        '"TIMESTAMP","T"\n"TS","Deg C"\n"","Avg"\n"2008-04-23 13:23:00",20.5\n"2008-04-23 13:24:00",-1',
        ',T\n2008-04-23 13:24,7\n2008-04-23 13:23,"20,5"\n,T\n2008-04-23 13:24,-1\nTotal,19.5',
        "id,T,epoch\n1,20.5,1208956980\n2,-1,1208957040",
        "ms,T\n1208956980000,20.5\n1208957040000,-1",
        "day;T\n39561,557639;20,5\n39561,558333;-1",
        "at,T\n20080423132300,20.5\n20080423132400,-1",
        "Time,T,\n23 Apr 2008 13:23,20.5,\n23 Apr 2008 13:24,-1,\n\0\0\0",
        'Time,T\n2008-04-23 13:23,20.5\n"2008-04-23 13:2\n2008-04-23 13:24,-1\n2008-04-23 13:25,20,5',
    ],
)
def test_one_log_as_loggers_and_spreadsheets_write_it(text):
    log = read(text)
    assert times(log) == ["2008-04-23T13:23:00", "2008-04-23T13:24:00"]
    assert values(log, "temperature") == pytest.approx([20.5, -1])


def test_a_workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Time", "SOC"], *([np.datetime64(f"2026-05-01T0{n}:00").item(), 80 + n] for n in range(3))):
        book.active.append(row)
    book.save(file)
    log = read(file.getvalue())
    assert (times(log)[0], values(log, "soc")) == ("2026-05-01T00:00:00", [80, 81, 82])


@pytest.mark.parametrize(
    "text",
    [
        "t,soc\n2026-05-01T00:00Z,1\n2026-05-01T03:00+02:00,2",
        "Time (UTC),soc\n2026-05-01 00:00,1\n2026-05-01 01:00,2",
        "t,soc\n1777593600,1\n1777597200,2",
    ],
)
def test_times_with_an_offset_move_to_the_zone(text):
    assert times(read(text, timezone="Africa/Nairobi")) == ["2026-05-01T03:00:00", "2026-05-01T04:00:00"]


def test_an_hour_that_the_clock_repeats_is_kept():
    log = read("t,soc\n2025-10-26T02:30+02:00,50\n2025-10-26T02:30+01:00,49", timezone="Europe/Paris")
    assert (np.diff(log.seconds)[0], np.diff(log.clock)[0]) == (3600, 0)


def test_what_could_be_read_in_two_ways_is_asked():
    text = "t;PV [W]\n05/06/2026 10:00;1,205\n05/06/2026 11:00;1,300"
    with pytest.raises(FileQuestion, match="05/06/2026"):
        read(text)
    with pytest.raises(FileQuestion, match="1,205"):
        read(text, date_order="mdy")
    for mark, watts in (("point", 1205), ("comma", 1.205)):
        log = read(text, date_order="mdy", decimal_mark=mark)
        assert (times(log)[0], values(log, "pv_power")[0]) == ("2026-05-06T10:00:00", watts)
    assert times(read("dd.mm.yyyy hh:mm" + text[1:], decimal_mark="point"))[0] == "2026-06-05T10:00:00"


def test_sentinels_go_but_a_counter_may_pass_9999():
    columns = {
        "I": lambda hour: [3, -9999, 65535, 4][int(hour)],
        "U": lambda hour: [12, 0, "ERR", 13][int(hour)],
        "PV kWh": lambda hour: [9998, 9999, 0, 10001][int(hour)],
    }
    log = read(log_file(columns, 4))
    assert [values(log, role) for role in ("amps", "volts", "pv")] == [[3, 4], [12, 13], [9998, 9999, 10001]]
    assert log.bad_values == 5


def test_a_current_that_is_positive_while_the_charge_falls_is_turned():
    soc = {"SOC": lambda hour: 60 + np.interp(hour % 24, [0, 8, 16, 24], [8, 0, 16, 8])}
    for sign in (1, -1):
        log = read(log_file({"I": by_day(2 * sign, -sign), **soc}))
        assert (log.sign_turned, values(log, "amps")[10]) == (sign < 0, 2)


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("Vbat", "volts"),
        ("Battery (V)", "volts"),
        ("Tension batterie", "volts"),
        ("State_of_charge", "soc"),
        ("batt_current_A [A]", "amps"),
        ("Battery power (kW)", "battery_power"),
        ("Discharged_energy_W", "discharge_power"),
        ("AC_consumption_W", "ac_power"),
        ("E_PV [Wh]", "pv"),
        ("Pot_PV_power_W", ""),
        ("PV voltage", ""),
        ("Ambient temperature", ""),
        ("Load current (A)", ""),
        ("Power", ""),
    ],
)
def test_headings(heading, role):
    assert recognise(heading).role == role


def test_a_named_column_wins_and_may_be_given_its_unit():
    log = read(log_file({"SOC": 50, "Gauge 2": 0.7, "P1": 1.5}, 2), columns=["soc=gauge_2", "pv=P1[kW]"])
    assert (values(log, "soc")[0], values(log, "pv_power")[0], log.columns[0].role) == (70, 1500, "")


@pytest.mark.parametrize(
    ("text", "options", "told"),
    [
        (" \n", {}, "empty"),
        (b"%PDF-1.4", {}, "picture or a PDF"),
        ("a,b\n1,2\n3,4", {}, "No rows with a time"),
        ("t,U\n2026-05-01 10:00,12", {}, "fewer than two"),
        ("t,U\n2026-05-01 10:00,12,5\n2026-05-01 11:00,12,6", {}, "more cells"),
        ("t,U\n2000-01-01 10:00,12\n2026-05-01 11:00,12", {}, "clock was wrong"),
        (log_file({"U": 12}, 2), {"columns": ["soc=X"]}, "no column 'X'. It has 'time', 'U'"),
        (log_file({"U": 12}, 2), {"columns": ["wind=U"]}, "does not name a column"),
        (log_file({"U [V]": 12}, 2), {"columns": ["soc=U"]}, "is in V"),
        ("t,U\n1777593600,12\n1777597200,12", {"timezone": "Mars"}, "not a time zone"),
    ],
)
def test_refusals_name_the_cause(text, options, told):
    with pytest.raises(JualogError, match=told):
        read(text, **options)


def test_limits(monkeypatch):
    with pytest.raises(JualogError, match="larger than 120 MB"):
        read(bytes(MAX_BYTES + 1))
    monkeypatch.setattr(reader, "MAX_ROWS", 10)
    with pytest.raises(JualogError, match="more than 10 rows"):
        read(log_file({"U": 12}))


@settings(max_examples=120)
@given(st.lists(st.tuples(st.integers(0, 130), st.integers(0, 9), st.text('0129,.;:" \n-eT', max_size=4))))
def test_a_damaged_file_is_read_in_order_or_refused(cuts):
    text = log_file({"U": 12.5, "I": -3}, 5).decode()
    for at, length, new in cuts:
        text = text[:at] + new + text[at + length :]
    with contextlib.suppress(JualogError):
        assert (np.diff(read(text).seconds) > 0).all()
