import json
from dataclasses import asdict

import click


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Write one JSON object.")
@click.option("--connect", is_flag=True, help="Also call each gateway that is set up. No text is sent.")
def command(as_json: bool, connect: bool) -> None:
    """Check packages, settings, gateways and the database, and say how to mend each problem.

    It changes no data and applies no migration. The exit status is 1 if there is a problem.
    """
    from jualog.installation import utc_now
    from jualog.settings import Settings
    from jualog.upkeep.doctor import examine

    found = []
    for check, verdict in examine(Settings.from_environment(), utc_now(), connect=connect):
        found.append({"check": check, **asdict(verdict)})
        if not as_json:
            click.echo(f"{verdict.status:8} {check:11} {verdict.found}")
            if verdict.mend:
                click.echo(f"{'':20} To mend: {verdict.mend}")
    is_sound = all(each["status"] != "problem" for each in found)
    if as_json:
        click.echo(json.dumps({"ok": is_sound, "checks": found}, indent=2))
    click.get_current_context().exit(0 if is_sound else 1)
