import sys

import click

from jualog.cli._shared import open_installation
from records.errors import JualogError


@click.group()
def command() -> None:
    """Add console users and set their passwords, for when nobody can sign in.

    The password is asked for, or read from standard input. It is never an argument.
    """


@command.command()
@click.argument("username")
@click.option("--admin", is_flag=True, help="Sees every site and manages the users.")
@click.option("--site", "codes", multiple=True, metavar="CODE", help="A supervisor's site. Can be repeated.")
def add(username: str, admin: bool, codes: tuple[str, ...]) -> None:
    """Let USERNAME sign in to the console."""
    from jualog.accounts import spend_first_start_code
    from records.db import users
    from records.db.audit import add_change
    from records.db.sites import get_site

    installation = open_installation()
    password_hash = _asked_password_hash()
    with installation.database.write() as connection:
        if not (admin or users.has_users(connection)):
            raise JualogError("The first user must be an administrator. Add --admin.")
        user = users.add_user(connection, username, password_hash, installation.now(), is_admin=admin)
        users.assign_sites(connection, user.id, [get_site(connection, code).id for code in codes])
        spend_first_start_code(connection)
        role = "an administrator" if admin else "a supervisor"
        add_change(connection, installation.now(), "command line", f"Added {role}", user.username)
    click.echo(f"Added {user.username} as {role}.")


@command.command()
@click.argument("username")
def password(username: str) -> None:
    """Give USERNAME a new password, and sign them out everywhere."""
    from jualog.accounts import set_password
    from records.db.audit import add_change
    from records.db.users import find_user

    installation = open_installation()
    with installation.database.read() as connection:
        if (user := find_user(connection, username)) is None:
            raise JualogError(f"There is no user {username!r}. `jualog user list` shows the users.")
    password_hash = _asked_password_hash()
    with installation.database.write() as connection:
        set_password(connection, user, password_hash)
        add_change(connection, installation.now(), "command line", "Set a user's password", user.username)
    click.echo(f"{user.username} has a new password.")


@command.command("list")
def list_users() -> None:
    """List the users with their roles."""
    from records.db.users import all_users

    with open_installation().database.read() as connection:
        for user in all_users(connection):
            click.echo(
                f"{user.username:<24} {'administrator' if user.is_admin else 'supervisor':<14} {user.name}"
            )


def _asked_password_hash() -> str:
    from jualog.accounts import hash_password

    if sys.stdin.isatty():
        return hash_password(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return hash_password(sys.stdin.readline().rstrip("\r\n"))
