"""`jualog sheet`: print a site's blank month."""

import json
from pathlib import Path

import click

from jualog.cli._shared import OUTPUT_FILE, open_site
from records.month import Month
from templates.sheet import blank_sheet_pdf, sheet_code, sheet_layout
from templates.sheet.code import PAPERS

_LETTER_COUNTRIES = {"US", "CA", "MX", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "SV", "NI", "DO", "PR", "BZ"}


@click.command()
@click.argument("code")
@click.argument("month")
@click.option("-o", "--output", type=OUTPUT_FILE, help="The PDF to write.  [default: CODE-MONTH-sheet.pdf]")
@click.option("--layout", type=OUTPUT_FILE, help="Also write where each box lies, as JSON in millimetres.")
@click.option(
    "--paper",
    type=click.Choice(PAPERS, case_sensitive=False),
    help="[default: the size that is usual in the site's country]",
)
def command(code: str, month: str, output: Path | None, layout: Path | None, paper: str | None) -> None:
    """Print a site's blank sheet for a MONTH such as 2026-06.

    The two pages are the two sides of one leaf.
    """
    chosen = Month.parse(month)
    _, site = open_site(code)
    paper = paper or ("letter" if site.country in _LETTER_COUNTRIES else "a4")
    output = output or Path(f"{site.code}-{chosen}-sheet.pdf")
    output.write_bytes(blank_sheet_pdf(site, chosen, paper))
    if layout:
        layout.write_text(
            json.dumps(sheet_layout(sheet_code(site, chosen, paper)).as_json()), encoding="utf-8"
        )
    click.echo(f"Wrote {output}. Print it on both sides of one {paper.capitalize()} leaf.")
