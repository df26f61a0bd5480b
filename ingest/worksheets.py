"""The electrician's questions, answered from what is stored of a site."""

import dataclasses
import datetime as dt

import sqlalchemy as sa

from evaluation.electrician.addition import addition
from evaluation.electrician.capacity_sheet import capacity_sheet
from evaluation.electrician.generator_sheet import generator_sheet
from evaluation.electrician.sizing_sheet import sizing_sheet
from evaluation.electrician.usage import RECENT_DAYS, Usage, usage_between
from evaluation.electrician.worksheet import Worksheet
from records.appliances import Appliance
from records.db.capacity_tests import tests_of_site
from records.db.generator_services import services_of_site
from records.db.readings import last_day, load_readings
from records.site import Site


def recent_usage(connection: sa.Connection, site: Site, today: dt.date) -> Usage:
    """Of the 30 days up to the last reading."""
    last = last_day(connection, site.id, today) or today
    first = last - dt.timedelta(RECENT_DAYS - 1)
    before = tuple(dict.fromkeys((*site.meters, "gen_hours")))
    # The earlier month lets an hour meter that is seldom read be paired with the generator's meter.
    readings = load_readings(connection, site.id, first - dt.timedelta(RECENT_DAYS + 1), last, before=before)
    return usage_between(site, readings, first, last)


def generator_worksheet(connection: sa.Connection, site: Site, today: dt.date) -> Worksheet:
    services = services_of_site(connection, site.id, today)
    since_service = load_readings(connection, site.id, services[-1].day, today) if services else []
    return generator_sheet(site, recent_usage(connection, site, today), since_service, services)


def sizing_worksheet(
    connection: sa.Connection, site: Site, today: dt.date, added: Appliance | None = None
) -> Worksheet:
    sheet = sizing_sheet(site, recent_usage(connection, site, today))
    if added is None:
        return sheet
    return dataclasses.replace(sheet, sections=[addition(sheet.inputs, added), *sheet.sections])


def capacity_worksheet(connection: sa.Connection, site: Site, today: dt.date) -> Worksheet:
    return capacity_sheet(site, recent_usage(connection, site, today), tests_of_site(connection, site.id))
