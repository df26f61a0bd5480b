"""`jualog generator`: how long should the generator run?"""

from typing import Any

import click

from jualog.cli._shared import open_site, parse_day
from jualog.cli._worksheets import chosen_language, naming_flags, output_options, show
from records.errors import JualogError


@click.command()
@click.argument("code")
@click.option("--serviced", metavar="HOURS", help="Record a service, with what the hour meter showed.")
@click.option("--on", metavar="DATE", help="The day of that service.  [default: today]")
@click.option("--remove-service", metavar="DATE", help="Remove the service of this day.")
@output_options
def command(
    code: str, serviced: str | None, on: str | None, remove_service: str | None, **options: Any
) -> None:
    """Generator run time, loading, service and design."""
    from ingest.worksheets import generator_worksheet
    from jualog.electrician import record_service
    from records.db import generator_services
    from templates.worksheets import worksheet_page

    if on and serviced is None:
        raise JualogError("--on is the day of a service, so it needs --serviced.")
    installation, site = open_site(code)
    language, today = chosen_language(site, options), site.local(installation.now()).date()
    if serviced is not None or remove_service:
        with naming_flags(hour_meter="--serviced", day="--on"), installation.database.write() as connection:
            day = parse_day(remove_service) if remove_service else None
            if day and not generator_services.remove_service(connection, site.id, day):
                raise JualogError(f"{site.code} has no service on {day}.")
            if serviced is not None:
                record_service(connection, site, serviced, parse_day(on) if on else today, today)
    with installation.database.read() as connection:
        sheet = generator_worksheet(connection, site, today)
        services = generator_services.services_of_site(connection, site.id)
    book = [{"day": str(each.day), "hour_meter": each.hour_meter} for each in services]
    show(worksheet_page(language, sheet), sheet.as_json() | {"services": book}, options)
