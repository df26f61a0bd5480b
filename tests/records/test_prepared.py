import datetime as dt

import pytest
import sqlalchemy as sa

from records.db import opt_outs
from records.db.entries import add_entries
from records.db.prepared import Prepared, parameters_for
from records.db.readings import load_readings
from records.db.sites import add_site, countries
from records.entry import Entry, Source
from tests.examples import make_site

table = opt_outs.table
ADD = Prepared(table.insert().values(parameters_for(*table.c)))
NOON = dt.datetime(2026, 6, 5, 15, tzinfo=dt.timezone(dt.timedelta(hours=3)))


def test_it_converts_values_as_an_ordinary_statement_does(database):
    query = table.select().where(table.c.since >= sa.bindparam("first"), table.c.phone != "left out")
    with database.write() as connection:
        ADD.run(connection, {"phone": "a\0b", "since": NOON}, {"phone": "left out", "since": NOON})
        ADD.run(connection)
        [row] = Prepared(query).rows(connection, {"first": NOON})
        assert [tuple(row)] == connection.execute(query, {"first": NOON}).all()
        assert Prepared(query).scalar(connection, {"first": NOON + dt.timedelta(microseconds=1)}) is None
    assert (row.phone, row.since.isoformat()) == ("a\ufffdb", "2026-06-05T12:00:00+00:00")


def test_an_error_is_sqlalchemys_and_quotes_no_value(database):
    row = {"phone": "+254712345678", "since": NOON}
    with pytest.raises(sa.exc.IntegrityError) as raised, database.write() as connection:
        ADD.run(connection, row, row)
    assert "+254712345678" not in str(raised.value).replace(str(raised.value.orig), "")


@pytest.mark.parametrize("note", ['"a", ["b"] \\ \n\t\x1f', "12.5", "null", "[1]", "jua ☀️ 🔋", ""])
def test_any_note_comes_back_as_it_was_given(database, site, note):
    with database.write() as connection:
        add_entries(connection, site.id, [Entry(NOON.date(), "note", note, Source("import", NOON))])
        assert [each.note for each in load_readings(connection, site.id)] == [note]


def test_each_country_is_listed_once(database):
    with database.write() as connection:
        assert countries(connection) == []
        for number, country in enumerate(["SN", "KE", "SN", "PH"]):
            add_site(connection, make_site(code=f"S{number}", country=country))
        assert countries(connection) == ["KE", "PH", "SN"]
