"""`jualog export-crops`: reviewed handwriting as labelled training data."""

from pathlib import Path

import click

from jualog.cli._shared import OUTPUT_FILE, open_installation


@click.command()
@click.option("-o", "--output", type=OUTPUT_FILE, required=True, help="The zip file to write.")
@click.option("--site", "codes", metavar="CODE", multiple=True, help="Only this site. May be repeated.")
def command(output: Path, codes: tuple[str, ...]) -> None:
    """Export the crops that a person confirmed or corrected, with labels.csv."""
    import sqlalchemy as sa

    from jualog.review.labelled_crops import write_crops
    from records.db import sites

    with open_installation().database.read() as connection:
        ids = [sites.get_site(connection, code).id for code in codes]
        with output.open("wb") as file:
            count = write_crops(connection, sites.table.c.id.in_(ids) if ids else sa.true(), file)
    click.echo(f"Wrote {output} with {count:,} crop{'' if count == 1 else 's'}.", err=True)
