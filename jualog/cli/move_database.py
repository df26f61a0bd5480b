import click

from jualog.cli._upkeep import contents


@click.command()
@click.argument("url")
def command(url: str) -> None:
    """Move this installation from SQLite to the empty PostgreSQL database at URL.

    URL is like postgresql://jualog@db.example/jualog. Give its password in PGPASSWORD or ~/.pgpass, where
    other users cannot see it. Stop the server first. Every row is compared, and the SQLite file stays.
    """
    from jualog.settings import Settings
    from jualog.upkeep.moving import move_to_postgres

    rows = move_to_postgres(Settings.from_environment(), url)
    click.echo(f"Moved and compared: {contents(rows)}.")
    click.echo("Set JUALOG_DATABASE_URL to that URL before you start Jualog again.")
