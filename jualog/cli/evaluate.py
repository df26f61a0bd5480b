"""`jualog evaluate`: the guide's evaluation of a day, a month or a year."""

import json
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from jualog.cli._shared import open_site, parse_day
from records.month import Month
from records.site import Site

if TYPE_CHECKING:
    from evaluation.averages import Averages
    from evaluation.findings import Finding
    from evaluation.short_term import DayEvaluation

_UNITS = {
    "volts": "V",
    "soc": "%",
    "pv_share": "%",
    "losses": "%",
    "pv_yield": "kWh/kWp a day",
    "fuel": "litres a month",
    "system_fuel": "litres/kWh",
    "generator_fuel": "litres/kWh",
    "gfc": "litres/kWh",
    "rec": "%",
    "hsep": "%",
}


@click.command()
@click.argument("code")
@click.option("--date", "day", metavar="2026-06-05", help="One morning.")
@click.option("--month", metavar="2026-06", help="A month's averages.")
@click.option("--year", metavar="2026", help="A year's averages.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON and nothing else.")
def command(code: str, day: str | None, month: str | None, year: str | None, as_json: bool) -> None:
    """Evaluate a day, a month or a year at a site."""
    from evaluation.long_term import MonthEvaluation, YearEvaluation
    from evaluation.short_term import DayEvaluation
    from ingest import evaluating
    from jualog.reports import parse_year

    if [day, month, year].count(None) != 2:
        raise click.UsageError("Give one of --date, --month and --year.")
    installation, site = open_site(code)
    evaluation: DayEvaluation | MonthEvaluation | YearEvaluation
    with installation.database.read() as connection:
        if day is not None:
            evaluation = evaluating.day_evaluation(connection, site, parse_day(day))
        elif month is not None:
            evaluation = evaluating.month_evaluation(connection, site, Month.parse(month))
        else:
            evaluation = evaluating.year_evaluation(connection, site, parse_year(year or ""))
    if as_json:
        click.echo(json.dumps(evaluation.as_json(), indent=2))
        return
    lines = list(
        _day(site, evaluation) if isinstance(evaluation, DayEvaluation) else _period(evaluation.averages)
    )
    if isinstance(evaluation, YearEvaluation):
        figures = evaluation.key_figures.as_json()
        lines += (_line(name, value) for name, value in figures.items() if value is not None)
    click.echo("\n".join([f"{site.code} {day or month or year}", *(lines or ["  No readings."])]))
    for finding in evaluation.findings:
        click.echo(_told(site, finding))


def _line(name: str, value: float) -> str:
    return f"  {name:16}{value:9.{3 if name == 'system_fuel' else 2}f} {_UNITS.get(name, 'kWh a day')}"


def _day(site: Site, evaluation: "DayEvaluation") -> Iterator[str]:
    if evaluation.level is not None:
        yield f"{_line(site.gauge, evaluation.level)} ({evaluation.zone})"
    yield from (_line(name, value) for name, value in evaluation.daily.as_json().items() if value is not None)
    if evaluation.battery:
        battery, energy = ", ".join(map(str, evaluation.battery)), ", ".join(evaluation.load_generation)
        yield f"  The guide's scenarios: battery {battery}; load and generation {energy or 'none'}"


def _period(averages: "Averages") -> Iterator[str]:
    from evaluation.averages import COLUMNS

    for name in (name for name in COLUMNS if name in averages.values):
        figure = _line(name, float(averages.values[name]))
        yield f"{figure:44}from {averages.coverage(name):3.0f}% of the days"


def _told(site: Site, finding: "Finding") -> str:
    from messaging.advice import sentences, title
    from messaging.language import language

    words = language(site.language)
    text = textwrap.fill(
        " ".join(sentences(words, site, finding)), 100, initial_indent="  ", subsequent_indent="  "
    )
    return f"\n{finding.severity.name}: {title(words, finding)}\n{text}"
