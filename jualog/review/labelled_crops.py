"""Crops whose value a person has confirmed or corrected, as data to train a reader on."""

import zipfile
from collections.abc import Iterator
from typing import IO, Final

import sqlalchemy as sa

from ingest.recording import RELEASED
from ingest.tables.writer import Written, write_table
from jualog.review.deciding import REVIEWED, is_open
from records.db import entries, photos, review
from records.db.sites import site_by_id
from records.entry import Entry, value_text

COLUMNS: Final = ("file", "label", "read_as", "outcome", "route", "site", "date", "field", "reviewed_at")


def write_crops(connection: sa.Connection, of_sites: sa.ColumnElement[bool], file: IO[bytes]) -> int:
    """Write a zip of pictures with `labels.csv`, a picture at a time, and count them."""
    rows: list[dict[str, Written]] = []
    with zipfile.ZipFile(file, "w") as archive:
        for site_id in review.sites_with_pages(connection, of_sites):
            code = site_by_id(connection, site_id).code
            for entry in _reviewed(connection, site_id):
                name = f"crops/{code}-{entry.day}-{entry.field}-{entry.crop_id}.jpg"
                picture = sa.select(photos.crops.c.content).where(photos.crops.c.id == entry.crop_id)
                archive.writestr(name, connection.execute(picture).scalar_one())
                rows.append({"file": name, "site": code, **_label(connection, entry)})
        labels = write_table(COLUMNS, rows, "csv", sheet="", bom=False)
        archive.writestr("labels.csv", labels, zipfile.ZIP_DEFLATED)
    return len(rows)


def _label(connection: sa.Connection, entry: Entry) -> dict[str, Written]:
    read = entry
    while "confirms" in read.detail and (earlier := entries.get_entry(connection, read.detail["confirms"])):
        read = earlier
    return {
        "label": value_text(entry.value),
        "read_as": value_text(read.value),
        "outcome": "confirmed" if read.value == entry.value else "corrected",
        "route": "review" if entry.detail.get(REVIEWED) else entry.source.channel,
        "date": entry.day,
        "field": entry.field,
        "reviewed_at": entry.source.at.isoformat(timespec="seconds"),
    }


def _reviewed(connection: sa.Connection, site_id: int) -> Iterator[Entry]:
    for entry in review.confirmed_with_crops(connection, site_id):
        if is_open(connection, entry) and not entry.detail.get(RELEASED):
            yield entry
