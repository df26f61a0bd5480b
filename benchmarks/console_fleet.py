"""A large fleet, made cheaply: a few simulated sites' years, copied many times inside the database."""

import datetime as dt
from typing import Final

import sqlalchemy as sa

from jualog.demo.simulation import Fault, simulate
from records.db import entries
from records.db.database import Database
from records.db.sites import add_site
from records.db.tasks import open_task
from records.entry import Entry, Source, get_value
from records.fields import FIELDS
from records.site import Site
from records.site_settings import site_from_settings

DAYS: Final = 365
FAULTS: Final = (*[None] * 7, Fault.OVERLOADED, Fault.DIRTY_PANELS, Fault.DYING_BATTERY)
PLACES: Final = (("Africa/Nairobi", "KE"), ("Africa/Dakar", "SN"), ("Asia/Manila", "PH"))


def build_fleet(database: Database, count: int, now: dt.datetime) -> list[Site]:
    """Every site has four meters. One in ten is silent, and one in twenty has a task."""
    source, table = Source("import", now, author="simulation"), entries.table
    copied = [column for column in table.c if column.name not in ("id", "site_id")]
    with database.write() as connection:
        sites = [add_site(connection, _site(number)) for number in range(count)]
        for site in sites[::20]:
            open_task(connection, site.id, "battery_dirty", source)
        for number, (site, fault) in enumerate(zip(sites, FAULTS, strict=False)):
            last = now.date() - dt.timedelta(days=9 if number == 1 else 1)
            first, fault_from = last - dt.timedelta(DAYS - 1), last - dt.timedelta(20)
            year = [
                Entry(reading.day, field, value, source)
                for reading in simulate(site, first, DAYS, fault, fault_from, seed=number)
                for field in FIELDS
                if (value := get_value(reading, field)) is not None
            ]
            entries.add_entries(connection, site.id, year)
    for start in range(len(FAULTS), count, 100):
        with database.write() as connection:
            for number in range(start, min(start + 100, count)):
                original = table.c.site_id == sites[number % len(FAULTS)].id
                rows = sa.select(sa.literal(sites[number].id), *copied).where(original)
                connection.execute(table.insert().from_select([table.c.site_id, *copied], rows))
    return sites


def _site(number: int) -> Site:
    timezone, country = PLACES[number % len(PLACES)]
    names = {"code": f"S{number:04}", "name": f"Simulated village {number}", "simulated": "yes"}
    system = {"volts": "24", "meters": "pv,gen,ac,dc", "kwp": "2.2"}
    return site_from_settings(names | system | {"timezone": timezone, "country": country})
