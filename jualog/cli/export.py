"""`jualog export`: a site's readings as a file."""

import datetime as dt
from pathlib import Path

import click

from jualog.cli._shared import open_site, parse_day
from jualog.cli._tables import choose_format, deliver, export_options
from records.errors import JualogError


@click.command()
@click.argument("code")
@export_options
@click.option("--from", "first", metavar="DATE", help="The first day, like 2026-06-01.")
@click.option("--to", "last", metavar="DATE", help="The last day.")
def command(
    code: str, file_format: str | None, output: Path | None, bom: bool, first: str | None, last: str | None
) -> None:
    """Export a site's recorded values, a row for each date."""
    from ingest.tables.export_readings import export_readings
    from records.db.readings import load_readings

    file_format = choose_format(file_format, output)
    start, end = parse_day(first) if first else dt.date.min, parse_day(last) if last else dt.date.max
    if start > end:
        raise JualogError("--from is later than --to.")
    installation, site = open_site(code)
    with installation.database.read() as connection:
        readings = load_readings(connection, site.id, start, end)
    deliver(export_readings(readings, file_format, bom=bom), output)
