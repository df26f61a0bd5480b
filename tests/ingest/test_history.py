import datetime as dt
from decimal import Decimal

import pytest

from ingest.history import History
from records.db.entries import add_entries
from records.entry import Entry, Source

TODAY = dt.date(2026, 6, 5)


@pytest.mark.parametrize(
    ("days_back", "old_field", "fields"),
    [
        (range(1, 50), "gen_hours", ["new_gen_hours"]),  # a full window, but this counter is rarely read
        (range(1, 49), "pv", ["volts"]),  # the window's first day was skipped
        ([1, 49], "pv", ["volts"]),  # too few days in the window
    ],
)
def test_a_value_from_before_the_window_comes_where_it_matters(
    database, site, clock, days_back, old_field, fields
):
    source, long_ago = Source("import", clock()), TODAY - dt.timedelta(400)
    given = [
        Entry(TODAY - dt.timedelta(n), m, Decimal(900 - n), source) for n in days_back for m in site.meters
    ]
    with database.write() as connection:
        add_entries(connection, site.id, [*given, Entry(long_ago, old_field, Decimal(7), source)])
        history = History.around(connection, site, TODAY, TODAY, TODAY, fields)
    assert [(TODAY - each.day).days for each in history.readings] == [400, *reversed(days_back)]
    assert history.get(long_ago, old_field) == 7
