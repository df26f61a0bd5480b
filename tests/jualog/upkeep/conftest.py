import datetime as dt
import random

import pytest
import sqlalchemy as sa

from ingest.inbox import receive
from records.db import photos
from records.db.schema import all_tables
from records.message import Incoming
from tests.examples import OPERATOR


@pytest.fixture
def filled(installation, site, clock):
    """A reading with an unsent reply, a photo, and a catalogue of the deployment's own."""
    receive(installation.database, Incoming("africastalking", "1", OPERATOR, "V 12.6 NOTE ९ é\0"), clock())
    with installation.database.write() as connection:
        photos.store_photo(connection, random.Random(1).randbytes(300_000), "a.jpg", clock(), site_id=site.id)
    (installation.settings.home / "locale").mkdir()
    (installation.settings.home / "locale/rw.po").write_text('msgid "Yes"\nmsgstr "Yego"\n')
    return installation


@pytest.fixture
def every_table_filled(filled, clock):
    """A made-up row in each table that has none, so that a new table is tested without a word here."""
    samples = {str: "ü\\'", int: 1, float: 0.1, bool: True, bytes: b"\0\xff", dt.date: dt.date(2026, 6, 5)}
    with filled.database.write() as connection:
        for table in all_tables().sorted_tables:
            if not connection.execute(table.select().limit(1)).first():
                kinds = {c.name: getattr(c.type, "impl", c.type) for c in table.c}
                row = {
                    n: clock() if isinstance(k, sa.DateTime) else samples[k.python_type]
                    for n, k in kinds.items()
                }
                connection.execute(table.insert(), row)
    return filled


@pytest.fixture
def everything():
    def read(database):
        with database.read() as connection:
            return {t.name: set(connection.execute(t.select())) for t in all_tables().sorted_tables}

    return read
