"""`jualog equipment`: show or change a site's ratings and its appliance list."""

from typing import Any

import click

from jualog.cli._shared import open_site
from jualog.cli._worksheets import chosen_language, naming_flags, output_options, rating_options, show
from records.equipment import APPLIANCES, RATINGS


@click.command()
@click.argument("code")
@output_options
@click.option(
    "--appliance",
    "appliances",
    multiple=True,
    help="Like 'Lights: 20x18W 4h night'. Repeat it for each one; together they replace the list.",
)
@rating_options(RATINGS.values())
def command(code: str, appliances: tuple[str, ...], **options: Any) -> None:
    """Show or change a site's equipment. An empty value clears a rating."""
    from evaluation.electrician.worksheet import stored_value
    from jualog.electrician import change_equipment
    from records.equipment import appliances_of
    from templates.worksheets import equipment_page

    installation, site = open_site(code)
    language = chosen_language(site, options)
    texts = {name: options[name] for name in RATINGS if options[name] is not None}
    if appliances:
        texts[APPLIANCES] = "\n".join(appliances)
    if texts:
        with naming_flags(appliances="--appliance"), installation.database.write() as connection:
            site = change_equipment(connection, site, texts)
        if not (options["as_json"] or options["output"]):
            click.echo(f"Changed the equipment of {site.code}.")
            return
    ratings = {name: stored_value(site, name) if name in site.equipment else None for name in RATINGS}
    show(equipment_page(language, site), ratings | {APPLIANCES: list(map(str, appliances_of(site)))}, options)
