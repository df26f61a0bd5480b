"""Stored capacity tests."""

import dataclasses
import datetime as dt
import json

import sqlalchemy as sa

from records.capacity_test import CapacityTest, check_test
from records.db.schema import Moment, id_column, metadata, reference
from records.db.sites import lock_site
from records.errors import JualogError
from records.site import Site

table = sa.Table(
    "capacity_tests",
    metadata,
    id_column(),
    reference("site_id", "sites", nullable=False, index=True),
    sa.Column("started_at", Moment, nullable=False),
    sa.Column("ended_at", Moment),
    sa.Column("recovered_at", Moment),
    sa.Column("measures", sa.Text, nullable=False),  # JSON: name to value
)


def save_test(connection: sa.Connection, site: Site, test: CapacityTest, now: dt.datetime) -> CapacityTest:
    """Adds a test that has no id, and otherwise brings it up to date."""
    check_test(site, test, now)
    lock_site(connection, site.id)
    others = [each for each in tests_of_site(connection, site.id) if each.id != test.id]
    if test.ended_at is None and any(each.ended_at is None for each in others):
        raise JualogError("A capacity test is already running at this site. Finish it or remove it.")
    if any(each.started_at == test.started_at for each in others):
        raise JualogError("A capacity test with this start is already stored.")
    row = {
        "site_id": site.id,
        "started_at": test.started_at,
        "ended_at": test.ended_at,
        "recovered_at": test.recovered_at,
        "measures": json.dumps(dict(test.values)),
    }
    if not test.id:
        test_id = connection.execute(table.insert().returning(table.c.id), row).scalar_one()
        return dataclasses.replace(test, id=test_id)
    this = table.update().where(table.c.id == test.id, table.c.site_id == site.id)
    if not connection.execute(this.values(row)).rowcount:
        raise JualogError("This capacity test has been removed.")
    return test


def remove_test(connection: sa.Connection, site_id: int, test_id: int) -> bool:
    this = table.delete().where(table.c.id == test_id, table.c.site_id == site_id)
    return bool(connection.execute(this).rowcount)


def tests_of_site(connection: sa.Connection, site_id: int) -> list[CapacityTest]:
    """Oldest first."""
    rows = connection.execute(table.select().where(table.c.site_id == site_id).order_by(table.c.started_at))
    return [
        CapacityTest(r.started_at, r.ended_at, r.recovered_at, json.loads(r.measures), r.id) for r in rows
    ]


def waiting_test(connection: sa.Connection, site_id: int, now: dt.datetime) -> CapacityTest | None:
    """The running test, or else the latest if its recovery is still to be told."""
    tests = tests_of_site(connection, site_id)
    candidates = [*(each for each in tests if each.ended_at is None), *tests[-1:]]
    return next((each for each in candidates if each.next_stage(now)), None)
