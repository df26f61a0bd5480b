"""`jualog card`: print the operator's card."""

from pathlib import Path

import click

from jualog.cli._shared import OUTPUT_FILE, open_site
from records.errors import JualogError

LONGEST_NUMBER = 24


@click.command()
@click.argument("code")
@click.option("-o", "--output", type=OUTPUT_FILE, help="The PDF to write.  [default: CODE-card.pdf]")
@click.option("--sms-number", help="Where texts go.  [default: JUALOG_SMS_NUMBER]")
@click.option("--ussd-code", help="Like *384*582#.  [default: JUALOG_USSD_CODE]")
@click.option("--whatsapp-number", help="Where photos go.  [default: JUALOG_WHATSAPP_NUMBER]")
@click.option("--language", "language_code", help="[default: the site's]")
@click.option(
    "--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4", show_default=True
)
def command(
    code: str, output: Path | None, language_code: str | None, paper: str, **given: str | None
) -> None:
    """Print the one-page card that hangs beside a site's meters.

    A number that is not known is left as a line to write on.
    """
    from messaging.language import language, language_codes
    from records.db.people import contacts_of_site
    from templates.card import Numbers, card_pdf

    installation, site = open_site(code)
    if language_code and language_code.lower() not in language_codes():
        raise JualogError(f"There is no language {language_code!r}. Use {', '.join(language_codes())}.")
    numbers = {name: text or installation.settings.get(name.upper()) for name, text in given.items()}
    for name, text in numbers.items():
        if len(text) > LONGEST_NUMBER:
            raise JualogError(f"--{name.replace('_', '-')} is longer than {LONGEST_NUMBER} characters.")
    with installation.database.read() as connection:
        contacts = contacts_of_site(connection, site.id)
    output = output or Path(f"{site.code}-card.pdf")
    tongue = language((language_code or site.language).lower())
    output.write_bytes(card_pdf(site, tongue, Numbers(**numbers), contacts, paper))
    click.echo(f"Wrote {output}.")
