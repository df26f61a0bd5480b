"""What the electrician enters, checked and stored alike from the command line and the console."""

import dataclasses
import datetime as dt
from collections.abc import Mapping
from zoneinfo import ZoneInfo

import sqlalchemy as sa

from records.appliances import Appliance, parse_appliance
from records.capacity_test import MEASURES, STAGES, CapacityTest, with_measures
from records.db import sites
from records.db.capacity_tests import save_test
from records.db.generator_services import save_service
from records.equipment import with_equipment
from records.errors import JualogError
from records.generator_service import HOUR_METER, Service
from records.month import YEARS
from records.site import Site
from records.site_settings import BadSetting


def change_equipment(connection: sa.Connection, site: Site, texts: Mapping[str, str]) -> Site:
    sites.lock_site(connection, site.id)
    changed = with_equipment(sites.site_by_id(connection, site.id), texts)
    sites.update_site(connection, changed)
    return changed


def record_service(
    connection: sa.Connection, site: Site, hour_meter: str, day: dt.date, today: dt.date
) -> Service:
    if not site.has_generator:
        raise JualogError(f"{site.code} has no generator. Give it one in the site's settings.")
    if day > today or day.year not in YEARS:
        raise BadSetting("day", f"a service lies between the year {YEARS[0]} and today.")
    if not (hours := HOUR_METER.read(hour_meter)):
        raise BadSetting(HOUR_METER.name, "this figure is needed.")
    service = Service(day, float(hours))
    save_service(connection, site.id, service)
    return service


def record_test(
    connection: sa.Connection,
    site: Site,
    test: CapacityTest | None,
    texts: Mapping[str, str],
    now: dt.datetime,
) -> CapacityTest:
    """Adds the given times and measures to `test`, or begins a new one."""
    times = {name: _moment(site, name, texts[name], now) for name in STAGES if texts.get(name, "").strip()}
    if test is None and "started_at" not in times:
        raise BadSetting("started_at", "no test is under way, so the time of its start is needed.")
    base = test or CapacityTest(times["started_at"])
    timed = dataclasses.replace(base, **times)  # type: ignore[arg-type]
    measures = {name: text for name, text in texts.items() if name in MEASURES}
    return save_test(connection, site, with_measures(site, timed, measures), now)


def read_addition(text: str) -> Appliance:
    if (appliance := parse_appliance(text)) is None:
        raise JualogError(f"{text[:60]!r} is not an appliance's watts and hours a day, like 100W 5h.")
    return appliance


def _moment(site: Site, name: str, text: str, now: dt.datetime) -> dt.datetime:
    """In the site's time, unless it has an offset."""
    if text.strip().lower() == "now":
        return now
    try:
        moment = dt.datetime.fromisoformat(text.strip())
    except ValueError:
        moment = dt.datetime.min
    if moment.year not in YEARS or ":" not in text:
        raise BadSetting(name, f"{text[:40]!r} is not a time like 2026-06-05 09:30, or now.")
    return moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(site.timezone))
