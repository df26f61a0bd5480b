"""`jualog ussd`: a USSD session in the terminal."""

import sys
import uuid
from collections.abc import Iterator

import click

from jualog.cli._shared import open_installation
from jualog.cli.sms import parse_moment


@click.command()
@click.argument("phone")
@click.argument("inputs", nargs=-1)
@click.option("--ahead", default="", metavar="KEYS", help="Answers dialled with the code, like 1*12*6.")
@click.option(
    "--at", metavar="TIME", help="When it is dialled, like 2026-06-05T05:10:00+03:00. Default: now."
)
def command(phone: str, inputs: tuple[str, ...], ahead: str, at: str | None) -> None:
    """Dial as PHONE, answer the screens with INPUTS, and print each screen.

    Without INPUTS, a terminal asks for them. This is the path that a real session takes, so what
    is saved is recorded.
    """
    from ingest.ussd.session import Request, answer_request

    installation = open_installation()
    fixed_time = parse_moment(at) if at else None
    session_id, text = uuid.uuid4().hex, ahead
    answers = _echoed(inputs) if inputs or not sys.stdin.isatty() else _asked()
    while True:
        request = Request("cli", session_id, phone, text)
        screen = answer_request(installation.database, request, fixed_time or installation.now())
        click.echo(screen)
        if screen.startswith("END") or (keys := next(answers, None)) is None:
            return
        text = f"{text}*{keys}" if text else keys


def _echoed(inputs: tuple[str, ...]) -> Iterator[str]:
    for keys in inputs:
        click.echo(f"> {keys}")
        yield keys


def _asked() -> Iterator[str]:
    while True:
        yield click.prompt(">", prompt_suffix=" ")
