"""`jualog sizing`: is the system still big enough?"""

from typing import Any

import click

from jualog.cli._shared import open_site
from jualog.cli._worksheets import chosen_language, output_options, show


@click.command()
@click.argument("code")
@click.option("--add", metavar="APPLIANCE", help="Also tell whether this would fit, like '100W 5h'.")
@output_options
def command(code: str, add: str | None, **options: Any) -> None:
    """Check battery, panels, inverter, cables and fuses."""
    from ingest.worksheets import sizing_worksheet
    from jualog.electrician import read_addition
    from templates.worksheets import worksheet_page

    added = None if add is None else read_addition(add)
    installation, site = open_site(code)
    with installation.database.read() as connection:
        sheet = sizing_worksheet(connection, site, site.local(installation.now()).date(), added)
    show(worksheet_page(chosen_language(site, options), sheet), sheet.as_json(), options)
