"""`jualog import-sites`: sites and their people from a file."""

import json
from pathlib import Path
from typing import Any

import click

from jualog.cli._shared import INPUT_FILE, open_installation
from jualog.cli._tables import import_options, list_problems, list_some, questions_as_flags
from records.errors import JualogError


@click.command()
@click.argument("file", type=INPUT_FILE)
@import_options
def command(file: Path, dry_run: bool, as_json: bool, **answers: Any) -> None:
    """Add or change sites and their people from CSV, XLSX or JSON.

    A row for each site or each person. The columns are code, the options of `jualog site add`, and phone,
    role and person_name.
    """
    from ingest.tables.import_sites import import_sites, open_sites
    from ingest.tables.options import Options
    from ingest.tables.reader import read_file

    options = Options(**answers)
    data, database = open_sites(read_file(file), options), open_installation().database
    with questions_as_flags(), database.read() if dry_run else database.write() as connection:
        report = import_sites(connection, data, options, dry_run=dry_run)
    list_problems(report.ignored_columns, report.remarks, report.refused)
    if as_json:
        click.echo(json.dumps(report.as_json()))
    elif report.has_sites:
        list_some(
            [
                f"{code}: {setting} {new!r} replaces {old!r}."
                for code, changes in report.changed.items()
                for setting, (old, new) in changes.items()
            ]
        )
        click.echo(report.summary())
    if not report.has_sites:
        raise JualogError(f"{file.name} holds no sites that could be imported.")
