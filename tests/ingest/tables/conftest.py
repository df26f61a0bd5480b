import datetime as dt
import io

import openpyxl
import pytest

from ingest.tables.import_readings import import_readings
from ingest.tables.options import Options
from records.db.readings import load_readings
from records.entry import Source

NOW = dt.datetime(2026, 9, 1, 9, tzinfo=dt.UTC)


@pytest.fixture
def source():
    return Source("import", NOW, author="file")


@pytest.fixture
def take(database, site, source):
    """Import text or bytes into KAP."""

    def run(data, dry_run=False, **options):
        data = data.encode() if isinstance(data, str) else data
        with database.write() as connection:
            return import_readings(connection, site, data, source, Options(**options), dry_run=dry_run)

    return run


@pytest.fixture
def stored(database, site):
    """KAP's readings; or one number of them as text, by ISO date."""

    def load(field=None):
        with database.read() as connection:
            readings = load_readings(connection, site.id)
        if field is None:
            return readings
        return {str(r.day): f"{r.values[field]:f}" for r in readings if field in r.values}

    return load


@pytest.fixture
def workbook():
    def build(formats=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name.replace("_", " "))
            for row in rows:
                sheet.append(row)
            for address, number_format in (formats or {}).items():
                sheet[address].number_format = number_format
        file = io.BytesIO()
        book.save(file)
        return file.getvalue()

    return build
