"""`jualog report`: print a month or a year."""

from pathlib import Path

import click

from jualog.cli._shared import OUTPUT_FILE, open_site
from records.errors import JualogError


@click.command()
@click.argument("code")
@click.argument("period")
@click.option("-o", "--output", type=OUTPUT_FILE, help="The PDF to write.  [default: CODE-PERIOD-report.pdf]")
@click.option(
    "--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4", show_default=True
)
@click.option("--language", "language_code", help="Print in this language.  [default: the site's]")
def command(code: str, period: str, output: Path | None, paper: str, language_code: str | None) -> None:
    """Print the report for a month (2026-06) or a year (2026)."""
    from jualog import reports
    from messaging.language import language_codes

    when = reports.parse_period(period)
    installation, site = open_site(code)
    language_code = language_code and language_code.lower()
    if language_code and language_code not in language_codes():
        raise JualogError(
            f"There is no language {language_code!r}. Choose from {', '.join(language_codes())}."
        )
    with installation.database.read() as connection:
        report = reports.report(connection, site, when, language_code)
    if report.context["empty"]:
        click.echo(f"{site.code} has no readings for {when}, so the report is empty.", err=True)
    output = output or Path(f"{site.code}-{when}-report.pdf")
    output.write_bytes(report.pdf(paper))
    click.echo(f"Wrote {output}")
