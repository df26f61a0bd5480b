import click

from jualog.cli._shared import open_installation


@click.command()
@click.argument("numbers", nargs=-1, type=click.IntRange(1, 2**62), metavar="[MESSAGE]...")
def command(numbers: tuple[int, ...]) -> None:
    """Handle kept messages again, or list them.

    Messages are kept when their sender is unknown, when they pass a limit, and when Jualog fails on them.
    """
    from ingest.inbox import REPLAYABLE, replay
    from records.db.messages import messages_with_outcome

    installation = open_installation()
    for number in numbers:
        receipt = replay(installation.database, number, installation.now())
        click.echo(f"{number} {receipt.message.outcome} {receipt.reply or ''}")
    if numbers:
        return
    with installation.database.read() as connection:
        kept = [message for outcome in REPLAYABLE for message in messages_with_outcome(connection, outcome)]
    for message in sorted(kept, key=lambda message: message.id):
        when = f"{message.received_at:%Y-%m-%d %H:%M} UTC"
        click.echo(f"{message.id} {when} {message.outcome} {message.sender!r} {message.incoming.text[:80]!r}")
    if not kept:
        click.echo("No messages are waiting for a replay.", err=True)
