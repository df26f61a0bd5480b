"""`jualog token`: tokens for the API."""

import click

from jualog.cli._shared import open_installation
from records.errors import JualogError

AUTHOR = "command line"


@click.group()
def command() -> None:
    """Make, list and revoke tokens for the API."""


@command.command()
@click.argument("username")
@click.option("--name", default="API", show_default=True, help="What will use it.")
@click.option("--read-only", is_flag=True, help="It cannot post readings.")
def add(username: str, name: str, read_only: bool) -> None:
    """Print a new token, once. It reaches the sites that this console user sees."""
    from records.db import api_tokens, audit, users

    installation = open_installation()
    with installation.database.write() as connection:
        if (user := users.find_user(connection, username)) is None:
            known = ", ".join(each.username for each in users.all_users(connection)[:20])
            remedy = f"There are: {known}." if known else "Run `jualog serve` and create the first one."
            raise JualogError(f"There is no console user {username!r}. {remedy}")
        secret = api_tokens.add_token(connection, user, name, installation.now(), read_only=read_only)
        audit.add_change(
            connection, installation.now(), AUTHOR, "Made an API token", f"{name}, of {user.username}"
        )
    click.echo(secret)
    click.echo("Keep it now: it cannot be shown again.", err=True)


@command.command("list")
def list_() -> None:
    """List the valid tokens."""
    from records.db.api_tokens import valid_tokens

    with open_installation().database.read() as connection:
        tokens = valid_tokens(connection)
    for token in tokens:
        rights = "read only" if token.read_only else "read and post"
        used = f"last used {token.used_at:%Y-%m-%d}" if token.used_at else "never used"
        click.echo(f"{token.id:<4} {token.user.username:<16} {rights:<14} {used:<21} {token.name}")
    if not tokens:
        click.echo("There are no tokens.", err=True)


@command.command()
@click.argument("number", type=click.IntRange(1, 2**62))
def revoke(number: int) -> None:
    """End a token at once. NUMBER is the one that `list` shows."""
    from records.db import api_tokens, audit

    installation = open_installation()
    with installation.database.write() as connection:
        if not (found := api_tokens.valid_tokens(connection, api_tokens.table.c.id == number)):
            raise JualogError(f"There is no token {number}. `jualog token list` shows them.")
        api_tokens.revoke_token(connection, number, installation.now())
        detail = f"{found[0].name}, of {found[0].user.username}"
        audit.add_change(connection, installation.now(), AUTHOR, "Revoked an API token", detail)
    click.echo(f"Revoked {detail}.")
