"""What the commands that import and export tables share."""

import shlex
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from ingest.tables.table import FileQuestion, shown
from jualog.cli._shared import OUTPUT_FILE
from records.errors import JualogError

FORMATS = ("csv", "json", "xlsx")
MOST_LISTED = 50
Command = Callable[..., None]


def import_options(function: Command) -> Command:
    options = [
        click.option("--dry-run", is_flag=True, help="Show what would happen, and save nothing."),
        click.option("--json", "as_json", is_flag=True, help="Print the whole report as JSON."),
        click.option(
            "--date-order",
            type=click.Choice(["dmy", "mdy", "ymd"], case_sensitive=False),
            help="Whether 05/06/26 starts with the day, the month or the year.",
        ),
        click.option("--sheet", metavar="NAME", help="Read only this sheet of a workbook."),
        click.option("--encoding", metavar="NAME", help="Of a text file that is not Unicode, like cp1252."),
    ]
    for option in reversed(options):
        function = option(function)
    return function


def export_options(function: Command) -> Command:
    options = [
        click.option(
            "--format",
            "file_format",
            type=click.Choice(FORMATS, case_sensitive=False),
            help="[default: by the file's name, else csv]",
        ),
        click.option(
            "-o", "--output", type=OUTPUT_FILE, help="The file to write.  [default: standard output]"
        ),
        click.option(
            "--bom", is_flag=True, help="Mark a CSV file as UTF-8, so that Excel shows its accents."
        ),
    ]
    for option in reversed(options):
        function = option(function)
    return function


@contextmanager
def questions_as_flags() -> Iterator[None]:
    try:
        yield
    except FileQuestion as error:
        flag = "--" + error.option.replace("_", "-")
        answers = [
            f"  {flag} {shlex.quote(answer)}" + ("" if meaning == answer else f"   ({meaning})")
            for answer, meaning in error.choices.items()
        ]
        advice = "\n".join(["one of:", *answers]) if answers else f"{flag}."
        raise JualogError(f"{error.question} Nothing was saved. Run this again with {advice}") from error


def list_problems(ignored_columns: Mapping[str, str], *groups: Sequence[object]) -> None:
    ignored = [f"Column {shown(heading)} is ignored: {why}." for heading, why in ignored_columns.items()]
    for group in (ignored, *groups):
        list_some(group, err=True)


def list_some(lines: Sequence[object], *, err: bool = False) -> None:
    for line in lines[:MOST_LISTED]:
        click.echo(str(line), err=err)
    if len(lines) > MOST_LISTED:
        click.echo(f"... and {len(lines) - MOST_LISTED} more. --json lists them all.", err=err)


def choose_format(file_format: str | None, output: Path | None) -> str:
    suffix = output.suffix.lower().lstrip(".") if output else ""
    file_format = file_format or (suffix if suffix in FORMATS else "csv")
    if file_format == "xlsx" and output is None:
        raise JualogError("XLSX needs a file: add -o FILE.xlsx.")
    return file_format


def deliver(data: bytes, output: Path | None) -> None:
    if output is None or str(output) == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        output.write_bytes(data)
        click.echo(f"Wrote {output}", err=True)
