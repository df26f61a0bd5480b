import datetime as dt
import uuid

import click

from jualog.cli._shared import open_installation
from records.errors import JualogError
from records.message import Incoming, Outcome


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("phone")
@click.argument("text")
@click.option("--at", metavar="TIME", help="When it arrives, like 2026-06-05T05:10:00+03:00. Default: now.")
def command(phone: str, text: str, at: str | None) -> None:
    """Handle TEXT as if PHONE had sent it, and print the reply.

    This is the path that a real SMS takes, so the readings are recorded.
    """
    from ingest.inbox import receive

    installation = open_installation()
    now = parse_moment(at) if at else installation.now()
    receipt = receive(installation.database, Incoming("cli", uuid.uuid4().hex, phone, text), now)
    if receipt.message.outcome is Outcome.WAITING:  # it named the month of a photo that we had asked about
        from ingest.photo_messages import answer_photos

        receipt = answer_photos(installation.database, receipt.message.id, now) or receipt
    if receipt.reply:
        click.echo(receipt.reply)
    if receipt.message.outcome is Outcome.FAILED:
        raise JualogError(f"The text made Jualog fail. It is kept as message {receipt.message.id}.")


def parse_moment(text: str) -> dt.datetime:
    try:
        moment = dt.datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None or not 2000 < moment.year < 2100:
        raise JualogError(f"--at {text!r} is not a time with its offset, like 2026-06-05T05:10:00+03:00.")
    return moment
