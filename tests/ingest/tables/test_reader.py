import datetime as dt
import io
import zipfile
from decimal import Decimal

import pytest

from ingest.tables.table import FileQuestion
from records.errors import JualogError
from records.reading import Reading

CLEAN = "date,time,volts,pv,note\n2026-06-13,05:10,12.6,1854.3,Fête à l'école\n"
EXPECTED = Reading(
    dt.date(2026, 6, 13),
    {"volts": Decimal("12.6"), "pv": Decimal("1854.3")},
    time=dt.time(5, 10),
    note="Fête à l'école",
)
OBJECT = '{"date": "2026-06-13", "time": "05:10", "volts": 12.6, "pv": 1854.3, "note": "Fête à l\'école"}'
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman")
SAVED = {
    **{name: CLEAN.encode(name) for name in ENCODINGS},
    "stray byte": b"\xff\n" + CLEAN.encode(),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=!\r\n" + CLEAN.replace(",", "!"),
    "French": "Date;Heure;Tension (V);Solaire kWh;Remarques\n13/06/2026;5h10;12,6;1 854,3;Fête à l'école",
    "units in cells": "Date,Time,Battery,PV meter,Notes\n"
    '13 Jun 26,5:10 AM,12.6 V,"1,854.3 kWh",Fête à l\'école',
    "units in a row": "date,time,volts,pv,note\n,hh:mm,V,Wh,\n46186,0510,12.6,1854300,Fête à l'école",
    "title and totals": "Kapiti, readings\n\n"
    + CLEAN
    + ",,,,\n"
    + CLEAN.split("\n")[0]
    + "\nTotal,,12.6,1854.3,\n",
    "empty columns": "\n".join(f",{line},," for line in CLEAN.splitlines()),
    "timestamp": "timestamp,volts,pv,note\n2026-06-13T02:10:00Z,12.600000000000001,1854.3,Fête à l'école",
    "JSON list": f"[{OBJECT}]",
    "JSON wrapped": f'{{"site": "KAP", "readings": [{OBJECT}]}}',
    "JSON lines": f'{OBJECT}\n{{"date": "2026-06-14", "volts": NaN}}\n',
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_result(take, stored, name):
    assert take(SAVED[name]).refused == []
    assert stored() == [EXPECTED]


def test_another_script_is_recognised_and_the_guess_is_told(take, stored):
    note = "Сегодня утром помыли все солнечные панели"
    report = take(f"date,note\n2026-06-13,{note}".encode("cp1251"))
    assert stored()[0].note == note
    assert "cp1251" in report.remarks[0]


def test_a_workbook_with_typed_cells(take, stored, workbook):
    rows = [
        ["Kapiti"],
        [],
        [None, "Date", "Time", "SOC", "PV"],
        [None, dt.date(2026, 6, 5), dt.time(5, 10), 0.88, 0.1 + 0.2],
        [None, 46179, 0.25, 87, 1.205],
    ]
    report = take(workbook({"D4": "0%"}, Log=rows, Help=[["Fill in every morning"]]))
    assert stored("soc") == {"2026-06-05": "88", "2026-06-06": "87"}
    assert stored("pv") == {"2026-06-05": "0.3", "2026-06-06": "1.205"}
    assert [reading.time for reading in stored()] == [dt.time(5, 10), dt.time(6)]
    assert (report.recorded[0].sheet, report.recorded[0].line) == ("Log", 4)
    assert "'Help' was left out" in report.remarks[0]


def test_formulas_without_results_are_pointed_out(take, workbook):
    report = take(workbook(Log=[["date", "volts", "pv"], ["2026-06-05", 12.6, "=850+4"]]))
    assert "formulas have no saved result" in report.remarks[0]


def test_a_sheet_for_each_month(take, stored, workbook):
    take(workbook(May_2026=[["Day", "V"], [31, 12.5]], Later=[["Day", "V"], [1, 12.6]]), month="2026-06")
    assert stored("volts") == {"2026-05-31": "12.5", "2026-06-01": "12.6"}


def test_a_sheet_for_each_site_is_never_merged(take, stored, workbook):
    one, other = ([["date", "volts"], ["2026-06-05", volts]] for volts in (12.5, 12.7))
    with pytest.raises(FileQuestion) as asked:
        take(workbook(North=one, South=other))
    assert (asked.value.option, list(asked.value.choices)) == ("sheet", ["North", "South"])
    take(workbook(North=one, South=other), sheet="south")
    assert stored("volts") == {"2026-06-05": "12.7"}
    take(workbook(KAP=one, South=other))
    assert stored("volts") == {"2026-06-05": "12.5"}


def test_a_stray_quotation_mark_costs_one_row(take, stored):
    report = take('date,volts,note\n2026-06-01,12.1,"oops\n2026-06-02,12.2,"a\nb"\n2026-06-03,12.3,x,y\n')
    assert stored("volts") == {"2026-06-02": "12.2"}
    assert [refusal.line for refusal in report.refused] == [2, 5]


def test_an_unquoted_decimal_comma_is_not_read_as_two_values(take, stored):
    report = take("date,volts,pv,note\n2026-06-01,12.1,850,\n2026-06-02,12,2,853,\n2026-06-03,12.3,856,\n")
    assert list(stored("pv")) == ["2026-06-01", "2026-06-03"]
    assert "5 cells for 4 headings" in report.refused[0].reason


def zipped(name, size=1):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(size))
    return file.getvalue()


UNREADABLE = {
    "empty": lambda: b"\xef\xbb\xbf\n",
    "old Excel": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "picture": lambda: b"\xff\xd8\xff\xe0",
    "web page": lambda: b"<html><table>",
    "OpenDocument": lambda: zipped("content.xml"),
    "ZIP archive": lambda: zipped("readings.csv"),
    "damaged": lambda: zipped("xl/workbook.xml")[:-9],
    "binary": lambda: bytes(range(256)),
    "No row of headings": lambda: b"2026-06-05,12.6\n",
    "not valid at line 2": lambda: b'[{"date":\n}]',
    "nested too deeply": lambda: b"[" * 100_000,
    "larger than 10 MB": lambda: bytes(10_000_001),
    "more than 50 MB": lambda: zipped("xl/workbook.xml", 50_000_001),
    "more than 50,000 rows": lambda: b"date,pv\n" + b"1,1\n" * 50_000,
    "more than 200 columns": lambda: b"date,pv" + b",x" * 200,
    "could be the pv column": lambda: b"date,EPV,Solar\n2026-06-05,1,2",
    "like a logger's": lambda: b"date,soc\n" + b"".join(b"2026-06-05 %02d:00,80\n" % h for h in range(24)),
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_what_cannot_be_read_names_the_cause(take, cause):
    with pytest.raises(JualogError, match=cause):
        take(UNREADABLE[cause]())
