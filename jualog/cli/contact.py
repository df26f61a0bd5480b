import click

from jualog.cli._shared import open_installation, open_site
from records.errors import JualogError
from records.person import ROLES


@click.group()
def command() -> None:
    """Add, remove and list the people of a site."""


@command.command()
@click.argument("phone")
@click.option("--site", "code", required=True, metavar="CODE", help="The site's code.")
@click.option("--role", type=click.Choice(ROLES), default="operator", show_default=True)
@click.option("--name", default="", help="Shown in the console.")
@click.option("--replay", is_flag=True, help="Also record what PHONE sent before it was known.")
def add(phone: str, code: str, role: str, name: str, replay: bool) -> None:
    """Let PHONE send readings for a site. A local number is read by the site's country."""
    from ingest.enrolling import kept_messages, replay_kept
    from messaging.phone import require_phone
    from records.db.people import add_contact

    installation, site = open_site(code)
    phone = require_phone(phone, site.country)
    with installation.database.write() as connection:
        add_contact(connection, phone, site, role, name)
        kept = kept_messages(connection, phone)
    click.echo(f"Added {phone} to {site.code} as {role}.")
    if replay:
        click.echo(
            f"Messages replayed: {len(replay_kept(installation.database, phone, installation.now()))}."
        )
    elif kept:
        click.echo(
            f"Messages kept from this number: {len(kept)}. Run this again with --replay to record them."
        )


@command.command()
@click.argument("phone")
@click.option("--site", "code", required=True, metavar="CODE", help="The site's code.")
def remove(phone: str, code: str) -> None:
    """Take PHONE off a site. The readings stay."""
    from messaging.phone import require_phone
    from records.db.people import find_person, remove_contact

    installation, site = open_site(code)
    with installation.database.write() as connection:
        person = find_person(connection, require_phone(phone, site.country))
        if person is None or not remove_contact(connection, person.id, site.id):
            raise JualogError(f"{phone} is not a contact of {site.code}.")
    click.echo(f"Removed {person.phone} from {site.code}.")


@command.command("list")
@click.option("--site", "code", metavar="CODE", help="Only this site's people.")
def list_contacts(code: str | None) -> None:
    """List people with their sites and roles."""
    from records.db.people import all_contacts, contacts_of_site
    from records.db.sites import get_site

    with open_installation().database.read() as connection:
        contacts = (
            contacts_of_site(connection, get_site(connection, code).id) if code else all_contacts(connection)
        )
    for contact in contacts:
        click.echo(
            f"{contact.site.code:<16} {contact.person.phone:<16} {contact.role:<12} {contact.person.name}"
        )
