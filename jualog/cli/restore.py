from pathlib import Path

import click

from jualog.cli._shared import INPUT_FILE
from jualog.cli._upkeep import contents


@click.command()
@click.argument("file", type=INPUT_FILE)
@click.option("--check", is_flag=True, help="Only verify the backup.")
@click.option("--replace", is_flag=True, help="Replace the data that is there. It is kept in a file.")
@click.option("--send-unsent", is_flag=True, help="Send the texts that were waiting, which may repeat them.")
def command(file: Path, check: bool, replace: bool, send_unsent: bool) -> None:
    """Put back a backup, of this or an earlier release, into SQLite or PostgreSQL.

    Stop the server and all workers first.
    """
    from jualog.installation import utc_now
    from jualog.settings import Settings
    from jualog.upkeep.restore import check_backup, restore

    if check:
        found = check_backup(file)
        click.echo(f"The backup of {found.made_at:%Y-%m-%d %H:%M} UTC is sound: {contents(found.rows)}.")
        return
    done = restore(Settings.from_environment(), file, utc_now(), replace=replace, send_unsent=send_unsent)
    click.echo(
        f"Restored the backup of {done.backup.made_at:%Y-%m-%d %H:%M} UTC: {contents(done.backup.rows)}."
    )
    if done.replaced:
        click.echo(f"The data that was there is kept in {done.replaced}.")
    if done.unsent:
        fate = (
            "They will be sent." if send_unsent else "They may have left since, so they are marked as failed."
        )
        click.echo(f"Texts that were waiting then: {done.unsent}. {fate}")
