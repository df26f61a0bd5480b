"""The demo's sites, each with a simulated year behind it."""

import datetime as dt
from dataclasses import dataclass, field
from zoneinfo import ZoneInfo

from ingest.inbox import receive
from jualog.demo.simulation import Fault, simulate
from jualog.fleet_status import refresh
from messaging.labels import as_sent
from messaging.language import language
from records.db.database import Database
from records.db.entries import add_entries
from records.db.people import add_contact
from records.db.sites import add_site
from records.db.tasks import open_task
from records.entry import Entry, Source, get_value
from records.equipment import with_equipment
from records.fields import FIELDS
from records.message import Incoming
from records.reading import Reading
from records.site import Site
from records.site_settings import site_from_settings

YEAR_AND_A_MONTH = 400
STRANGER = "+12025550199"
WITH_A_SLIP = "DIRTY"  # its last text lacks a digit, so a value waits
_ALL = {"timezone": "Africa/Nairobi", "country": "KE", "simulated": "yes", "usual_time": "05:30"}
# About what the simulation gives a 3 kWp site at 24 V.
SCHOOL_EQUIPMENT = {
    "battery_type": "flooded",
    "bank_ah": "1100",
    "charger_amps": "70",
    "charge_volts": "28.8",
    "inverter_w": "2500",
    "peak_w": "1500",
    "peak_kva": "1.7",
    "generator_kva": "4",
    "generator_kw": "3.2",
    "service_hours": "250",
    "derating": "10",
    "run_load_kwh": "1.5",
    "coupling": "mppt",
    "sun_hours": "4.5",
    "array_output": "80",
}


@dataclass(frozen=True, slots=True)
class Story:
    code: str
    name: str
    settings: dict[str, str]
    fault: Fault | None = None
    fault_days: int = 0
    days_only_on_paper: int = 1  # today's reading is always left for the visitor to send
    days_texted: int = 0  # the last days of its history go through the inbox, replies and all
    faults_seen: tuple[str, ...] = ()  # checklist items
    equipment: dict[str, str] = field(default_factory=dict)


STORIES = (
    Story("HEALTHY", "Healthy clinic", {"volts": "12", "meters": "pv,gen,ac,dc", "kwp": "1.4"}),
    Story(
        "OVERLOAD",
        "Overloaded school",
        {"volts": "24", "meters": "pv,gen,ac", "kwp": "3"},
        Fault.OVERLOADED,
        9,
        days_texted=3,
        equipment=SCHOOL_EQUIPMENT,
    ),
    Story(
        "DIRTY",
        "Market with dirty panels",
        {"volts": "48", "meters": "pv,ac", "kwp": "6"},
        Fault.DIRTY_PANELS,
        16,
        days_texted=3,
    ),
    Story(
        "DYING",
        "Village with a dying battery",
        {"volts": "24", "meters": "pv,gen,ac,dc", "kwp": "2.2", "open_batteries": "yes"},
        Fault.DYING_BATTERY,
        24,
        days_texted=3,
        faults_seen=("battery_corroded",),
    ),
    Story(
        "PAPER",
        "Mission that writes on paper",
        {"volts": "12", "meters": "pv,gen,ac", "kwp": "1"},
        days_only_on_paper=12,
    ),
    Story(
        "SILENT",
        "Health post gone quiet",
        {"volts": "24", "meters": "pv,ac", "kwp": "2"},
        days_only_on_paper=6,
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
            site = site_from_settings(_ALL | names | story.settings)
            site = add_site(connection, with_equipment(site, story.equipment))
            phone = f"+1202555010{number}"  # from the range that is kept for fiction
            add_contact(connection, phone, site, name="Simulated operator")
            today = site.local(now).date()
            first = today - dt.timedelta(days=YEAR_AND_A_MONTH - 1)
            fault_from = today - dt.timedelta(days=story.fault_days)
            readings = simulate(
                site, first, YEAR_AND_A_MONTH, story.fault, fault_from, seed=number, strength=1.4
            )
            known = readings[: -story.days_only_on_paper - story.days_texted]
            add_entries(connection, site.id, _entries(known, Source("import", now, author="simulation")))
            for item in story.faults_seen:
                open_task(connection, site.id, item, Source("sms", now - dt.timedelta(days=4)))
            fleet[site.code] = DemoSite(site, phone, readings)
    for story in STORIES:
        _text_last_days(database, fleet[story.code], story.days_texted)
    _text(database, STRANGER, "V 12.5 PV 311.2 AC 240.8", now - dt.timedelta(hours=3))
    refresh(database, [demo.site.id for demo in fleet.values()], now)
    return fleet


def _text_last_days(database: Database, demo: DemoSite, days: int) -> None:
    site = demo.site
    for reading in demo.readings[-1 - days : -1]:
        values = {column: reading.values[column] for column in site.columns}
        if site.code == WITH_A_SLIP and reading is demo.readings[-2]:
            values["ac"] //= 10
        words = [as_sent(language("en"), column, value) for column, value in values.items()]
        at = dt.datetime.combine(reading.day, reading.time or dt.time(5, 30), ZoneInfo(site.timezone))
        _text(database, demo.phone, " ".join([*words, (reading.weather or "").upper()]).strip(), at)


def _text(database: Database, phone: str, text: str, at: dt.datetime) -> None:
    receive(database, Incoming("demo", f"{phone} {at}", phone, text), at)


def _entries(readings: list[Reading], source: Source) -> list[Entry]:
    return [
        Entry(reading.day, name, value, source)
        for reading in readings
        for name in FIELDS
        if (value := get_value(reading, name)) is not None
    ]
