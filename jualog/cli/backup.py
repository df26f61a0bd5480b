from pathlib import Path

import click

from jualog.cli._upkeep import contents


@click.command()
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default=".",
    help="A file, or a folder for a file named after the time. [default: this folder]",
)
def command(output: Path) -> None:
    """Save all data, with photos and your own translations, in one file.

    The server may go on running. JUALOG_* settings are not in the file: keep a copy of them too.
    """
    from jualog.installation import utc_now
    from jualog.settings import Settings
    from jualog.upkeep.backup import make_backup

    made = make_backup(Settings.from_environment(), output, utc_now())
    click.echo(f"Wrote {made.path} ({made.path.stat().st_size / 1e6:.1f} MB): {contents(made.rows)}.")
