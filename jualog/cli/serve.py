import click

from jualog.cli._shared import open_installation


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
@click.option(
    "--port", default=8000, show_default=True, type=click.IntRange(0, 65535), help="0 takes a free one."
)
def command(host: str, port: int) -> None:
    """Serve the console, receive messages from the gateways, and send the replies.

    Gateways are set up by JUALOG_* variables; see docs/gateways.md. Stop with Ctrl-C or SIGTERM.
    """
    from jualog.accounts import first_start_code
    from jualog.server import serve
    from jualog.web.hooks import describe_hooks

    installation = open_installation()

    def announce(address: str) -> None:
        click.echo(f"Jualog is serving on {address}, with its data in {installation.settings.home}")
        for line in describe_hooks(installation.settings):
            click.echo(f"  {line}")
        if code := first_start_code(installation.database):
            outside = installation.settings.get("PUBLIC_URL", address).rstrip("/")
            click.echo("There is no user yet. Create the administrator here; the link works once:")
            click.echo(f"  {outside}/first-start?code={code}")

    serve(installation, host, port, on_ready=announce, with_children=True)
