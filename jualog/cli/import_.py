"""`jualog import`: a site's readings from a file."""

import json
from pathlib import Path
from typing import Any

import click

from jualog.cli._shared import INPUT_FILE, open_site
from jualog.cli._tables import import_options, list_problems, list_some, questions_as_flags
from records.errors import JualogError


@click.command()
@click.argument("code")
@click.argument("file", type=INPUT_FILE)
@import_options
@click.option("--month", metavar="2026-06", help="For rows that give only the day.")
@click.option(
    "--decimal-mark",
    type=click.Choice(["point", "comma"], case_sensitive=False),
    help="Settles numbers like 1,205.",
)
@click.option("--trust", is_flag=True, help="Take doubtful values as confirmed, to move a whole export.")
def command(code: str, file: Path, dry_run: bool, as_json: bool, **answers: Any) -> None:
    """Import a site's readings from CSV, XLSX or JSON.

    Good rows are saved even if others are refused, and a second import adds nothing.
    """
    from ingest.tables.import_readings import import_readings, open_readings
    from ingest.tables.options import Options
    from ingest.tables.reader import read_file
    from records.entry import Source

    installation, site = open_site(code)
    options = Options(**answers)
    data, database = open_readings(read_file(file), options), installation.database
    source = Source("import", installation.now(), author=file.name)
    with questions_as_flags(), database.read() if dry_run else database.write() as connection:
        report = import_readings(connection, site, data, source, options, dry_run=dry_run)
    list_problems(report.ignored_columns, report.remarks, report.held, report.refused)
    if as_json:
        click.echo(json.dumps(report.as_json()))
    elif report.days:
        list_some(report.corrected)
        click.echo(report.summary())
    if not report.days:
        raise JualogError(f"{file.name} holds no readings that could be imported.")
