"""`jualog logger`: what a data logger's file shows."""

from pathlib import Path
from typing import Any

import click

from ingest.logger.options import MAX_BYTES, LoggerOptions, check_size
from jualog.cli._shared import INPUT_FILE, OUTPUT_FILE, open_site
from jualog.cli._tables import questions_as_flags
from records.errors import JualogError


def _choice(*names: str) -> click.Choice[str]:
    return click.Choice(names, case_sensitive=False)


@click.command()
@click.argument("file", type=INPUT_FILE)
@click.option("-o", "--output", type=OUTPUT_FILE, help="The PDF to write.  [default: NAME-logger.pdf]")
@click.option("--site", "code", metavar="CODE", help="Take the bank, time zone and language from this site.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="ROLE=HEADING",
    help="What a column holds, like soc=State_of_charge. Repeat it. Roles: time, date, volts, amps, soc, "
    "temperature, battery_power, charge_power, discharge_power, charge_amps, discharge_amps, the kWh "
    "counters pv, gen, ac and dc, and their powers, like pv_power.",
)
@click.option("--record", is_flag=True, help="Also fill the blanks in the site's daily readings.")
@click.option("--volts", type=click.IntRange(2, 1000), help="The lead-acid bank's nominal voltage.")
@click.option("--bank-ah", type=click.IntRange(1, 1_000_000), help="The bank's capacity.")
@click.option("--timezone", metavar="Africa/Kigali", help="Without a site: where to show UTC times.")
@click.option("--date-order", type=_choice("dmy", "mdy", "ymd"), help="Settles dates like 05/06/26.")
@click.option("--decimal-mark", type=_choice("point", "comma"), help="Settles numbers like 1,205.")
@click.option("--encoding", metavar="NAME", help="Of a file that is not Unicode, like cp1252.")
@click.option("--paper", type=_choice("a4", "letter"), default="a4", show_default=True)
@click.option("--language", "language_code", help="Print in this language.  [default: the site's]")
def command(
    file: Path,
    output: Path | None,
    code: str | None,
    record: bool,
    volts: int | None,
    bank_ah: int | None,
    paper: str,
    language_code: str | None,
    **answers: Any,
) -> None:
    """Draw the standard pages of a data logger's CSV file."""
    if record and not code:
        raise click.UsageError("--record needs --site.")
    if code and answers["timezone"]:
        raise click.UsageError("A site has its own time zone. Give --site or --timezone.")
    check_size(file.stat().st_size)
    output = output or Path(f"{file.stem}-logger.pdf")
    if output.exists() and output.samefile(file):
        raise JualogError("The PDF would overwrite the logger's file. Give another name after -o.")
    installation, site = open_site(code) if code else (None, None)

    from evaluation.logger.battery import Bank
    from jualog.logger_pages import logger_pages, summary_lines

    with questions_as_flags(), file.open("rb") as opened:
        pages = logger_pages(
            opened.read(MAX_BYTES + 1),
            file.name,
            site,
            LoggerOptions(**answers),
            bank=Bank(volts, bank_ah),
            paper=paper,
            language_code=_known(language_code),
        )
    output.write_bytes(pages.pdf())
    click.echo("\n".join([*summary_lines(pages), f"Wrote {output}"]))
    if record and installation and site:
        from ingest.logger.filling import fill_readings
        from records.entry import Source

        source = Source("import", installation.now(), author=file.name)
        with installation.database.write() as connection:
            filled = fill_readings(connection, site, pages.log, source)
        click.echo("\n".join(filled.lines()))


def _known(code: str | None) -> str | None:
    from messaging.language import language_codes

    if code and code.lower() not in language_codes():
        raise JualogError(f"There is no language {code!r}. Choose from {', '.join(language_codes())}.")
    return code and code.lower()
