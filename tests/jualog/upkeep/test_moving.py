from contextlib import closing

import pytest

from benchmarks.real_stores import POSTGRES_PASSWORD
from ingest.inbox import receive
from records.db import copying
from records.db.database import Database
from records.message import Incoming

pytestmark = pytest.mark.backends("sqlite")


def test_every_table_moves_and_numbering_goes_on(
    every_table_filled, jualog, new_postgres_url, everything, clock
):
    url, old = new_postgres_url("template0"), every_table_filled.database
    assert "is in use" in jualog("move-database", url).stderr
    old.close()
    moved, again = jualog("move-database", url), jualog("move-database", url)
    assert (moved.exit_code, "holds data already" in again.stderr) == (0, True)
    assert POSTGRES_PASSWORD not in moved.output + again.output
    with closing(Database.open(url)) as new:
        assert everything(new) == everything(old)
        assert all(everything(new).values())
        assert receive(new, Incoming("cli", "2", "+254700000009", "Hello"), clock()).message.id == 2


def test_a_copy_that_differs_is_undone(filled, jualog, new_postgres_url, everything, monkeypatch):
    insert, url = copying._insert, new_postgres_url()

    def insert_and_spoil(connection, table, rows):
        insert(connection, table, rows)
        if table.name == "photos":
            connection.execute(table.update().values(content=b"spoilt"))

    monkeypatch.setattr(copying, "_insert", insert_and_spoil)
    filled.database.close()
    assert "table photos differs" in jualog("move-database", url).stderr
    with closing(Database.open(url)) as new:
        assert not any(everything(new).values())


def test_a_target_that_will_not_do(filled, jualog, postgres):
    filled.database.close()
    refused = jualog("move-database", postgres.url().replace(POSTGRES_PASSWORD, "mistyped-5e1d"))
    assert "authentication failed" in refused.stderr
    assert "5e1d" not in refused.output
    assert "postgresql://user@host/name" in jualog("move-database", "db.example").stderr
