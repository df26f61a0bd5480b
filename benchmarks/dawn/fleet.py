"""A simulated fleet on the eve of a dawn: years of readings and texts, and what each operator sends next."""

import datetime as dt
from typing import Any, Final, NamedTuple

import sqlalchemy as sa

from ingest.watching.rounds import make_round
from jualog.demo.simulation import Fault, simulate
from jualog.fleet_status import refresh, stale_site_ids
from jualog.installation import Installation
from jualog.jobs.fleet_status import BATCH
from records.db import conversations, entries, leases, messages, outbox, people, sites
from records.db.schema import Moment
from records.entry import get_value, value_text
from records.fields import FIELDS
from records.reading import Reading
from records.site import Site
from records.site_settings import site_from_settings

MODELS: Final = 50  # simulated sites; the others are copies
FAULTS: Final = (*[None] * 7, Fault.OVERLOADED, Fault.DIRTY_PANELS, Fault.DYING_BATTERY)
_HISTORY: Final = (entries.table, messages.table, outbox.table)
_FIRST_PHONE: Final = 254_710_000_000
_MODELLED: Final = sa.Table(
    "modelled",
    sa.MetaData(),
    sa.Column("day", sa.Date, primary_key=True),
    sa.Column("model", sa.Integer, primary_key=True),
    sa.Column("field", sa.Text, primary_key=True),
    sa.Column("value", sa.Text),
    prefixes=["TEMPORARY"],
)


class Text(NamedTuple):
    site: Site
    phone: str
    reading: Reading

    @property
    def words(self) -> str:
        values = (self.reading.values[field] for field in self.site.columns)
        return "V {} PV {} GEN {} AC {} DC {}".format(*values)


def prepare(installation: Installation, count: int, days: int) -> list[Text]:
    """Build the fleet unless it is there, and do the night's jobs. Returns today's texts."""
    database, now = installation.database, installation.now()
    with database.read() as connection:
        fleet = sites.all_sites(connection)
    first = fleet[0] if fleet else _site(1, now)
    today = first.local(now).date()
    start, fault_from = today - dt.timedelta(days), today - dt.timedelta(20)
    models = [
        simulate(first, start, days + 1, FAULTS[seed % len(FAULTS)], fault_from, seed)
        for seed in range(MODELS)
    ]
    if not fleet:
        with database.write() as connection:
            fleet = [sites.add_site(connection, _site(number + 1, now)) for number in range(count)]
            for site in fleet:
                people.add_contact(connection, f"+{_FIRST_PHONE + site.id}", site)
            _add_history(connection, [model[:-1] for model in models], now - dt.timedelta(days=1))
    take_back_today(installation)
    do_the_jobs(installation)
    return [Text(site, f"+{_FIRST_PHONE + site.id}", models[site.id % MODELS][-1]) for site in fleet]


def do_the_jobs(installation: Installation) -> int:
    """Alerts, reminders and the console's status, for the sites that have changed. Returns their number."""
    database, now = installation.database, installation.now()
    make_round(database, installation.now)
    with database.write() as connection:
        stale = stale_site_ids(connection, now)
        connection.execute(leases.table.delete())  # a server that was stopped may have left one
    return sum(refresh(database, stale[start : start + BATCH], now) for start in range(0, len(stale), BATCH))


def take_back_today(installation: Installation) -> None:
    """So that the same morning can be sent again, and is new again."""
    with installation.database.write() as connection:
        connection.execute(entries.table.delete().where(entries.table.c.message_id > 0))
        connection.execute(conversations.advice_given.delete())
        connection.execute(conversations.questions.delete())


def _site(number: int, now: dt.datetime) -> Site:
    hours_ahead = (5 - now.hour + 10) % 24 - 10  # wherever it is now between five and six
    names = {"code": f"S{number:05}", "name": f"Simulated village {number}", "simulated": "yes"}
    system = {"volts": "24", "meters": "pv,gen,ac,dc", "kwp": "2.2"}
    return site_from_settings(names | system | {"timezone": f"Etc/GMT{-hours_ahead:+}", "country": "KE"})


def _add_history(connection: sa.Connection, models: list[list[Reading]], then: dt.datetime) -> None:
    """Day after day, so that a site's rows lie as scattered in the file as real ones."""
    _MODELLED.create(connection)
    rows = [
        {"day": reading.day, "model": number, "field": field, "value": value_text(value)}
        for number, model in enumerate(models)
        for reading in model
        for field in FIELDS
        if field != "gen_hours" and (value := get_value(reading, field)) is not None
    ]
    connection.execute(_MODELLED.insert(), rows)
    indexes = [index for table in _HISTORY for index in table.indexes]
    for index in indexes:
        index.drop(connection)
    site, given, at = sites.table.c, _MODELLED.c, sa.literal(then, Moment)
    of_the_day = (given.model == site.id % MODELS) & (given.day == sa.bindparam("on"))
    morning, phone = of_the_day & (given.field == "volts"), "+" + sa.cast(site.id + _FIRST_PHONE, sa.Text)
    both: dict[str, Any] = {"site_id": site.id, "channel": "sms"}
    text = both | {"gateway": "kannel", "address": phone}
    entry: dict[str, Any] = {
        "day": given.day,
        "field": given.field,
        "value": given.value,
        "original": given.value,
    }
    received: dict[str, Any] = {
        "external_id": sa.cast(given.day, sa.Text) + phone,
        "sender": phone,
        "recipient": "20880",
    }
    received |= {"text": "V 25.2 PV 1854.3 GEN 412.0 AC 1320.7 DC 388.1", "outcome": "handled"}
    reply: dict[str, Any] = {
        "kind": "reply",
        "phone": phone,
        "origin": "20880",
        "text": "Saved. " * 20,
        "state": "sent",
    }
    reply |= {"priority": 0, "created_at": at, "expires_at": at, "sent_at": at, "attempts": 0}
    inserts = [
        _copying(entries.table, both | entry | {"status": "recorded", "created_at": at}, of_the_day),
        _copying(messages.table, text | received | {"received_at": at}, morning),
        _copying(outbox.table, text | reply, morning),
    ]
    for day in sorted({reading.day for model in models for reading in model}):
        for insert in inserts:
            connection.execute(insert, {"on": day})
    for index in indexes:
        index.create(connection)
    _MODELLED.drop(connection)
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("ANALYZE")  # as its autovacuum would have


def _copying(table: sa.Table, columns: dict[str, Any], chosen: sa.ColumnElement[bool]) -> sa.Insert:
    values = [each if isinstance(each, sa.ColumnElement) else sa.literal(each) for each in columns.values()]
    rows = sa.select(*values).select_from(sites.table.join(_MODELLED, chosen)).order_by(sites.table.c.id)
    return table.insert().from_select(list(columns), rows)
