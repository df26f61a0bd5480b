"""A site's recorded values, a row for each date."""

from collections.abc import Sequence

from ingest.tables.reading_columns import NEW_METERS
from ingest.tables.writer import Written, json_row, write_table
from records.entry import get_value
from records.fields import COUNTERS, FIELDS
from records.reading import Reading


def export_readings(readings: Sequence[Reading], file_format: str, *, bom: bool = False) -> bytes:
    columns, rows = _table(readings)
    return write_table(columns, rows, file_format, sheet="Readings", bom=bom)


def reading_rows(readings: Sequence[Reading]) -> list[dict[str, str | float | None]]:
    """The objects of the JSON export."""
    return [json_row(row) for row in _table(readings)[1]]


def _table(readings: Sequence[Reading]) -> tuple[list[str], list[dict[str, Written]]]:
    has_new_meters = any(reading.new_meters for reading in readings)
    rows = []
    for reading in readings:
        row: dict[str, Written] = {"date": reading.day}
        for field in FIELDS:
            value = get_value(reading, field)
            row[field] = reading.new_meters.get(field) if value is None else value
        if has_new_meters:
            new = reading.new_meters
            row[NEW_METERS] = " ".join(f"{name}={new[name]:f}" for name in COUNTERS if name in new) or None
        rows.append(row)
    return ["date", *FIELDS, *([NEW_METERS] if has_new_meters else [])], rows
