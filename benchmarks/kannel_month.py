"""Text a daily CSV through a real Kannel into a real server, print the replies and count the warnings.

    python -m benchmarks.kannel_month daily.csv --timezone Africa/Kigali --country RW

The file has the columns of `jualog export`: date, time, volts or soc, and any of the meters.
"""

import csv
import datetime as dt
import tempfile
from collections import Counter
from decimal import Decimal
from pathlib import Path

import click
import phonenumbers

from benchmarks.real_kannel import NOT_INSTALLED, Kannel, Phone
from benchmarks.real_server import serving
from evaluation.findings import Severity
from ingest.evaluating import day_evaluation
from jualog.installation import Installation
from jualog.settings import Settings
from records.db.people import add_contact
from records.db.readings import load_readings
from records.db.sites import add_site
from records.fields import METERS
from records.site import Site
from records.site_settings import site_from_settings

KEYWORDS = {"volts": "V", "soc": "SOC", "pv": "PV", "gen": "GEN", "ac": "AC", "dc": "DC"}


@click.command(help=__doc__)
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--timezone", default="Africa/Kigali", show_default=True)
@click.option("--country", default="RW", show_default=True)
@click.option("--volts", default="48", show_default=True)
def main(file: Path, timezone: str, country: str, volts: str) -> None:
    if NOT_INSTALLED:
        raise click.ClickException(NOT_INSTALLED)
    rows = list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))
    given = {name for row in rows for name, value in row.items() if value}
    if "date" not in given:
        raise click.ClickException(f"{file} has no rows with a date.")
    settings = {"code": "REAL", "volts": volts, "timezone": timezone, "country": country}
    settings["gauge"] = "soc" if "soc" in given else "volts"
    settings["meters"] = ",".join(meter for meter in METERS if meter in given)
    site = site_from_settings(settings)
    example = phonenumbers.example_number_for_type(site.country, phonenumbers.PhoneNumberType.MOBILE)
    assert example
    operator = phonenumbers.format_number(example, phonenumbers.PhoneNumberFormat.E164)

    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        kannel = Kannel(Path(folder, "kannel"))
        variables = kannel.variables | {"HOME": folder}
        installation = Installation.open(Settings(variables))
        with installation.database.write() as connection:
            site = add_site(connection, site)
            add_contact(connection, operator, site)
        with serving(variables, kannel.jualog_port), kannel.running() as phone:
            for row in rows:
                counts.update(_text_a_day(installation, site, phone, operator, row))
        installation.database.close()
    for name in ("days", "days stored exactly", "warnings", "dangers", "SMS parts"):
        click.echo(f"{name}: {counts[name]}")


def _text_a_day(
    installation: Installation, site: Site, phone: Phone, operator: str, row: dict[str, str]
) -> dict[str, int]:
    sent = {name: row[name] for name in site.columns if row.get(name)}
    values = " ".join(f"{KEYWORDS[name]} {value}" for name, value in sent.items())
    text = " ".join(filter(None, [row["date"], row.get("time"), values]))
    phone.send(operator, text)
    reply = phone.receive()
    day = dt.date.fromisoformat(row["date"])
    with installation.database.read() as connection:
        severity = day_evaluation(connection, site, day).severity
        stored = next((reading.values for reading in load_readings(connection, site.id, day, day)), {})
    click.echo(f"> {text}\n< {reply.text}  [{severity.name.lower()}, {reply.parts} SMS]")
    return {
        "days": 1,
        "days stored exactly": all(stored.get(name) == Decimal(value) for name, value in sent.items()),
        "warnings": severity is Severity.WARNING,
        "dangers": severity is Severity.DANGER,
        "SMS parts": reply.parts,
    }


if __name__ == "__main__":
    main()
