import json
from collections.abc import Callable
from typing import Any

import click

from jualog.cli._shared import open_installation, open_site
from records.site import Site
from records.site_settings import REQUIRED, BadSetting, settings_of, site_from_settings

_OPTIONS = {
    "volts": ("12|24|48", "The battery bank's nominal voltage."),
    "meters": ("LIST", "Any of pv,gen,ac,dc, or none."),
    "timezone": ("ZONE", "Like Africa/Nairobi."),
    "country": ("CODE", "Like KE. Tells how local phone numbers are written."),
    "name": ("TEXT", "Shown on sheets and in the console."),
    "gauge": ("volts|soc", "What is read of the battery. Default: volts."),
    "kwp": ("NUMBER", "Installed PV, in kWp."),
    "language": ("CODE", "Of replies and printed pages. Default: en."),
    "digits": ("5.1", "Whole digits and decimals on the meters. Default: 5.1."),
    "usual_time": ("HH:MM", "Of the morning's reading. Default: learnt from the readings."),
    "month_first": ("yes|no", "Whether 5/6 is 6 May. Default: no."),
    "zones": ("LIST", "The lines bottom,grey,white,top, like 11.8,12.2,12.4,13.2."),
    "max_daily_kwh": ("NUMBER", "Ask when a meter rises more in a day. Default: learnt from the readings."),
    "design_pv_share": ("PERCENT", "The share of PV that the system was designed for."),
    "unmetered_generator": ("yes|no", "There is a generator, but no meter on it."),
    "open_batteries": ("yes|no", "The batteries take distilled water."),
    "batteries_installed": ("DATE", "Like 2026-06-05."),
    "reminders": ("yes|no", "Remind the operator of readings and monthly tasks. Default: yes."),
    "silent_days": ("DAYS", "Tell the supervisor after so many days without a reading. Default: 3."),
    "quiet_hours": ("FROM-TO", "When only a danger is texted. Default: 21:00-06:00."),
    "daily_texts": ("NUMBER", "The most reminders and notices in a day. Default: 8."),
}


def _flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def _setting_options(*, new: bool) -> Callable[[Callable[..., None]], Callable[..., None]]:
    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        for setting, (metavar, text) in reversed(_OPTIONS.items()):
            required = new and setting in REQUIRED
            function = click.option(_flag(setting), metavar=metavar, help=text, required=required)(function)
        return function

    return decorate


def _site(options: dict[str, Any], base: Site | None = None) -> Site:
    from messaging.language import language_codes

    try:
        site = site_from_settings({name: text for name, text in options.items() if text is not None}, base)
    except BadSetting as error:
        hint = "CODE" if error.setting == "code" else _flag(error.setting)
        raise click.BadParameter(error.problem, param_hint=hint) from error
    if options["language"] and site.language not in language_codes():
        raise click.BadParameter(f"choose from {', '.join(language_codes())}.", param_hint="--language")
    return site


@click.group()
def command() -> None:
    """Add, change and list sites."""


@command.command()
@click.argument("code")
@_setting_options(new=True)
def add(**options: Any) -> None:
    """Add a site. CODE is its short name in texts and on sheets."""
    from records.db.sites import add_site

    with open_installation().database.write() as connection:
        site = add_site(connection, _site(options))
    click.echo(f"Added site {site.code}. Next: jualog contact add PHONE --site {site.code}")


@command.command("set")
@click.argument("code")
@_setting_options(new=False)
def change(code: str, **options: Any) -> None:
    """Change a site's settings. An empty value clears one."""
    from records.db.sites import update_site

    installation, site = open_site(code)
    with installation.database.write() as connection:
        update_site(connection, _site(options, site))
    click.echo(f"Changed site {site.code}.")


@command.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print every setting as JSON.")
def list_sites(as_json: bool) -> None:
    """List the sites."""
    from records.db.sites import all_sites

    with open_installation().database.read() as connection:
        sites = all_sites(connection)
    if as_json:
        click.echo(
            json.dumps([{k: v or None for k, v in settings_of(site).items()} for site in sites], indent=2)
        )
        return
    for site in sites:
        click.echo(
            f"{site.code:<16} {site.volts} V  {','.join(site.columns):<20} {site.timezone:<22} {site.name}"
        )
    if not sites:
        click.echo("No sites yet. Add one with `jualog site add`.", err=True)
