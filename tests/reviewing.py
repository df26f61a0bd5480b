"""Values to review, and sheets whose reading is given. The reader itself is tested in tests/ocr."""

import datetime as dt
import io
from decimal import Decimal
from types import SimpleNamespace

import sqlalchemy as sa

from ingest.paper import pages
from ingest.recording import Proposal, record
from ocr.results import Alternative, LogbookPicture, PageResult, ReadValue
from records.db import audit, entries
from records.db.readings import load_readings
from records.entry import Source
from records.month import Month
from templates.sheet import sheet_code

JUNE = Month(2026, 6)
NOW = dt.datetime(2026, 6, 5, 2, tzinfo=dt.UTC)


def give(database, site, field, values, channel="import", **options):
    """`values` are by the day of June; 0 is the last of May."""
    proposals = [
        Proposal(JUNE.first + dt.timedelta(day - 1), field, Decimal(text), text, **options)
        for day, text in values.items()
    ]
    with database.write() as connection:
        record(connection, site, proposals, Source(channel, NOW))


def held(database, site):
    with database.read() as connection:
        return entries.held_entries(connection, site.id)


def recorded(database, site, field):
    with database.read() as connection:
        readings = load_readings(connection, site.id, JUNE.first)
    return {each.day.day: str(each.values[field]) for each in readings if field in each.values}


def changes(database):
    with database.read() as connection:
        return connection.scalars(sa.select(audit.table.c.action).order_by(audit.table.c.id)).all()


def cell(day, field, value, doubt=None, or_else=(), confidence=0.6):
    alternatives = tuple(Alternative(Decimal(other), 0.3) for other in or_else)
    crop = f"crop {day} {field}".encode()
    return ReadValue(
        day, field, Decimal(value), confidence if doubt else 1.0, doubt, alternatives, (), lambda: crop
    )


def reader_finds(monkeypatch, *sheets):
    """Each sheet is its site, or None if its code is torn, and then its cells."""

    def find(sheet):
        return SimpleNamespace(code=sheet[0] and sheet_code(sheet[0], JUNE), cells=sheet[1:])

    def read(found, code, context=None):
        return PageResult(code, found.cells, (LogbookPicture(1, b"ink"),), (), lambda: b"overlay")

    monkeypatch.setattr(pages, "open_pages", lambda _: sheets)
    monkeypatch.setattr(pages, "find_sheet", find)
    monkeypatch.setattr(pages, "read_sheet", read)


def run_jobs(app):
    app.extensions["jualog"].jobs.run_waiting()


def upload(client, content=b"photo", name="sheet.jpg", **form):
    return client.post("/review/photos", data={"photos": (io.BytesIO(content), name), **form})
