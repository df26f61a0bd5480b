import datetime as dt
import io
from decimal import Decimal

import openpyxl

from ingest.tables.export_readings import export_readings, reading_rows
from records.reading import Reading

HEADER = "date,time,volts,soc,pv,gen,ac,dc,gen_hours,fuel_fill,tank,fuel_meter,weather,note"
READING = Reading(
    dt.date(2026, 6, 5), {"volts": Decimal("12.60"), "gen": Decimal(0)}, time=dt.time(5, 10), note="=1+1"
)


def test_csv_keeps_decimals_and_guards_formulas():
    lines = export_readings([READING], "csv").decode().splitlines()
    assert lines == [HEADER, "2026-06-05,05:10,12.60,,,0,,,,,,,,'=1+1"]


def test_json_has_numbers_and_nulls():
    known = {"date": "2026-06-05", "time": "05:10", "volts": 12.6, "gen": 0, "note": "=1+1"}
    assert reading_rows([READING]) == [dict.fromkeys(HEADER.split(",")) | known]


def test_xlsx_has_typed_cells_and_no_formula():
    row = openpyxl.load_workbook(io.BytesIO(export_readings([READING], "xlsx"))).active[2]
    assert [cell.value for cell in row[:3]] == [dt.datetime(2026, 6, 5), dt.time(5, 10), 12.6]
    assert (row[-1].value, row[-1].data_type) == ("=1+1", "s")


def test_a_replacement_adds_a_last_column():
    new = {"pv": Decimal("0.0"), "ac": Decimal(2)}
    row = reading_rows([Reading(dt.date(2026, 6, 5), {"ac": Decimal(700)}, new)])[0]
    assert (row["pv"], row["ac"], list(row.items())[-1]) == (0, 700, ("new_meters", "pv=0.0 ac=2"))
