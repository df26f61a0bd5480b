"""What several commands need."""

import datetime as dt
from pathlib import Path
from typing import TYPE_CHECKING

import click

from records.errors import JualogError
from records.site import Site

if TYPE_CHECKING:
    from jualog.installation import Installation

OUTPUT_FILE = click.Path(dir_okay=False, writable=True, path_type=Path)
INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def open_installation() -> "Installation":
    from jualog.installation import Installation

    installation = Installation.open()
    click.get_current_context().call_on_close(installation.database.close)
    return installation


def open_site(code: str) -> tuple["Installation", Site]:
    from records.db.sites import get_site

    installation = open_installation()
    with installation.database.read() as connection:
        return installation, get_site(connection, code)


def parse_day(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise JualogError(f"{text!r} is not a date. Write it like 2026-06-05.") from None
