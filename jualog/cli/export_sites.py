"""`jualog export-sites`: sites and their people as a file."""

from pathlib import Path

import click

from jualog.cli._shared import open_installation
from jualog.cli._tables import choose_format, deliver, export_options


@click.command()
@export_options
def command(file_format: str | None, output: Path | None, bom: bool) -> None:
    """Export every site with its people, as `jualog import-sites` reads them."""
    from ingest.tables.export_sites import export_sites
    from records.db.sites import all_sites

    file_format = choose_format(file_format, output)
    with open_installation().database.read() as connection:
        data = export_sites(connection, all_sites(connection), file_format, bom=bom)
    deliver(data, output)
