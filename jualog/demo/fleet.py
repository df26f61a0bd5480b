"""The demo's sites, each with a simulated year behind it."""

import datetime as dt
from dataclasses import dataclass, field

from jualog.demo.simulation import Fault, simulate
from records.db.database import Database
from records.db.entries import add_entries
from records.db.people import add_contact
from records.db.sites import add_site
from records.entry import Entry, Source, get_value
from records.fields import FIELDS
from records.reading import Reading
from records.site import Site
from records.site_settings import site_from_settings

YEAR_AND_A_MONTH = 400
_ALL = {"timezone": "Africa/Nairobi", "country": "KE", "simulated": "yes", "usual_time": "05:30"}


@dataclass(frozen=True, slots=True)
class Story:
    code: str
    name: str
    settings: dict[str, str]
    fault: Fault | None = None
    fault_days: int = 0
    days_only_on_paper: int = 1  # today's reading is always left for the visitor to send


STORIES = (
    Story("HEALTHY", "Healthy clinic", {"volts": "12", "meters": "pv,gen,ac,dc", "kwp": "1.4"}),
    Story(
        "OVERLOAD",
        "Overloaded school",
        {"volts": "24", "meters": "pv,gen,ac", "kwp": "3"},
        Fault.OVERLOADED,
        9,
    ),
    Story(
        "DIRTY",
        "Market with dirty panels",
        {"volts": "48", "meters": "pv,ac", "kwp": "6"},
        Fault.DIRTY_PANELS,
        16,
    ),
    Story(
        "DYING",
        "Village with a dying battery",
        {"volts": "24", "meters": "pv,gen,ac,dc", "kwp": "2.2", "open_batteries": "yes"},
        Fault.DYING_BATTERY,
        24,
    ),
    Story(
        "PAPER",
        "Mission that writes on paper",
        {"volts": "12", "meters": "pv,gen,ac", "kwp": "1"},
        days_only_on_paper=12,
    ),
)


@dataclass(frozen=True, slots=True)
class DemoSite:
    site: Site
    phone: str
    readings: list[Reading] = field(repr=False)  # all that the meters showed, up to today


def plant_fleet(database: Database, now: dt.datetime) -> dict[str, DemoSite]:
    """Store the sites with their operators and histories."""
    fleet = {}
    with database.write() as connection:
        for number, story in enumerate(STORIES, 1):
            names = {"code": story.code, "name": f"{story.name} (simulated)"}
            site = add_site(connection, site_from_settings(_ALL | names | story.settings))
            phone = f"+1202555010{number}"  # from the range that is kept for fiction
            add_contact(connection, phone, site, name="Simulated operator")
            today = site.local(now).date()
            first = today - dt.timedelta(days=YEAR_AND_A_MONTH - 1)
            fault_from = today - dt.timedelta(days=story.fault_days)
            readings = simulate(
                site, first, YEAR_AND_A_MONTH, story.fault, fault_from, seed=number, strength=1.4
            )
            known = [
                reading for reading in readings if (today - reading.day).days >= story.days_only_on_paper
            ]
            add_entries(connection, site.id, _entries(known, Source("import", now, author="simulation")))
            fleet[site.code] = DemoSite(site, phone, readings)
    return fleet


def _entries(readings: list[Reading], source: Source) -> list[Entry]:
    return [
        Entry(reading.day, name, value, source)
        for reading in readings
        for name in FIELDS
        if (value := get_value(reading, name)) is not None
    ]
