import datetime as dt
from decimal import Decimal

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from records.db import migrate
from records.db.database import Database, StorageError
from records.db.entries import add_entries
from records.db.readings import load_readings
from records.db.schema import all_tables
from records.db.sites import add_site, all_sites
from records.entry import Entry, Source, Status
from records.errors import JualogError
from tests.examples import make_site


def test_the_migrations_make_the_tables_that_the_code_describes(database):
    with database.read() as connection:
        assert migrate.is_current(connection)
        assert compare_metadata(MigrationContext.configure(connection), all_tables()) == []


def test_a_database_from_a_newer_release_is_left_alone(installation):
    with installation.database.write() as connection:
        connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(JualogError, match="newer Jualog"):
        Database.open(installation.settings.database_url)


def test_a_damaged_file_is_named_as_such(tmp_path):
    (tmp_path / "x.sqlite3").write_text("not a database " * 100)
    with pytest.raises(StorageError, match="not a database"):
        Database.open(f"sqlite:///{tmp_path}/x.sqlite3")


def test_a_failed_transaction_leaves_nothing(database):
    with pytest.raises(JualogError, match="already a site"), database.write() as connection:
        add_site(connection, make_site())
        add_site(connection, make_site(code="kap"))
    with database.read() as connection:
        assert all_sites(connection) == []


def test_the_nearest_values_outside_the_days_come_too(database, site, clock):
    given = [
        ("2020-01-01", "pv", "1", Status.RECORDED),
        ("2021-01-01", "pv", "2", Status.RECORDED),
        ("2021-01-01", "pv", "2.10", Status.RECORDED),
        ("2022-01-01", "pv", "3", Status.HELD),
        ("2023-01-01", "pv", "4", Status.RECORDED),
        ("2024-01-01", "new_pv", "0", Status.RECORDED),
        ("2025-01-01", "new_pv", "5", Status.RECORDED),
    ]
    source = Source("import", clock())
    entries = [Entry(dt.date.fromisoformat(d), f, Decimal(v), source, status) for d, f, v, status in given]
    day = dt.date(2023, 1, 1)
    with database.write() as connection:
        add_entries(connection, site.id, entries)
        readings = load_readings(connection, site.id, day, day, before=("pv",), after=("pv",))
    assert [(each.day.year, str(each.carried("pv"))) for each in readings] == [
        (2021, "2.10"),
        (2023, "4"),
        (2024, "0"),
    ]
