"""`jualog capacity`: how much battery is left?"""

from typing import Any

import click

from jualog.cli._shared import open_site
from jualog.cli._worksheets import chosen_language, naming_flags, output_options, rating_options, show
from records.capacity_test import MEASURES, STAGES
from records.errors import JualogError


@click.command()
@click.argument("code")
@click.option("--started-at", metavar="TIME", help="Begins a test. Like '2026-06-05 09:30', or now.")
@click.option("--ended-at", metavar="TIME", help="When the power cut out.")
@click.option("--recovered-at", metavar="TIME", help="When the battery was back at its charge voltage.")
@rating_options(MEASURES.values())
@click.option(
    "--remove", type=click.IntRange(1, 2**62), metavar="ID", help="Remove a test; --json lists them."
)
@output_options
def command(code: str, remove: int | None, **options: Any) -> None:
    """Record a battery capacity test, and show the results.

    Give a whole test at once, or a stage at a time: later stages go to the test that is under way.
    """
    from ingest.worksheets import capacity_worksheet
    from jualog.electrician import record_test
    from records.db.capacity_tests import remove_test, tests_of_site, waiting_test
    from templates.worksheets import worksheet_page

    installation, site = open_site(code)
    language, now = chosen_language(site, options), installation.now()
    texts = {name: options[name] for name in (*STAGES, *MEASURES) if options[name] is not None}
    if texts or remove:
        with naming_flags(), installation.database.write() as connection:
            if remove and not remove_test(connection, site.id, remove):
                raise JualogError(f"{site.code} has no capacity test {remove}.")
            if texts:
                test = None if "started_at" in texts else waiting_test(connection, site.id, now)
                record_test(connection, site, test, texts, now)
    with installation.database.read() as connection:
        sheet = capacity_worksheet(connection, site, site.local(now).date())
        tests = tests_of_site(connection, site.id)
    listed = []
    for each in tests:
        times = {name: (at := getattr(each, name)) and site.local(at).isoformat() for name in STAGES}
        listed.append({"id": each.id, **times, **each.values})
        if each.ended_at is None:
            click.echo(f"Test {each.id} is under way. Finish it with --ended-at.", err=True)
    show(worksheet_page(language, sheet, tests), sheet.as_json() | {"tests": listed}, options)
