"""`jualog sheet`: print a site's blank month."""

import json
from pathlib import Path

import click

from jualog.cli._shared import OUTPUT_FILE, open_site
from records.month import Month
from templates.sheet import blank_sheet_pdf, sheet_code, sheet_layout
from templates.sheet.code import KINDS, PAPERS
from templates.sheet.kinds import file_name, page_count

_LETTER_COUNTRIES = {"US", "CA", "MX", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "SV", "NI", "DO", "PR", "BZ"}


@click.command()
@click.argument("code")
@click.argument("month")
@click.option(
    "--kind",
    type=click.Choice(KINDS, case_sensitive=False),
    default="readings",
    show_default=True,
    help="Readings in digit boxes, the maintenance checklist, or readings in a plain ruled table.",
)
@click.option(
    "-o",
    "--output",
    type=OUTPUT_FILE,
    help="The PDF to write.  [default: CODE-MONTH-sheet.pdf, or the kind for sheet]",
)
@click.option("--layout", type=OUTPUT_FILE, help="Also write where each box lies, as JSON in millimetres.")
@click.option(
    "--paper",
    type=click.Choice(PAPERS, case_sensitive=False),
    help="[default: the size that is usual in the site's country]",
)
def command(
    code: str, month: str, kind: str, output: Path | None, layout: Path | None, paper: str | None
) -> None:
    """Print a site's blank sheet for a MONTH such as 2026-06.

    The two pages are the two sides of one leaf. The checklist is one page.
    """
    chosen = Month.parse(month)
    _, site = open_site(code)
    paper = paper or ("letter" if site.country in _LETTER_COUNTRIES else "a4")
    output = output or Path(f"{site.code}-{chosen}-{file_name(kind)}.pdf")
    output.write_bytes(blank_sheet_pdf(site, chosen, paper, kind))
    if layout:
        layout.write_text(
            json.dumps(sheet_layout(sheet_code(site, chosen, paper, kind=kind)).as_json()), encoding="utf-8"
        )
    sides = "one side" if page_count(kind) == 1 else "both sides"
    click.echo(f"Wrote {output}. Print it on {sides} of one {paper.capitalize()} leaf.")
