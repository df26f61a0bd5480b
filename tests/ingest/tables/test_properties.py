import contextlib
import datetime as dt
import json
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ingest.tables.export_readings import export_readings
from ingest.tables.import_readings import import_readings
from ingest.tables.import_sites import import_sites
from ingest.tables.options import Options
from records.db.readings import load_readings
from records.errors import JualogError
from records.fields import COUNTERS, FIELDS, WEATHERS
from records.reading import Reading

# Every example is rolled back, so one database serves them all.
shared_database = settings(suppress_health_check=list(HealthCheck), max_examples=100)

NOTES = st.lists(
    st.sampled_from(
        ["=", "+", "-", "@", "'", '"', ",", ";", "\n", "\t", "\r", "\x01", "_x0041_", "n/a", "12"]
    )
    | st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=4),
    max_size=5,
).map(lambda parts: "".join(parts).replace("\r\n", "\n").replace("\r\n", "\n").strip() or None)


@st.composite
def histories(draw):
    levels = {counter: Decimal(draw(st.integers(0, 9_000_000))).scaleb(-3) for counter in COUNTERS}
    day, readings = dt.date(2025, 1, 1), []
    for _ in range(draw(st.integers(1, 6))):
        day += dt.timedelta(draw(st.integers(1, 40)))
        reading = Reading(day, {"volts": Decimal(draw(st.integers(1100, 1400))).scaleb(-2)}, note=draw(NOTES))
        reading.time = draw(st.none() | st.builds(dt.time, st.integers(0, 23), st.integers(0, 59)))
        reading.weather = draw(st.none() | st.sampled_from(WEATHERS))
        for counter in draw(st.sets(st.sampled_from(COUNTERS))):
            levels[counter] += Decimal(draw(st.integers(0, 90_000))).scaleb(-3)
            reading.values[counter] = levels[counter]
        for counter in draw(st.sets(st.sampled_from(COUNTERS), max_size=2)):
            if (start := Decimal(draw(st.integers(0, 5000))).scaleb(-3)) != reading.values.get(counter):
                reading.new_meters[counter] = levels[counter] = start
        readings.append(reading)
    return readings


@pytest.mark.parametrize("file_format", ["csv", "json", "xlsx"])
@settings(shared_database, max_examples=40)
@given(histories())
def test_an_export_comes_back_the_same(database, site, source, file_format, readings):
    data = export_readings(readings, file_format)
    with database.write() as connection, connection.begin_nested() as attempt:
        import_readings(connection, site, data, source, Options(trust=True))
        loaded = load_readings(connection, site.id)
        again = import_readings(connection, site, data, source)
        attempt.rollback()
    assert loaded == readings
    assert again.recorded + again.corrected + again.held + again.refused == []


HEADINGS = ["day", "month", "year", "site", "new_meters", *FIELDS, "code", "name", "meters", "timezone"]
HEADINGS += ["country", "phone", "role", "operator", "zones", "digits", "batteries_installed", "kwp", ""]
CELLS = st.sampled_from(
    [
        *["", "2026-06-05", "13/06/26", "5", "June 2026", "12,6", "1,205", "1.205", "1e99", "9" * 30, "KAP"],
        *["pv=1", "pv=", "05:10", "0.999999", "Total", '"', "[V]", "99999.9", "0712345678", "NaN", "²", "٣"],
        *["9999999999999", "2000-01-01T00:01+14:00", "Month: 0", "1 2 3", "sNaN,1,2", "Africa/Nairobi", "."],
    ]
) | st.text(max_size=6)
VALUES = CELLS | st.none() | st.floats() | st.integers() | st.booleans() | st.lists(CELLS, max_size=2)


@st.composite
def files(draw):
    first = draw(st.sampled_from(["date", "day", "code"]))
    headings = [first, *draw(st.lists(st.sampled_from(HEADINGS), min_size=1, max_size=5))]
    key = st.sampled_from({"date": ["2026-06-05", "2026-06-06"], "day": ["5", "31"], "code": ["KAP"]}[first])
    rows = draw(st.lists(st.tuples(key | CELLS, *[VALUES] * (len(headings) - 1)), min_size=1, max_size=5))
    if draw(st.booleans()):
        return json.dumps([dict(zip(headings, row, strict=True)) for row in rows]).encode()
    separator = draw(st.sampled_from(",;\t"))
    text = "\n".join(separator.join(map(str, row)) for row in [["June 2026"], headings, *rows])
    return text.encode(draw(st.sampled_from(["utf-8", "utf-16", "cp1252"])), "replace")


WORKBOOK = export_readings([Reading(dt.date(2026, 6, 5), {"pv": Decimal(1)})], "xlsx")
DAMAGED = st.builds(
    lambda at, junk: WORKBOOK[:at] + junk + WORKBOOK[at + len(junk) :],
    st.integers(0, 4500),
    st.binary(min_size=1),
)


@settings(shared_database, max_examples=300)
@given(st.one_of(files(), files(), files(), st.binary(), DAMAGED), st.booleans())
def test_the_importers_raise_only_errors_meant_for_the_user(database, site, source, data, trust):
    with database.write() as connection, connection.begin_nested() as attempt:
        with contextlib.suppress(JualogError):
            report = import_readings(connection, site, data, source, Options(trust=trust))
            assert json.dumps(report.as_json(), allow_nan=False)
        with contextlib.suppress(JualogError):
            assert json.dumps(import_sites(connection, data).as_json(), allow_nan=False)
        attempt.rollback()
