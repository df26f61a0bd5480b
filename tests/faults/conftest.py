import datetime as dt
from decimal import Decimal

import pytest

from jualog.installation import utc_now
from ocr.simulation.sample import sample_photo
from records.db.people import add_contact
from records.db.schema import all_tables
from records.db.sites import add_site
from records.month import Month
from records.reading import Reading
from tests.examples import make_site
from tests.processes import processes
from tests.stand_in import all_providers, stand_in, talking_answer


@pytest.fixture
def clock(clock):
    """Other processes go by the real time, so ours starts there."""
    clock.time = utc_now()
    return clock


@pytest.fixture
def provider():
    """Every send API. One answer suits all three."""
    with stand_in() as server:
        server.will_answer(201, talking_answer() | {"sid": "SM2"})
        yield server


@pytest.fixture
def media():
    with stand_in() as server:
        yield server


@pytest.fixture
def variables(provider, media):
    return all_providers(provider.url) | {"MEDIA_HOSTS": media.url, "SEND_RATE": "1000"}


@pytest.fixture
def start(installation):
    """Starts `serve` or `worker` on the test's installation."""
    with processes() as begin:
        yield lambda command, **changes: begin({**installation.settings.variables, **changes}, command)


@pytest.fixture
def rows(database):
    def matching(table, **values):
        with database.read() as connection:
            return connection.execute(all_tables().tables[table].select().filter_by(**values)).all()

    return matching


@pytest.fixture
def values(rows):
    """Every stored value as `field=value`, in order, without the time that comes with a reading."""
    return lambda **which: sorted(
        f"{e.field}={e.value}" for e in rows("entries", **which) if e.field != "time"
    )


@pytest.fixture
def add_operators(database):
    def add(count, **settings):
        phones = [f"+2547220{number:05}" for number in range(count)]
        with database.write() as connection:
            for number, phone in enumerate(phones):
                add_contact(connection, phone, add_site(connection, make_site(code=f"S{number}", **settings)))
        return phones

    return add


@pytest.fixture(scope="session")
def sheet_photo():
    """Of KAP's sheet for last month, with 12.6 V and PV 854.3 on the 5th."""
    month = Month.of(dt.date.today()).plus(-1)
    written = Reading(month.day(5), {"volts": Decimal("12.6"), "pv": Decimal("854.3")})
    return sample_photo(make_site(), month, [written])
