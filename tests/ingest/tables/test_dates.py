import datetime as dt
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from ingest.tables.dates import month_in, read_dates
from ingest.tables.table import FileQuestion
from ingest.tables.times import read_time
from records.errors import JualogError


def days(*cells, order=None):
    return [moment and str(moment.day) for moment in read_dates(cells, ZoneInfo("Africa/Nairobi"), order)]


@pytest.mark.parametrize(
    "cell",
    [
        *["2026-06-05", "2026/6/5", "20260605", "5 June 2026", "June 5th, 2026", "05-Jun-26", "5 Juni 2026"],
        *["vendredi 5 juin 2026", "Fri, 05 Jun 2026 05:10:00 GMT", "2026-06-04T23:30:00+00:00", "46178"],
        *["2026-06-05T00:00:00.000Z", "1780617600000", Decimal("46178.2"), dt.datetime(2026, 6, 5)],
    ],
)
def test_spellings_of_the_fifth_of_june(cell):
    assert days(cell) == ["2026-06-05"]


@pytest.mark.parametrize(
    "cell", ["2026-02-30", "1926-06-05", "June 2026", "soon", "", "5", "2026-06-05 25:00"]
)
def test_what_is_no_date(cell):
    assert days(cell) == [None]


def test_one_clear_date_settles_the_column():
    assert days("05/06/2026", "13/06/2026") == ["2026-06-05", "2026-06-13"]
    assert days("06/05/26", "06/13/26", "31/31/26") == ["2026-06-05", "2026-06-13", None]
    assert days("06/06/2026") == ["2026-06-06"]


def test_an_open_order_is_asked_about():
    with pytest.raises(FileQuestion) as asked:
        days("05/06/2026", "06/06/2026")
    assert asked.value.choices == {"dmy": "day first: 5 June 2026", "mdy": "month first: 6 May 2026"}
    assert days("05/06/2026", order="mdy") == ["2026-05-06"]


def test_mixed_orders_and_a_leading_short_year_are_asked_about():
    with pytest.raises(FileQuestion, match="not all in the same order"):
        days("13/06/2026", "06/14/2026")
    with pytest.raises(FileQuestion) as asked:
        days("26-06-05", "26-06-06")
    assert set(asked.value.choices) == {"dmy", "ymd"}


def test_dates_that_a_spreadsheet_half_converted_are_refused():
    with pytest.raises(JualogError, match="swapped"):
        days(dt.datetime(2026, 11, 6), dt.datetime(2026, 12, 6), "13/06/2026")
    assert days(dt.datetime(2026, 6, 12), "13/06/2026") == ["2026-06-12", "2026-06-13"]


@pytest.mark.parametrize(
    "title", ["Kapiti, June 2026", "Year: 2026 Month: 6", "2026-06", "Solar set 06/2026"]
)
def test_the_month_of_a_title(title):
    assert str(month_in(title)) == "2026-06"


@pytest.mark.parametrize("title", ["June", "May to June 2026", "2026-06-05", "Year: 2026 Month: 13"])
def test_a_title_without_one_month(title):
    assert month_in(title) is None


def test_times():
    for cell in ("17:10", "5:10 pm", "17h10", "1710", "17.10", Decimal("17.1"), "17:10:30", "0.715278"):
        assert read_time(cell) == dt.time(17, 10), cell
    assert read_time("12:05 AM") == dt.time(0, 5)
    assert [read_time(cell) for cell in ("24:10", "5:61", "dawn")] == [None] * 3
